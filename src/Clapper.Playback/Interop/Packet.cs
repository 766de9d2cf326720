using FFmpeg.AutoGen;
using static Clapper.Playback.Interop.Offsets;

namespace Clapper.Playback.Interop;

/// <summary>A reusable <c>AVPacket</c>. Its times are in its stream's units as read, and in ticks once restamped.</summary>
internal sealed unsafe class Packet : IDisposable
{
    public FFmpeg.AutoGen.AVPacket* Handle { get; private set; } = Av.Allocated(Libav.av_packet_alloc());

    public ref long Pts => ref Field<long>(Handle, Offsets.AVPacket.Pts);

    public ref long Dts => ref Field<long>(Handle, Offsets.AVPacket.Dts);

    public ref long Duration => ref Field<long>(Handle, Offsets.AVPacket.Duration);

    public int Size => Field<int>(Handle, Offsets.AVPacket.Size);

    public int StreamIndex => Field<int>(Handle, Offsets.AVPacket.StreamIndex);

    public bool IsKey => (Field<int>(Handle, Offsets.AVPacket.Flags) & ffmpeg.AV_PKT_FLAG_KEY) != 0;

    /// <summary>Where the packet begins in the input's bytes; negative if that is not known.</summary>
    public long BytePosition => Field<long>(Handle, Offsets.AVPacket.Pos);

    /// <summary>What decodes the packet. It changes midway when another stream or variant takes over.</summary>
    public Codec? Codec { get; set; }

    /// <summary>Where the packet comes in decoding order; a guess if it has no timestamp. Set by restamping.</summary>
    public TimeSpan Order { get; set; }

    /// <summary>When a restamped packet's content is due.</summary>
    public TimeSpan Start => Pts == Av.NoTime ? Order : new TimeSpan(Pts);

    public TimeSpan End => Start + new TimeSpan(Duration);

    /// <summary>Takes back the demuxer's order to drop this packet's first samples, if there is one.</summary>
    public void KeepAllSamples()
    {
        ulong size;
        var data = Libav.av_packet_get_side_data(Handle, AVPacketSideDataType.AV_PKT_DATA_SKIP_SAMPLES, &size);
        if (data is not null && size >= sizeof(uint))
        {
            *(uint*)data = 0;
        }
    }

    /// <summary>Restamps a packet whose times need no mending, as a subtitle's.</summary>
    /// <param name="timeBase">The seconds in one unit of its times as read.</param>
    public void Retime(double timeBase, TimeSpan shift)
    {
        Order = Av.Time(Pts == Av.NoTime ? Dts : Pts, timeBase) + shift ?? TimeSpan.Zero;
        Pts = Dts = Order.Ticks;
        Duration = Math.Max(0, Av.Time(Duration, timeBase)?.Ticks ?? 0);
    }

    /// <summary>Hands the content to an empty packet, without copying it.</summary>
    public void MoveTo(Packet other)
    {
        Libav.av_packet_move_ref(other.Handle, Handle);
        (other.Order, other.Codec) = (Order, Codec);
    }

    /// <summary>The tags that begin with this packet, as in chained Ogg; null for nearly every packet.</summary>
    public List<KeyValuePair<string, string>>? ReadNewMetadata()
    {
        ulong size;
        var data = Libav.av_packet_get_side_data(Handle, AVPacketSideDataType.AV_PKT_DATA_METADATA_UPDATE, &size);

        // Keys and values take turns, each ending in a zero.
        return data is null
            ? null
            : [.. System.Text.Encoding.UTF8.GetString(data, (int)size).Split('\0').Chunk(2).Where(pair => pair.Length == 2).Select(pair => KeyValuePair.Create(pair[0], pair[1]))];
    }

    public void Clear() => Libav.av_packet_unref(Handle);

    public void Dispose()
    {
        var handle = Handle;
        Handle = null;
        Libav.av_packet_free(&handle);
    }
}
