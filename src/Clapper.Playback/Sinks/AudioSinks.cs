using Microsoft.Extensions.Logging;

namespace Clapper.Playback;

/// <summary>The stock audio sinks.</summary>
public static class AudioSinks
{
    /// <summary>
    /// Plays on the default sound device through OpenAL, which is loaded when the first sound comes. Without the
    /// library or a device it logs one warning, and playback goes on silently in real time.
    /// </summary>
    public static IAudioSink Auto(ILogger logger) => new AutoAudioSink(logger ?? throw new ArgumentNullException(nameof(logger)));

    /// <summary>Discards the sound.</summary>
    public static IAudioSink Null() => new NullAudioSink();

    /// <summary>
    /// Records what a listener would hear, as 16-bit PCM with the first item's rate and channels. The file is made
    /// now, and is complete once the sink is disposed.
    /// </summary>
    /// <exception cref="IOException">The file cannot be made.</exception>
    /// <exception cref="UnauthorizedAccessException">The file may not be written.</exception>
    public static IAudioSink Wav(string path) => new WavSink(path);

    private sealed class NullAudioSink : IAudioSink
    {
        public AudioFormat Configure(AudioFormat offered) => offered;

        public void Write(ReadOnlySpan<float> samples)
        {
        }

        public void Dispose()
        {
        }
    }
}
