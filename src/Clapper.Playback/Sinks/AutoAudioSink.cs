using Microsoft.Extensions.Logging;

namespace Clapper.Playback;

/// <summary>OpenAL where there is a device, and silence in real time where there is none or it goes away.</summary>
internal sealed class AutoAudioSink(ILogger logger) : IClockedAudioSink
{
    // Null until the first sound, so that a player that makes none never loads OpenAL.
    private IClockedAudioSink? _sink;
    private AudioFormat _format;

    public TimeSpan Queued
    {
        get
        {
            // A lost device swallows whatever it is given at once, and the item would race to its end.
            if (_sink is OpenAlSink { IsConnected: false })
            {
                _sink.Dispose();
                _sink = Silence("the sound device is gone");
                _sink.Configure(_format);
            }

            return _sink?.Queued ?? TimeSpan.Zero;
        }
    }

    public AudioFormat Configure(AudioFormat offered)
    {
        if (_sink is null)
        {
            try
            {
                _sink = new OpenAlSink(OpenAlLibrary.Instance);
            }
            catch (PlaybackException problem)
            {
                _sink = Silence(problem.Message);
            }
        }

        return _format = _sink.Configure(offered);
    }

    public void Write(ReadOnlySpan<float> samples) => _sink?.Write(samples);

    public void SetGain(float gain) => _sink?.SetGain(gain);

    public void Play() => _sink?.Play();

    public void Pause() => _sink?.Pause();

    public void Flush() => _sink?.Flush();

    public void Dispose()
    {
        _sink?.Dispose();
        _sink = null;
    }

    private PacedSink Silence(string reason)
    {
        logger.LogWarning("playing without sound: {Reason}", reason);
        return new(AudioSinks.Null(), TimeProvider.System);
    }
}
