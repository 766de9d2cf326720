using System.Diagnostics;

namespace Clapper.Playback.Tests.Support;

/// <summary>
/// A sound device that runs by the system's clock and records all that it gives out, from its first sample on. Time
/// that it spends halted or empty is recorded as silence, so a gap shows as it would to a listener.
/// </summary>
/// <param name="only">The one format that it takes, if it has one.</param>
internal sealed class Speaker(AudioFormat? only = null) : IClockedAudioSink
{
    private readonly Lock _gate = new();
    private readonly Queue<float> _queue = new();
    private readonly List<float> _heard = [];
    private AudioFormat _format;
    private long? _start;
    private long _frames;
    private float _gain = 1;
    private bool _playing;

    public float[] Heard => Locked(() => _heard.ToArray());

    public int Length => Locked(() => _heard.Count);

    /// <summary>The last channel's sample at this very moment.</summary>
    public float Now => Locked(() => _heard.LastOrDefault());

    /// <summary>Runs on the engine's thread after each write.</summary>
    public Action<float[]>? Written { get; set; }

    public TimeSpan Queued => Locked(() => TimeSpan.FromSeconds((double)_queue.Count / _format.Channels / _format.SampleRate));

    public AudioFormat Configure(AudioFormat offered) => Locked(() =>
    {
        Assert.True(_queue.Count == 0 && !_playing, "the sink was configured while in use");
        (_start, _frames) = (null, 0);
        return _format = only ?? offered;
    });

    public void Write(ReadOnlySpan<float> samples)
    {
        var copy = samples.ToArray();
        Change(() => Array.ForEach(copy, _queue.Enqueue));
        Written?.Invoke(copy);
    }

    public void SetGain(float gain) => Change(() => _gain = gain);

    public void Play() => Change(() => (_playing, _start) = (true, _start ?? Stopwatch.GetTimestamp()));

    public void Pause() => Change(() => _playing = false);

    public void Flush() => Change(() =>
    {
        _playing = false;
        _queue.Clear();
    });

    public void Dispose()
    {
    }

    private void Change(Action change) => Locked(() =>
    {
        change();
        return 0;
    });

    private T Locked<T>(Func<T> use)
    {
        lock (_gate)
        {
            for (var due = _start is { } start ? (long)(Stopwatch.GetElapsedTime(start).TotalSeconds * _format.SampleRate) : 0; _frames < due; _frames++)
            {
                for (var channel = 0; channel < _format.Channels; channel++)
                {
                    _heard.Add(_playing && _queue.TryDequeue(out var sample) ? sample * _gain : 0);
                }
            }

            return use();
        }
    }
}
