using System.Globalization;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>Brings decoded sound, whose format may change from frame to frame, to the output's format, and then through the user's filters to its speed.</summary>
internal sealed class AudioConverter(AudioOutput output) : IDisposable
{
    // Filters such as apad never stop giving.
    private const int MaxSecondsAtOnce = 30;

    private static readonly float[] Silence = new float[4096];

    private readonly Frame _filtered = new();
    private readonly Frame _stretched = new();
    private Resampler? _resampler;

    // Null without filters and at normal speed, which therefore never loads libavfilter.
    private FilterGraph? _filter;
    private FilterGraph? _tempo;
    private string? _filters;
    private string? _refused;
    private long? _filterTime;
    private double _speed = 1;

    public AudioOutput Output => output;

    /// <summary>The point in the media up to which sound has been taken in.</summary>
    public TimeSpan Position { get; private set; }

    /// <summary>Drops what is held back, and counts on from a position.</summary>
    public void Restart(TimeSpan position)
    {
        DropStages();
        (_resampler, _filter, _filters, _tempo, _speed) = (null, null, null, null, 1);
        Position = output.Position = position;
    }

    /// <summary>Says that what comes next lies elsewhere in the media than where the last sound ended.</summary>
    public void Shift(TimeSpan by)
    {
        Position += by;
        output.Position += by;
    }

    public void SetSpeed(double speed)
    {
        if (speed != _speed)
        {
            DrainTempo();
            _speed = speed;
            _tempo = speed == 1 ? null : FilterGraph.ForAudio(TempoFilters(speed), output.Format);
        }
    }

    /// <returns>Why the filters cannot be used, the first time that is found; otherwise null.</returns>
    public string? SetFilter(string? filters)
    {
        if (filters == _filters || (filters is not null && filters == _refused && _filter is null))
        {
            return null;
        }

        DrainFilter();
        try
        {
            (_filter, _filters, _filterTime) = (filters is null ? null : FilterGraph.ForAudio(filters, output.Format), filters, null);
            return null;
        }
        catch (PlaybackException problem)
        {
            _refused = filters;
            return problem.Message;
        }
    }

    /// <summary>Takes a run of a frame's samples.</summary>
    public void Write(Frame frame, int first, int count)
    {
        if (_resampler?.Accepts(frame) != true)
        {
            DrainResampler();
            _resampler = new(frame, output.Format);
        }

        Filter(_resampler.Convert(frame, first, count));
        Position += Times.OfSamples(count, frame.SampleRate);
    }

    public void WriteSilence(TimeSpan length)
    {
        DrainResampler();
        var (rate, channels) = output.Format;
        for (var frames = Times.ToSamples(length, rate); frames > 0; frames -= Silence.Length / channels)
        {
            Filter(Silence.AsSpan(0, (int)Math.Min(frames, Silence.Length / channels) * channels));
        }

        Position += length;
    }

    /// <summary>Writes out all that is held back, at the end of the stream.</summary>
    public void Drain()
    {
        DrainResampler();
        DrainFilter();
        DrainTempo();
    }

    public void Dispose()
    {
        DropStages();
        _filtered.Dispose();
        _stretched.Dispose();
    }

    private static string TempoFilters(double speed)
    {
        // One atempo goes no slower than half, and above double it skips samples where it should blend them.
        var stages = (int)Math.Max(1, Math.Ceiling(Math.Abs(Math.Log2(speed))));
        var each = Math.Clamp(Math.Pow(speed, 1.0 / stages), 0.5, 2);
        return string.Join(',', Enumerable.Repeat(string.Create(CultureInfo.InvariantCulture, $"atempo={each:R}"), stages));
    }

    private void Filter(ReadOnlySpan<float> samples)
    {
        if (_filter is null || samples.IsEmpty)
        {
            Stretch(samples);
            return;
        }

        // Filters that take a time, such as afade, get the item's.
        _filtered.Fill(samples, output.Format);
        _filtered.Pts = _filterTime ??= Times.ToSamples(Position, output.Format.SampleRate);
        _filterTime += _filtered.SampleCount;
        RunFilter(_filter, _filtered);
    }

    private void RunFilter(FilterGraph filter, Frame? input)
    {
        filter.Send(input);
        for (var room = MaxSecondsAtOnce * output.Format.SampleRate; room > 0 && filter.Receive(_filtered); room -= _filtered.SampleCount)
        {
            Stretch(_filtered.Samples);
        }
    }

    private void Stretch(ReadOnlySpan<float> samples)
    {
        if (samples.IsEmpty)
        {
            return;
        }

        if (_tempo is null)
        {
            output.Write(samples, 1);
            return;
        }

        _stretched.Fill(samples, output.Format);
        RunTempo(_tempo, _stretched);
    }

    private void RunTempo(FilterGraph tempo, Frame? input)
    {
        tempo.Send(input);
        while (tempo.Receive(_stretched))
        {
            output.Write(_stretched.Samples, _speed);
        }
    }

    private void DrainResampler()
    {
        if (_resampler is not null)
        {
            Filter(_resampler.Drain());
            _resampler.Dispose();
            _resampler = null;
        }
    }

    private void DrainFilter()
    {
        if (_filter is not null)
        {
            RunFilter(_filter, null);
            _filter.Dispose();
            (_filter, _filters) = (null, null);
            Settle();
        }
    }

    private void DrainTempo()
    {
        if (_tempo is not null)
        {
            RunTempo(_tempo, null);
            _tempo.Dispose();
            (_tempo, _speed) = (null, 1);
            Settle();
        }
    }

    /// <summary>Stretching is exact only to within a window, and filters may add a tail. The error must not add up.</summary>
    private void Settle()
    {
        if (_filter is null && _tempo is null)
        {
            output.Position = Position;
        }
    }

    private void DropStages()
    {
        _resampler?.Dispose();
        _filter?.Dispose();
        _tempo?.Dispose();
    }
}
