using System.Runtime.InteropServices;
using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

/// <summary>FFmpeg's error codes, times and dictionaries, in .NET's terms.</summary>
internal static unsafe class Av
{
    public const long NoTime = long.MinValue;
    public const int NotPermitted = -1;
    public const int IoError = -5;
    public const int Invalid = -22;

    // FFmpeg's own codes are four letters, negated. FFmpeg.AutoGen's are not constants, and reading one would start it.
    public const int EndOfFile = -('E' | ('O' << 8) | ('F' << 16) | (' ' << 24));
    public const int Exit = -('E' | ('X' << 8) | ('I' << 16) | ('T' << 24));
    public const int InvalidData = -('I' | ('N' << 8) | ('D' << 16) | ('A' << 24));
    public const int OptionNotFound = -(0xF8 | ('O' << 8) | ('P' << 16) | ('T' << 24));
    public const int ProtocolNotFound = -(0xF8 | ('P' << 8) | ('R' << 16) | ('O' << 24));

    // Far beyond any real time, yet small enough that a few such values can be added without overflow.
    private const double MaxTicks = 1L << 60;

    public static readonly int TryAgain = OperatingSystem.IsMacOS() ? -35 : -11;

    public static string Describe(int error)
    {
        const int Size = 128;
        var text = stackalloc byte[Size];
        _ = Libav.av_strerror(error, text, Size);
        var message = Marshal.PtrToStringUTF8((nint)text)!;
        return char.ToLowerInvariant(message[0]) + message[1..];
    }

    /// <param name="action">What could not be done, to follow "cannot".</param>
    public static int Check(int result, string action) =>
        result >= 0 ? result : throw new PlaybackException($"cannot {action}: {Describe(result)}");

    public static T* Allocated<T>(T* pointer)
        where T : unmanaged => pointer is not null ? pointer : throw new PlaybackException("out of memory");

    /// <summary>The value of the <c>AVRational</c> at an offset, or 0 if it is not a positive number.</summary>
    public static double Ratio(void* structure, int offset) =>
        Offsets.Field<AVRational>(structure, offset) is { num: > 0, den: > 0 } ratio ? (double)ratio.num / ratio.den : 0;

    /// <param name="timeBase">The seconds in one unit of <paramref name="timestamp"/>.</param>
    public static TimeSpan? Time(long timestamp, double timeBase) => timestamp == NoTime
        ? null
        : new TimeSpan((long)Math.Round(Math.Clamp(timestamp * timeBase * TimeSpan.TicksPerSecond, -MaxTicks, MaxTicks)));

    public static List<KeyValuePair<string, string>> Entries(void* dictionary)
    {
        List<KeyValuePair<string, string>> entries = [];
        AVDictionaryEntry* entry = null;
        while ((entry = Libav.av_dict_get((AVDictionary*)dictionary, "", entry, ffmpeg.AV_DICT_IGNORE_SUFFIX)) is not null)
        {
            entries.Add(new(Offsets.Text(entry, Offsets.AVDictionaryEntry.Key)!, Offsets.Text(entry, Offsets.AVDictionaryEntry.Value) ?? ""));
        }

        return entries;
    }
}
