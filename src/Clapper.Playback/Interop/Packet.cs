using FFmpeg.AutoGen;
using static Clapper.Playback.Interop.Offsets;

namespace Clapper.Playback.Interop;

/// <summary>A reusable <c>AVPacket</c>. Its times are in its stream's units as read, and in ticks once restamped.</summary>
internal sealed unsafe class Packet : IDisposable
{
    public FFmpeg.AutoGen.AVPacket* Handle { get; private set; } = Av.Allocated(ffmpeg.av_packet_alloc());

    public ref long Pts => ref Field<long>(Handle, Offsets.AVPacket.Pts);

    public ref long Dts => ref Field<long>(Handle, Offsets.AVPacket.Dts);

    public ref long Duration => ref Field<long>(Handle, Offsets.AVPacket.Duration);

    public int Size => Field<int>(Handle, Offsets.AVPacket.Size);

    public int StreamIndex => Field<int>(Handle, Offsets.AVPacket.StreamIndex);

    public bool IsKey => (Field<int>(Handle, Offsets.AVPacket.Flags) & ffmpeg.AV_PKT_FLAG_KEY) != 0;

    /// <summary>Where the packet comes in decoding order; a guess if it has no timestamp. Set by restamping.</summary>
    public TimeSpan Order { get; set; }

    /// <summary>When a restamped packet's content is due.</summary>
    public TimeSpan Start => Pts == Av.NoTime ? Order : new TimeSpan(Pts);

    public TimeSpan End => Start + new TimeSpan(Duration);

    /// <summary>Hands the content to an empty packet, without copying it.</summary>
    public void MoveTo(Packet other)
    {
        ffmpeg.av_packet_move_ref(other.Handle, Handle);
        other.Order = Order;
    }

    public void Clear() => ffmpeg.av_packet_unref(Handle);

    public void Dispose()
    {
        var handle = Handle;
        Handle = null;
        ffmpeg.av_packet_free(&handle);
    }
}
