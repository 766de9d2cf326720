using System.Globalization;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>Brings decoded sound, whose format may change from frame to frame, to the output's format and speed.</summary>
internal sealed class AudioConverter(AudioOutput output) : IDisposable
{
    private static readonly float[] Silence = new float[4096];

    private readonly Frame _filtered = new();
    private Resampler? _resampler;

    // Null at normal speed, which therefore never loads libavfilter.
    private FilterGraph? _tempo;
    private double _speed = 1;
    private long _samplesToSkip;

    /// <summary>The point in the media up to which sound has been taken in.</summary>
    public TimeSpan Position { get; private set; }

    /// <summary>Drops what is held back, and counts on from a position.</summary>
    public void Restart(TimeSpan position)
    {
        _resampler?.Dispose();
        _tempo?.Dispose();
        (_resampler, _tempo, _speed, _samplesToSkip) = (null, null, 1, 0);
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

    /// <param name="skip">How much of the frame's beginning to leave out.</param>
    public void Write(Frame frame, TimeSpan skip)
    {
        if (_resampler?.Accepts(frame) != true)
        {
            DrainResampler();
            _resampler = new(frame, output.Format);
        }

        _samplesToSkip += Times.ToSamples(skip, output.Format.SampleRate) * output.Format.Channels;
        Position += Times.OfSamples(frame.SampleCount, frame.SampleRate) - skip;
        var samples = _resampler.Convert(frame);
        var skipped = (int)Math.Min(_samplesToSkip, samples.Length);
        _samplesToSkip -= skipped;
        Stretch(samples[skipped..]);
    }

    public void WriteSilence(TimeSpan length)
    {
        DrainResampler();
        Position += length;
        var (rate, channels) = output.Format;
        for (var frames = Times.ToSamples(length, rate); frames > 0; frames -= Silence.Length / channels)
        {
            Stretch(Silence.AsSpan(0, (int)Math.Min(frames, Silence.Length / channels) * channels));
        }
    }

    /// <summary>Writes out all that is held back, at the end of the stream.</summary>
    public void Drain()
    {
        DrainResampler();
        DrainTempo();
    }

    public void Dispose()
    {
        _resampler?.Dispose();
        _tempo?.Dispose();
        _filtered.Dispose();
    }

    private static string TempoFilters(double speed)
    {
        // One atempo goes no slower than half, and above double it skips samples where it should blend them.
        var stages = (int)Math.Max(1, Math.Ceiling(Math.Abs(Math.Log2(speed))));
        var each = Math.Clamp(Math.Pow(speed, 1.0 / stages), 0.5, 2);
        return string.Join(',', Enumerable.Repeat(string.Create(CultureInfo.InvariantCulture, $"atempo={each:R}"), stages));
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

        _filtered.Fill(samples, output.Format);
        Filter(_tempo, _filtered);
    }

    private void Filter(FilterGraph tempo, Frame? input)
    {
        tempo.Send(input);
        while (tempo.Receive(_filtered))
        {
            output.Write(_filtered.Samples, _speed);
        }
    }

    private void DrainResampler()
    {
        if (_resampler is not null)
        {
            Stretch(_resampler.Drain());
            _resampler.Dispose();
            (_resampler, _samplesToSkip) = (null, 0);
        }
    }

    private void DrainTempo()
    {
        if (_tempo is not null)
        {
            Filter(_tempo, null);
            _tempo.Dispose();

            // Stretching is exact only to within a window, and the error must not add up.
            (_tempo, _speed, output.Position) = (null, 1, Position);
        }
    }
}
