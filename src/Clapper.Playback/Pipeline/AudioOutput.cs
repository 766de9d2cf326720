namespace Clapper.Playback.Pipeline;

/// <summary>Drives an audio sink, and remembers which part of the media each queued stretch of sound stands for.</summary>
internal sealed class AudioOutput
{
    private readonly IClockedAudioSink _sink;

    // Each write that is not yet wholly heard: where it ends in the output and in the media, and its speed.
    private readonly Queue<(TimeSpan Written, TimeSpan Position, double Speed)> _stretches = new();
    private long _frames;
    private TimeSpan _queued;
    private double _gain = double.NaN;
    private bool _paused;

    public AudioOutput(IClockedAudioSink sink, AudioFormat offered)
    {
        (_sink, Offered) = (sink, offered);
        Format = sink.Configure(offered);
        if (Format is not { SampleRate: > 0, Channels: 1 or 2 or 6 or 8 })
        {
            throw new PlaybackException($"the audio sink asked for {Format.Channels} channels at {Format.SampleRate} Hz; it can have 1, 2, 6 or 8");
        }
    }

    public AudioFormat Offered { get; }

    public AudioFormat Format { get; }

    /// <summary>The point in the media at which the written sound ends.</summary>
    public TimeSpan Position { get; set; }

    /// <summary>How long the sound written since the last flush lasts.</summary>
    public TimeSpan Written => Times.OfSamples(_frames, Format.SampleRate);

    public bool IsPlaying { get; private set; }

    /// <summary>The point in the media that was being heard at the last <see cref="Measure"/>, and the speed there.</summary>
    public (TimeSpan Position, double Speed) Heard
    {
        get
        {
            var heard = Times.Max(Written - _queued, TimeSpan.Zero);
            while (_stretches.TryPeek(out var stretch))
            {
                if (stretch.Written > heard)
                {
                    return (stretch.Position - ((stretch.Written - heard) * stretch.Speed), stretch.Speed);
                }

                _stretches.Dequeue();
            }

            return (Position, 1);
        }
    }

    /// <summary>Asks the sink how much is still to be heard. One that has run dry is halted, so that it can refill.</summary>
    public TimeSpan Measure()
    {
        _queued = _sink.Queued;
        if (IsPlaying && _queued <= TimeSpan.Zero)
        {
            _sink.Flush();
            IsPlaying = false;
        }

        return _queued;
    }

    public void Write(ReadOnlySpan<float> samples, double speed)
    {
        _sink.Write(samples);
        var frames = samples.Length / Format.Channels;
        _frames += frames;
        Position += Times.OfSamples(frames, Format.SampleRate) * speed;
        _stretches.Enqueue((Written, Position, speed));
    }

    public void SetGain(double gain)
    {
        if (gain != _gain)
        {
            _gain = gain;
            _sink.SetGain((float)gain);
        }
    }

    public void Play()
    {
        if (!IsPlaying)
        {
            (IsPlaying, _paused) = (true, false);
            _sink.Play();
        }
    }

    public void Pause()
    {
        if (!_paused)
        {
            (IsPlaying, _paused) = (false, true);
            _sink.Pause();
        }
    }

    public void Flush()
    {
        _sink.Flush();
        _stretches.Clear();
        (_frames, _queued, IsPlaying) = (0, TimeSpan.Zero, false);
    }

    /// <summary>Leaves the sink empty and at rest.</summary>
    public void Close()
    {
        Flush();
        Pause();
    }
}
