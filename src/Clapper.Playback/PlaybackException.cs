namespace Clapper.Playback;

/// <summary>Media cannot be played. The message is one line for users, which gives the cause and leaves out the item's name.</summary>
internal sealed class PlaybackException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Streams and sinks explain themselves in their exceptions' messages.</summary>
    public static PlaybackException From(Exception failure) =>
        failure as PlaybackException ?? new(failure.Message.ReplaceLineEndings(" "), failure);
}
