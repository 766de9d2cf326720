using FFmpeg.AutoGen;
using static Clapper.Playback.Interop.Offsets;

namespace Clapper.Playback.Interop;

/// <summary>
/// What a decoder needs to know of a stream. It is a copy that never changes, so it outlives the container and any
/// thread may read it. Packets in several queues point at it, which is why the collector frees it and no owner does.
/// </summary>
internal sealed unsafe class Codec
{
    private readonly FFmpeg.AutoGen.AVCodecParameters* _parameters = Av.Allocated(Libav.avcodec_parameters_alloc());
    private readonly (int Width, int Height) _size;

    /// <param name="index">The stream's place among those of its kind.</param>
    public Codec(ContainerStream stream, TrackKind kind, int index)
    {
        Av.Check(Libav.avcodec_parameters_copy(_parameters, stream.Parameters), "read the stream's description");
        (Kind, Index, Id, Name) = (kind, index, stream.CodecId, stream.CodecName);
        (FrameRate, PixelAspect, Rotation, _size) = (stream.FrameRate, stream.PixelAspect, stream.Rotation, (stream.Width, stream.Height));
        (SampleRate, Channels) = (stream.SampleRate, stream.Channels);
    }

    ~Codec()
    {
        var parameters = _parameters;
        Libav.avcodec_parameters_free(&parameters);
    }

    public TrackKind Kind { get; }

    public int Index { get; }

    public AVCodecID Id { get; }

    public string? Name { get; }

    /// <inheritdoc cref="ContainerStream.FrameRate"/>
    public double FrameRate { get; }

    /// <inheritdoc cref="ContainerStream.PixelAspect"/>
    public double PixelAspect { get; }

    /// <inheritdoc cref="ContainerStream.Rotation"/>
    public int Rotation { get; }

    public int SampleRate { get; }

    public int Channels { get; }

    public long BitRate { get; init; }

    public static ReadOnlySpan<byte> ExtradataOf(void* parameters) =>
        new(Pointer(parameters, Offsets.AVCodecParameters.Extradata), Field<int>(parameters, Offsets.AVCodecParameters.ExtradataSize));

    /// <summary>Whether a decoder made for <paramref name="other"/> can go on with this one's packets, and so without a click.</summary>
    public bool Continues(Codec other)
    {
        var same = (Id, Index, _size, SampleRate, Channels) == (other.Id, other.Index, other._size, other.SampleRate, other.Channels)
            && ExtradataOf(_parameters).SequenceEqual(ExtradataOf(other._parameters));
        GC.KeepAlive(this);
        GC.KeepAlive(other);
        return same;
    }

    /// <summary>Makes a context, not yet opened, for packets that are timed in ticks.</summary>
    public FFmpeg.AutoGen.AVCodecContext* CreateContext(FFmpeg.AutoGen.AVCodec* implementation)
    {
        var context = Av.Allocated(Libav.avcodec_alloc_context3(implementation));
        var result = Libav.avcodec_parameters_to_context(context, _parameters);
        GC.KeepAlive(this);
        if (result < 0)
        {
            Libav.avcodec_free_context(&context);
            Av.Check(result, $"start the {Name} decoder");
        }

        Field<AVRational>(context, Offsets.AVCodecContext.PktTimebase) = new() { num = 1, den = (int)TimeSpan.TicksPerSecond };
        return context;
    }
}
