namespace Clapper.Playback;

/// <summary>
/// Hears from a session: on its threads, one call at a time, in order, with no lock held. A call may use or dispose the
/// session. It must not throw, nor wait for another thread that disposes the session, which may be waiting for it.
/// </summary>
internal interface IPlaybackListener
{
    /// <summary>The newest seek has landed and its frame is shown. Seeks that it overtook get no call of their own.</summary>
    void SeekDone();

    /// <summary>The last sample has been heard and the last frame has had its time, and no next session was waiting.</summary>
    void Ended();

    /// <summary>The session has stopped for good, and should be disposed.</summary>
    void Failed(PlaybackException error);

    /// <summary>A few seconds are left: the time to open the next item for a gapless change. It comes again after each seek.</summary>
    void AboutToFinish()
    {
    }

    /// <summary>This session, opened as the next, is now the one being heard. The one before has stopped for good.</summary>
    void Started()
    {
    }

    /// <summary>A frame step has been shown, or there was no further frame to show.</summary>
    void FrameStepped()
    {
    }

    /// <summary>Below 100, playback is held while the network catches up; at 100 it goes on by itself.</summary>
    void Buffering(int percent)
    {
    }

    /// <summary>What is now being heard has tags of its own, as a song on the radio has.</summary>
    /// <param name="tags">All of the item's tags, as in <see cref="PlaybackSession.Info"/>.</param>
    void TagsChanged(Tags tags)
    {
    }

    /// <summary>A stream's description in <see cref="PlaybackSession.Info"/> has changed, or a subtitle file was added.</summary>
    void StreamsChanged()
    {
    }

    /// <summary><see cref="PlaybackSession.DecoderName"/> has changed for some kind.</summary>
    void DecodersChanged()
    {
    }

    /// <summary>A new estimate for HLS or DASH, in bits a second.</summary>
    void BandwidthMeasured(long bandwidth)
    {
    }

    /// <summary>FFmpeg has no decoder for a stream that was to be played. If that makes opening fail, this comes first.</summary>
    /// <param name="codec">Such as <c>avs2 video</c>.</param>
    void MissingPlugin(string codec)
    {
    }

    /// <summary>Something went wrong, and playback goes on. The engine's logger has been given the same line.</summary>
    void Warning(string message)
    {
    }
}
