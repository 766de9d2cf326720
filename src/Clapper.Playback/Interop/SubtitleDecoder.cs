using System.Runtime.InteropServices;
using Clapper.Playback.Subtitling;
using FFmpeg.AutoGen;
using static Clapper.Playback.Interop.Offsets;
using Rect = Clapper.Playback.Interop.Offsets.AVSubtitleRect;
using Subtitle = Clapper.Playback.Interop.Offsets.AVSubtitle;

namespace Clapper.Playback.Interop;

/// <summary>Decodes a subtitle stream into a track. FFmpeg gives every text format as ASS events.</summary>
internal sealed unsafe class SubtitleDecoder : IDisposable
{
    private const int MaxSide = 8192;

    private readonly SubtitleTrack _track;
    private readonly TextDecoder _decodeText;
    private FFmpeg.AutoGen.AVCodecContext* _context;

    public SubtitleDecoder(Codec codec, SubtitleTrack track, TextDecoder decodeText)
    {
        (_track, _decodeText) = (track, decodeText);
        var implementation = Libav.avcodec_find_decoder(codec.Id);
        _context = codec.CreateContext(implementation);

        // Otherwise FFmpeg drops each line that is not UTF-8.
        Libav.av_opt_set(_context, "sub_charenc_mode", "ignore", 0);
        if (Libav.avcodec_open2(_context, implementation, null) is var result and < 0)
        {
            Dispose();
            Av.Check(result, $"start the {codec.Name} decoder");
        }

        // Other formats get a header that FFmpeg makes up, where the user's font belongs.
        track.Header = codec.Name is "ass" or "ssa" ? ReadText(Pointer(_context, Offsets.AVCodecContext.SubtitleHeader)) : null;
    }

    /// <summary>Takes the content of a packet that is timed in ticks. A damaged one is passed over.</summary>
    public void Decode(Packet packet)
    {
        var room = stackalloc long[SizeOfAVSubtitle / sizeof(long)];
        var subtitle = (FFmpeg.AutoGen.AVSubtitle*)room;
        var decoded = 0;
        if (Libav.avcodec_decode_subtitle2(_context, subtitle, &decoded, packet.Handle) >= 0 && decoded != 0)
        {
            try
            {
                Add(subtitle, packet.Start);
            }
            finally
            {
                Libav.avsubtitle_free(subtitle);
            }
        }

        packet.Clear();
    }

    public void Reset() => Libav.avcodec_flush_buffers(_context);

    public void Dispose()
    {
        var context = _context;
        _context = null;
        Libav.avcodec_free_context(&context);
    }

    private static SubtitleBitmap? ReadBitmap(void* rect, (int Width, int Height) canvas)
    {
        var (width, height, colors) = (Field<int>(rect, Rect.W), Field<int>(rect, Rect.H), Field<int>(rect, Rect.NbColors));
        var (rows, stride) = (Field<nint>(rect, Rect.Data), Field<int>(rect, Rect.Linesize));
        var palette = Pointer(rect, Rect.Data + sizeof(nint));
        if (width is <= 0 or > MaxSide || height is <= 0 or > MaxSide || stride < width || rows == 0 || palette is null)
        {
            return null;
        }

        var indexes = new ReadOnlySpan<byte>((void*)rows, ((height - 1) * stride) + width);
        return new(new(Field<int>(rect, Rect.X), Field<int>(rect, Rect.Y), width, height), canvas, indexes, stride, new(palette, Math.Clamp(colors, 0, 256)));
    }

    private void Add(void* subtitle, TimeSpan packetTime)
    {
        var time = Av.Time(Field<long>(subtitle, Subtitle.Pts), 1e-6) ?? packetTime;
        var start = time + TimeSpan.FromMilliseconds(Field<uint>(subtitle, Subtitle.StartDisplayTime));
        var end = Field<uint>(subtitle, Subtitle.EndDisplayTime) is var length and not (0 or uint.MaxValue) ? time + TimeSpan.FromMilliseconds(length) : (TimeSpan?)null;
        int width, height;
        var canvas = Libav.av_opt_get_image_size(_context, "video_size", 0, &width, &height) < 0 ? default : (width, height);
        var isText = Field<ushort>(subtitle, Subtitle.Format) != 0;
        List<SubtitleBitmap> bitmaps = [];
        for (var i = 0; i < Field<int>(subtitle, Subtitle.NumRects); i++)
        {
            var rect = ((void**)Pointer(subtitle, Subtitle.Rects))[i];
            if (isText && ReadText(Pointer(rect, Rect.Ass)) is { } line)
            {
                _track.Add(SubtitleCue.OfText(start, end, line));
            }
            else if (!isText && ReadBitmap(rect, canvas) is { } bitmap)
            {
                bitmaps.Add(bitmap);
            }
        }

        // One with no bitmaps is how these formats take the last away.
        if (!isText)
        {
            _track.Add(new(start, end, null, bitmaps));
        }
    }

    private string? ReadText(void* text) => text is null ? null : _decodeText.Decode(MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)text));
}
