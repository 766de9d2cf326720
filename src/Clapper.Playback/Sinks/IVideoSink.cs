namespace Clapper.Playback;

/// <summary>Takes a player's pictures.</summary>
/// <remarks>
/// Calls come from the player's threads, never two at once. Frames that become late while a call lasts are dropped.
/// An exception fails the item.
/// </remarks>
public interface IVideoSink : IDisposable
{
    /// <summary>Shows a frame, which is due now, until the next call.</summary>
    /// <param name="frame">Valid only during the call.</param>
    void Present(VideoFrame frame);

    /// <summary>Takes the last frame away, because what follows has no picture.</summary>
    void Clear();
}
