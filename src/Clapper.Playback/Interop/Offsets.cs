using System.Runtime.InteropServices;

namespace Clapper.Playback.Interop;

/// <summary>
/// Where the fields that we use sit in FFmpeg's structs, in 5.1, 6.x and 7.x. FFmpeg.AutoGen's structs describe 7.1
/// alone and silently give wrong values on the others, so its pointers are only ever passed along, never followed.
/// </summary>
/// <remarks>Each name is the C name in Pascal case, by which a test holds every entry against the installed headers.</remarks>
internal static unsafe class Offsets
{
    public const int SizeOfAVOption = 64;
    public const int SizeOfAVSubtitle = 32;

    /// <summary>The value of <c>AV_OPT_TYPE_STRING</c>.</summary>
    public static readonly int StringOption = Pick(5, 5, 6);

    public static ref T Field<T>(void* structure, int offset)
        where T : unmanaged => ref *(T*)((byte*)structure + offset);

    public static void* Pointer(void* structure, int offset) => (void*)Field<nint>(structure, offset);

    public static string? Text(void* structure, int offset) => Marshal.PtrToStringUTF8(Field<nint>(structure, offset));

    private static int Pick(params ReadOnlySpan<int> byRelease) => byRelease[FFmpegLibrary.Column];

    public static class AVFormatContext
    {
        public const int Iformat = 8;
        public const int Pb = 32;
        public const int NbStreams = 44;
        public const int Streams = 48;
        public static readonly int StartTime = Pick(64, 64, 96);
        public static readonly int Duration = Pick(72, 72, 104);
        public static readonly int BitRate = Pick(80, 80, 112);
        public static readonly int NbChapters = Pick(164, 164, 72);
        public static readonly int Chapters = Pick(168, 168, 80);
        public static readonly int Metadata = Pick(176, 176, 192);
        public static readonly int InterruptCallback = Pick(200, 200, 216);
        public static readonly int Opaque = Pick(376, 376, 416);
        public static readonly int IoOpen = Pick(424, 424, 448);
        public static readonly int IoClose2 = Pick(464, 464, 456);
    }

    public static class AVInputFormat
    {
        public const int Name = 0;
        public const int LongName = 8;
        public const int Flags = 16;
    }

    public static class AVStream
    {
        public static readonly int Codecpar = Pick(208, 16, 16);
        public static readonly int TimeBase = Pick(16, 32, 32);
        public static readonly int Disposition = Pick(48, 64, 64);
        public static readonly int Discard = Pick(52, 68, 68);
        public static readonly int SampleAspectRatio = Pick(56, 72, 72);
        public static readonly int Metadata = Pick(64, 80, 80);
        public static readonly int AvgFrameRate = Pick(72, 88, 88);
        public static readonly int AttachedPic = Pick(80, 96, 96);
    }

    public static class AVCodecParameters
    {
        public const int CodecType = 0;
        public const int CodecId = 4;
        public const int CodecTag = 8;
        public const int Extradata = 16;
        public const int ExtradataSize = 24;
        public static readonly int Format = Pick(28, 28, 44);
        public static readonly int BitRate = Pick(32, 32, 48);
        public static readonly int Width = Pick(56, 56, 72);
        public static readonly int Height = Pick(60, 60, 76);
        public static readonly int SampleRate = Pick(116, 116, 152);
        public static readonly int ChLayout = Pick(144, 144, 128);
    }

    public static class AVChannelLayout
    {
        public const int Order = 0;
        public const int NbChannels = 4;
    }

    public static class AVCodecContext
    {
        public static readonly int PktTimebase = Pick(724, 716, 92);
        public static readonly int HwDeviceCtx = Pick(872, 864, 560);
        public static readonly int SubtitleHeader = Pick(696, 688, 752);
    }

    public static class AVCodec
    {
        public const int Name = 0;
    }

    public static class AVCodecHWConfig
    {
        public const int Methods = 4;
        public const int DeviceType = 8;
    }

    public static class AVSubtitle
    {
        public const int Format = 0;
        public const int StartDisplayTime = 4;
        public const int EndDisplayTime = 8;
        public const int NumRects = 12;
        public const int Rects = 16;
        public const int Pts = 24;
    }

    public static class AVSubtitleRect
    {
        public const int X = 0;
        public const int Y = 4;
        public const int W = 8;
        public const int H = 12;
        public const int NbColors = 16;
        public const int Data = 24;
        public const int Linesize = 56;
        public const int Ass = 88;
    }

    public static class AVFrame
    {
        public const int Data = 0;
        public const int Linesize = 64;
        public const int ExtendedData = 96;
        public const int Width = 104;
        public const int Height = 108;
        public const int NbSamples = 112;
        public const int Format = 116;
        public const int SampleAspectRatio = 128;
        public const int Pts = 136;
        public static readonly int HwFramesCtx = Pick(392, 392, 352);
        public static readonly int BestEffortTimestamp = Pick(344, 344, 320);
        public static readonly int SampleRate = Pick(208, 208, 192);
        public static readonly int ChLayout = Pick(448, 448, 408);
        public static readonly int ColorRange = Pick(320, 320, 296);
        public static readonly int Colorspace = Pick(332, 332, 308);
    }

    public static class AVPacket
    {
        public const int Pts = 8;
        public const int Dts = 16;
        public const int Data = 24;
        public const int Size = 32;
        public const int StreamIndex = 36;
        public const int Flags = 40;
        public const int Duration = 64;
        public const int Pos = 72;
    }

    public static class AVChapter
    {
        public const int TimeBase = 8;
        public const int Start = 16;
        public const int End = 24;
        public const int Metadata = 32;
    }

    public static class AVDictionaryEntry
    {
        public const int Key = 0;
        public const int Value = 8;
    }

    public static class AVIOContext
    {
        public const int AvClass = 0;
        public const int Buffer = 8;
        public const int Opaque = 40;
        public const int Seekable = 144;
    }

    public static class AVClass
    {
        public const int ClassName = 0;
        public const int ItemName = 8;
        public const int Option = 16;
        public const int ChildNext = 56;
    }

    public static class AVOption
    {
        public const int Name = 0;
        public const int Offset = 16;
        public const int Type = 20;
    }
}
