using FFmpeg.AutoGen;
using static Clapper.Playback.Interop.Offsets;

namespace Clapper.Playback.Interop;

/// <summary>A reusable <c>AVFrame</c>, of sound or of a picture.</summary>
internal sealed unsafe class Frame : IDisposable
{
    public FFmpeg.AutoGen.AVFrame* Handle { get; private set; } = Av.Allocated(Libav.av_frame_alloc());

    /// <summary>A sample or pixel format. The numbers of pixel formats differ between releases.</summary>
    public ref int Format => ref Field<int>(Handle, Offsets.AVFrame.Format);

    public TimeSpan? Time => Field<long>(Handle, Offsets.AVFrame.BestEffortTimestamp) is var ticks and not Av.NoTime ? new TimeSpan(ticks) : null;

    /// <summary>The time as filters read and write it, in their own units.</summary>
    public ref long Pts => ref Field<long>(Handle, Offsets.AVFrame.Pts);

    public ref int SampleCount => ref Field<int>(Handle, Offsets.AVFrame.NbSamples);

    public ref int SampleRate => ref Field<int>(Handle, Offsets.AVFrame.SampleRate);

    public FFmpeg.AutoGen.AVChannelLayout* ChannelLayout => (FFmpeg.AutoGen.AVChannelLayout*)((byte*)Handle + Offsets.AVFrame.ChLayout);

    public int Channels => Field<int>(ChannelLayout, Offsets.AVChannelLayout.NbChannels);

    public string? SampleFormatName => Libav.av_get_sample_fmt_name((AVSampleFormat)Format);

    public byte** SamplePlanes => (byte**)Pointer(Handle, Offsets.AVFrame.ExtendedData);

    /// <summary>The samples of a frame that holds interleaved floats.</summary>
    public Span<float> Samples => new(*SamplePlanes, SampleCount * Channels);

    public ref int Width => ref Field<int>(Handle, Offsets.AVFrame.Width);

    public ref int Height => ref Field<int>(Handle, Offsets.AVFrame.Height);

    public string? PixelFormatName => Libav.av_get_pix_fmt_name((AVPixelFormat)Format);

    /// <summary>A pixel's width over its height; 0 if the frame does not say.</summary>
    public double PixelAspect => Av.Ratio(Handle, Offsets.AVFrame.SampleAspectRatio);

    /// <summary>Whether the pixels are in a graphics card's memory.</summary>
    public bool IsOnDevice => Pointer(Handle, Offsets.AVFrame.HwFramesCtx) is not null;

    public AVColorRange ColorRange => Field<AVColorRange>(Handle, Offsets.AVFrame.ColorRange);

    public AVColorSpace ColorSpace => Field<AVColorSpace>(Handle, Offsets.AVFrame.Colorspace);

    public bool IsFullRange => ColorRange == AVColorRange.AVCOL_RANGE_JPEG;

    public ColorMatrix Matrix => ColorSpace switch
    {
        AVColorSpace.AVCOL_SPC_BT709 or AVColorSpace.AVCOL_SPC_SMPTE240M => ColorMatrix.Bt709,
        AVColorSpace.AVCOL_SPC_BT2020_NCL or AVColorSpace.AVCOL_SPC_BT2020_CL => ColorMatrix.Bt2020,
        AVColorSpace.AVCOL_SPC_BT470BG or AVColorSpace.AVCOL_SPC_SMPTE170M or AVColorSpace.AVCOL_SPC_FCC => ColorMatrix.Bt601,

        // Unlabelled video follows the custom of its size.
        _ => Width >= 1280 || Height > 576 ? ColorMatrix.Bt709 : ColorMatrix.Bt601,
    };

    public nint Plane(int index) => Field<nint>(Handle, Offsets.AVFrame.Data + (index * sizeof(nint)));

    public int Stride(int index) => Field<int>(Handle, Offsets.AVFrame.Linesize + (index * sizeof(int)));

    /// <summary>Makes this a frame of interleaved floats that holds a copy of <paramref name="samples"/>.</summary>
    public void Fill(ReadOnlySpan<float> samples, AudioFormat format)
    {
        Clear();
        Format = (int)AVSampleFormat.AV_SAMPLE_FMT_FLT;
        SampleRate = format.SampleRate;
        SampleCount = samples.Length / format.Channels;
        Libav.av_channel_layout_default(ChannelLayout, format.Channels);
        Av.Check(Libav.av_frame_get_buffer(Handle, 0), "allocate sound");
        samples.CopyTo(Samples);
    }

    /// <summary>Makes this frame show the same buffers as another, keeping them alive without copying them.</summary>
    public void Share(Frame source)
    {
        Clear();
        Av.Check(Libav.av_frame_ref(Handle, source.Handle), "keep a picture");
    }

    /// <summary>Takes another frame's content, and leaves it empty.</summary>
    public void Take(Frame source)
    {
        Clear();
        Libav.av_frame_move_ref(Handle, source.Handle);
    }

    public void SetPixelAspect(double aspect) => Field<AVRational>(Handle, Offsets.AVFrame.SampleAspectRatio) = Libav.av_d2q(aspect, ushort.MaxValue);

    public void Clear() => Libav.av_frame_unref(Handle);

    public void Dispose()
    {
        var handle = Handle;
        Handle = null;
        Libav.av_frame_free(&handle);
    }
}

/// <summary>The weights that turn YUV into RGB. The values are libswscale's.</summary>
internal enum ColorMatrix
{
    Bt709 = 1,
    Bt601 = 5,
    Bt2020 = 9,
}
