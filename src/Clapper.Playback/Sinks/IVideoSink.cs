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

    /// <summary>Follows <see cref="Clear"/> for an item that has cover art and no video.</summary>
    void ShowCover(TagImage cover)
    {
    }

    /// <summary>Shows subtitles over the picture until the next call, which comes when they change, or with each frame if they move.</summary>
    /// <param name="subtitles">Null takes them away.</param>
    void ShowSubtitles(Subtitles? subtitles)
    {
    }
}
