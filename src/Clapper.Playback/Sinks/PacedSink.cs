namespace Clapper.Playback;

/// <summary>
/// Stands in for a sound device in front of a sink that has no clock: samples wait here, and are passed on once
/// their time has gone by. So the sink never gets what a seek or a stop kept from being heard.
/// </summary>
/// <param name="sink">Not owned.</param>
/// <param name="time">Null to pass everything on at once.</param>
internal sealed class PacedSink(IAudioSink sink, TimeProvider? time) : IClockedAudioSink
{
    private AudioFormat _format = new(1, 1);
    private float[] _waiting = [];
    private int _count;
    private float _gain = 1;

    // When the present unbroken run began, and how many frames it has played. Null while halted.
    private long? _runStart;
    private long _runFrames;

    public TimeSpan Queued
    {
        get
        {
            CatchUp();
            return TimeSpan.FromSeconds((double)_count / _format.Channels / _format.SampleRate);
        }
    }

    public AudioFormat Configure(AudioFormat offered) => _format = sink.Configure(offered);

    public void Write(ReadOnlySpan<float> samples)
    {
        if (_count == 0 && _runStart is not null)
        {
            BeginRun();
        }

        if (_count + samples.Length > _waiting.Length)
        {
            Array.Resize(ref _waiting, 2 * (_count + samples.Length));
        }

        samples.CopyTo(_waiting.AsSpan(_count));
        _count += samples.Length;
        if (time is null)
        {
            PassOn(_count);
        }
    }

    public void SetGain(float gain)
    {
        CatchUp();
        _gain = gain;
    }

    public void Play()
    {
        if (_runStart is null)
        {
            BeginRun();
        }
    }

    public void Pause()
    {
        CatchUp();
        _runStart = null;
    }

    public void Flush()
    {
        try
        {
            Pause();
        }
        finally
        {
            (_runStart, _count) = (null, 0);
        }
    }

    public void Dispose()
    {
    }

    private void BeginRun() => (_runStart, _runFrames) = (time?.GetTimestamp(), 0);

    private void CatchUp()
    {
        if (_runStart is { } start)
        {
            var due = (long)(time!.GetElapsedTime(start).TotalSeconds * _format.SampleRate) - _runFrames;
            var frames = (int)Math.Min(due, _count / _format.Channels);
            _runFrames += frames;
            PassOn(frames * _format.Channels);
        }
    }

    private void PassOn(int count)
    {
        if (count == 0)
        {
            return;
        }

        var samples = _waiting.AsSpan(0, count);
        if (_gain != 1)
        {
            foreach (ref var sample in samples)
            {
                sample *= _gain;
            }
        }

        sink.Write(samples);
        _count -= count;
        _waiting.AsSpan(count, _count).CopyTo(_waiting);
    }
}
