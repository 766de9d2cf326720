namespace Clapper.Playback;

/// <summary>
/// Hears from a session: on its threads, one call at a time, in order, with no lock held. A call may use or dispose the
/// session. It must not throw, nor wait for another thread that disposes the session, which may be waiting for it.
/// </summary>
internal interface IPlaybackListener
{
    /// <summary>The newest seek has landed and its frame is shown. Seeks that it overtook get no call of their own.</summary>
    void SeekDone();

    /// <summary>The last sample has been heard and the last frame has had its time.</summary>
    void Ended();

    /// <summary>The session has stopped for good, and should be disposed.</summary>
    void Failed(PlaybackException error);
}
