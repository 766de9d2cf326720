using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

/// <summary>Turns decoded sound of one format into interleaved floats of another, with libswresample.</summary>
internal sealed unsafe class Resampler : IDisposable
{
    private const string Action = "convert the sound";

    private readonly AudioFormat _output;
    private readonly (int Format, int Rate) _input;
    private AVChannelLayout _inputLayout;
    private SwrContext* _context;
    private float[] _samples = [];

    /// <param name="first">Shows the input's format.</param>
    public Resampler(Frame first, AudioFormat output)
    {
        _output = output;
        _input = (first.Format, first.SampleRate);
        AVChannelLayout kept = default, assumed, target;
        _ = Libav.av_channel_layout_copy(&kept, first.ChannelLayout);
        _inputLayout = kept;
        Libav.av_channel_layout_default(&assumed, first.Channels);
        Libav.av_channel_layout_default(&target, output.Channels);
        var unlabelled = Offsets.Field<AVChannelOrder>(&kept, Offsets.AVChannelLayout.Order) == AVChannelOrder.AV_CHANNEL_ORDER_UNSPEC;

        SwrContext* context = null;
        var result = Libav.swr_alloc_set_opts2(
            &context, &target, AVSampleFormat.AV_SAMPLE_FMT_FLT, output.SampleRate, unlabelled ? &assumed : &kept, (AVSampleFormat)first.Format, first.SampleRate, 0, null);
        _context = context;
        if (result >= 0)
        {
            // Left alone, a mix to floats may exceed full scale, and mono loses 3 dB on its way to stereo.
            Libav.av_opt_set_double(context, "rematrix_maxval", 1, 0);
            if (first.Channels == 1 && output.Channels == 2)
            {
                Libav.av_opt_set_double(context, "rematrix_volume", Math.Sqrt(2), 0);
            }

            result = Libav.swr_init(context);
        }

        if (result < 0)
        {
            Dispose();
            Av.Check(result, $"{Action} ({first.Channels} channels at {first.SampleRate} Hz)");
        }
    }

    public bool Accepts(Frame frame)
    {
        var layout = _inputLayout;
        return (frame.Format, frame.SampleRate) == _input && Libav.av_channel_layout_compare(&layout, frame.ChannelLayout) == 0;
    }

    /// <returns>Samples that are valid until the next call.</returns>
    public ReadOnlySpan<float> Convert(Frame frame, int first, int count)
    {
        // swr_init has refused any frame with more channels than fit on the stack.
        var format = (AVSampleFormat)frame.Format;
        var (planeCount, interleaved) = Libav.av_sample_fmt_is_planar(format) != 0 ? (frame.Channels, 1) : (1, frame.Channels);
        var skipped = first * interleaved * Libav.av_get_bytes_per_sample(format);
        var planes = stackalloc byte*[planeCount];
        for (var i = 0; i < planeCount; i++)
        {
            planes[i] = frame.SamplePlanes[i] + skipped;
        }

        return Convert(planes, count);
    }

    /// <summary>Gives up the few samples that a change of rate holds back.</summary>
    public ReadOnlySpan<float> Drain() => Convert(null, 0);

    public void Dispose()
    {
        var context = _context;
        var layout = _inputLayout;
        _context = null;
        _inputLayout = default;
        Libav.swr_free(&context);
        Libav.av_channel_layout_uninit(&layout);
    }

    private ReadOnlySpan<float> Convert(byte** planes, int count)
    {
        var room = Av.Check(Libav.swr_get_out_samples(_context, count), Action) + 1;
        if (_samples.Length < room * _output.Channels)
        {
            _samples = new float[2 * room * _output.Channels];
        }

        fixed (float* samples = _samples)
        {
            var output = (byte*)samples;
            return _samples.AsSpan(0, Av.Check(Libav.swr_convert(_context, &output, room, planes, count), Action) * _output.Channels);
        }
    }
}
