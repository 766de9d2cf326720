using FFmpeg.AutoGen;
using static Clapper.Playback.Interop.Offsets;

namespace Clapper.Playback.Interop;

/// <summary>One <c>AVStream</c>, valid while its <see cref="Container"/> is open.</summary>
internal sealed unsafe class MediaStream(int index, void* handle)
{
    public int Index => index;

    public FFmpeg.AutoGen.AVCodecParameters* Parameters => (FFmpeg.AutoGen.AVCodecParameters*)Pointer(handle, Offsets.AVStream.Codecpar);

    public AVCodecID CodecId => Field<AVCodecID>(Parameters, Offsets.AVCodecParameters.CodecId);

    public string CodecName => ffmpeg.avcodec_get_name(CodecId);

    public bool HasDecoder => ffmpeg.avcodec_find_decoder(CodecId) is not null;

    public bool IsAudio => Type == AVMediaType.AVMEDIA_TYPE_AUDIO;

    public bool IsVideo => Type == AVMediaType.AVMEDIA_TYPE_VIDEO && !IsCover;

    public bool IsCover => (Disposition & ffmpeg.AV_DISPOSITION_ATTACHED_PIC) != 0;

    public bool IsDefault => (Disposition & ffmpeg.AV_DISPOSITION_DEFAULT) != 0;

    /// <summary>Whether probing met real content, and not just a header or a file name that promised some.</summary>
    public bool IsProbed => IsAudio ? SampleRate > 0 && Channels > 0 : Field<int>(Parameters, Offsets.AVCodecParameters.Width) > 0;

    /// <summary>The seconds in one unit of this stream's timestamps.</summary>
    public double TimeBase => Av.Ratio(handle, Offsets.AVStream.TimeBase);

    /// <summary>0 if unknown.</summary>
    public double FrameRate => Av.Ratio(handle, Offsets.AVStream.AvgFrameRate);

    /// <summary>The container's word on the pixels' shape, which outranks the frames'; 0 if it has none.</summary>
    public double PixelAspect => Av.Ratio(handle, Offsets.AVStream.SampleAspectRatio);

    public int SampleRate => Field<int>(Parameters, Offsets.AVCodecParameters.SampleRate);

    public int Channels => Field<int>(Parameters, Offsets.AVCodecParameters.ChLayout + Offsets.AVChannelLayout.NbChannels);

    public List<KeyValuePair<string, string>> Metadata => Av.Entries(Pointer(handle, Offsets.AVStream.Metadata));

    private AVMediaType Type => Field<AVMediaType>(Parameters, Offsets.AVCodecParameters.CodecType);

    private int Disposition => Field<int>(handle, Offsets.AVStream.Disposition);

    public byte[] ReadCover()
    {
        var packet = (byte*)handle + Offsets.AVStream.AttachedPic;
        return new ReadOnlySpan<byte>(Pointer(packet, Offsets.AVPacket.Data), Field<int>(packet, Offsets.AVPacket.Size)).ToArray();
    }

    /// <summary>The demuxer skips a stream that is not wanted, and does not download it if it comes separately.</summary>
    public void SetWanted(bool wanted) =>
        Field<AVDiscard>(handle, Offsets.AVStream.Discard) = wanted ? AVDiscard.AVDISCARD_DEFAULT : AVDiscard.AVDISCARD_ALL;
}
