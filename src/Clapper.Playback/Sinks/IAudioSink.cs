namespace Clapper.Playback;

/// <summary>The shape of a run of interleaved 32-bit float samples.</summary>
/// <param name="Channels">1, 2, 6 (5.1) or 8 (7.1), in the order of a WAV file.</param>
public readonly record struct AudioFormat(int SampleRate, int Channels);

/// <summary>
/// Takes a player's sound. The player hands over samples once they are due, a tenth of a second or so at a time, with
/// volume and speed applied. A sink that drives a sound device implements <see cref="IClockedAudioSink"/> instead.
/// </summary>
/// <remarks>
/// Calls come from the player's threads, never two at once, and should return quickly. An exception fails the item.
/// </remarks>
public interface IAudioSink : IDisposable
{
    /// <summary>Called before the first samples of each item.</summary>
    /// <param name="offered">The format closest to the item's own.</param>
    /// <returns>The format that the sink wants, to which the player converts.</returns>
    AudioFormat Configure(AudioFormat offered);

    /// <param name="samples">Valid only during the call. Full scale is -1 to 1, which a high volume can exceed.</param>
    void Write(ReadOnlySpan<float> samples);
}

/// <summary>
/// A sink that plays at its own pace, which the picture then follows. The player writes a few tenths of a second
/// ahead, so <see cref="IAudioSink.Write"/> queues the samples without waiting, and the sink applies the volume.
/// </summary>
/// <remarks>The sink is halted and empty when it is configured.</remarks>
public interface IClockedAudioSink : IAudioSink
{
    /// <summary>How long it will take until all that was written has been heard, the device's latency included.</summary>
    TimeSpan Queued { get; }

    /// <summary>Sets a linear factor from 0 to 8, for the queued samples too.</summary>
    void SetGain(float gain);

    /// <summary>Starts or resumes playing what is queued, and what is written later.</summary>
    void Play();

    /// <summary>Halts, perhaps for a long time, and keeps what is queued.</summary>
    void Pause();

    /// <summary>Halts and drops what is queued.</summary>
    void Flush();
}
