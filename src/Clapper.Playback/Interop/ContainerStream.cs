using FFmpeg.AutoGen;
using static Clapper.Playback.Interop.Offsets;

namespace Clapper.Playback.Interop;

/// <summary>One <c>AVStream</c>, valid while its <see cref="Container"/> is open.</summary>
internal sealed unsafe class ContainerStream(int index, void* handle)
{
    public int Index => index;

    public FFmpeg.AutoGen.AVCodecParameters* Parameters => (FFmpeg.AutoGen.AVCodecParameters*)Pointer(handle, Offsets.AVStream.Codecpar);

    public AVCodecID CodecId => Field<AVCodecID>(Parameters, Offsets.AVCodecParameters.CodecId);

    /// <summary>FFmpeg's name for the codec or, if it does not know it, the container's four letters; null without either.</summary>
    public string? CodecName => CodecId != AVCodecID.AV_CODEC_ID_NONE ? Libav.avcodec_get_name(CodecId)
        : new ReadOnlySpan<byte>((byte*)Parameters + Offsets.AVCodecParameters.CodecTag, 4) is var tag && !tag.ContainsAnyExceptInRange((byte)' ', (byte)'~')
            ? System.Text.Encoding.ASCII.GetString(tag).Trim()
            : null;

    public bool HasDecoder => Libav.avcodec_find_decoder(CodecId) is not null;

    public bool IsAudio => Type == AVMediaType.AVMEDIA_TYPE_AUDIO;

    public bool IsVideo => Type == AVMediaType.AVMEDIA_TYPE_VIDEO && !IsCover;

    public bool IsSubtitle => Type == AVMediaType.AVMEDIA_TYPE_SUBTITLE;

    public bool IsFont => Type == AVMediaType.AVMEDIA_TYPE_ATTACHMENT && CodecName is "ttf" or "otf";

    public bool IsCover => (Disposition & ffmpeg.AV_DISPOSITION_ATTACHED_PIC) != 0;

    public bool IsDefault => (Disposition & ffmpeg.AV_DISPOSITION_DEFAULT) != 0;

    /// <summary>Whether probing met real content, and not just a header or a file name that promised some.</summary>
    public bool IsProbed => IsAudio ? SampleRate > 0 && Channels > 0 : IsSubtitle || Width > 0;

    /// <summary>The seconds in one unit of this stream's timestamps.</summary>
    public double TimeBase => Av.Ratio(handle, Offsets.AVStream.TimeBase);

    /// <summary>0 if unknown.</summary>
    public double FrameRate => Av.Ratio(handle, Offsets.AVStream.AvgFrameRate);

    /// <summary>The container's word on the pixels' shape, which outranks the frames'; 0 if it has none.</summary>
    public double PixelAspect => Av.Ratio(handle, Offsets.AVStream.SampleAspectRatio);

    public int Width => Field<int>(Parameters, Offsets.AVCodecParameters.Width);

    public int Height => Field<int>(Parameters, Offsets.AVCodecParameters.Height);

    public long BitRate => Math.Max(0, Field<long>(Parameters, Offsets.AVCodecParameters.BitRate));

    /// <summary>The name of the pixel or sample format; null if unknown.</summary>
    public string? FormatName => Field<int>(Parameters, Offsets.AVCodecParameters.Format) is var format && IsAudio
        ? Libav.av_get_sample_fmt_name((AVSampleFormat)format)
        : Libav.av_get_pix_fmt_name((AVPixelFormat)format);

    /// <summary>A codec's set-up, or an attachment's content.</summary>
    public ReadOnlySpan<byte> Extradata => Codec.ExtradataOf(Parameters);

    /// <summary>How far the picture is to be turned clockwise, to the nearest right angle.</summary>
    public int Rotation
    {
        get
        {
            // Deprecated since 6.1 in favour of a field that 5.1 lacks, but served by every release that we load.
            ulong size;
            var matrix = Libav.av_stream_get_side_data((FFmpeg.AutoGen.AVStream*)handle, AVPacketSideDataType.AV_PKT_DATA_DISPLAYMATRIX, &size);
            var anticlockwise = matrix is null || size < 9 * sizeof(int) ? 0 : Libav.av_display_rotation_get((int*)matrix);
            return double.IsFinite(anticlockwise) ? (-(int)Math.Round(anticlockwise / 90) & 3) * 90 : 0;
        }
    }

    public int SampleRate => Field<int>(Parameters, Offsets.AVCodecParameters.SampleRate);

    public int Channels => Field<int>(Parameters, Offsets.AVCodecParameters.ChLayout + Offsets.AVChannelLayout.NbChannels);

    public List<KeyValuePair<string, string>> Metadata => Av.Entries(Pointer(handle, Offsets.AVStream.Metadata));

    public string? Title => Tag("title");

    public string? Language => Tag("language") is { } code and not "und" ? code : null;

    private AVMediaType Type => Field<AVMediaType>(Parameters, Offsets.AVCodecParameters.CodecType);

    private int Disposition => Field<int>(handle, Offsets.AVStream.Disposition);

    public string? Tag(string name) =>
        Metadata.Find(entry => entry.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value?.Trim() is { Length: > 0 } text ? text : null;

    public byte[] ReadCover()
    {
        var packet = (byte*)handle + Offsets.AVStream.AttachedPic;
        return new ReadOnlySpan<byte>(Pointer(packet, Offsets.AVPacket.Data), Field<int>(packet, Offsets.AVPacket.Size)).ToArray();
    }

    /// <summary>The demuxer skips a stream that is not wanted, and does not download it if it comes separately.</summary>
    public void SetWanted(bool wanted) =>
        Field<AVDiscard>(handle, Offsets.AVStream.Discard) = wanted ? AVDiscard.AVDISCARD_DEFAULT : AVDiscard.AVDISCARD_ALL;
}
