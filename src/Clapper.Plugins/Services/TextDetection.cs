using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace Clapper.Plugins;

/// <summary>Works out how text was encoded, for files as people save them.</summary>
internal static class TextDetection
{
    private const int SampleLength = 64 << 10;

    /// <summary>Drops a byte order mark and converts UTF-16 and UTF-32. Anything else is passed on untouched.</summary>
    public static ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> data)
    {
        var (encoding, mark) = TextEncodings.ReadMark(data);
        encoding ??= GuessUtf16(data);
        return encoding is null or UTF8Encoding ? data[mark..] : Encoding.UTF8.GetBytes(encoding.GetString(data[mark..]));
    }

    /// <exception cref="ArgumentException">The named encoding is unknown.</exception>
    public static string Decode(ReadOnlySpan<byte> data, string? encoding = null)
    {
        var known = encoding is not null ? TextEncodings.Find(encoding) ?? throw new ArgumentException($"the encoding '{encoding}' is unknown")
            : TextEncodings.ReadMark(data).Encoding ?? GuessUtf16(data) ?? (Utf8.IsValid(data) ? Encoding.UTF8 : null);
        return known is null ? DecodeLegacy(data) : TextEncodings.Decode(data, known);
    }

    /// <remarks>A list that two programs have added to may have some lines in UTF-8 and others not.</remarks>
    private static string DecodeLegacy(ReadOnlySpan<byte> data)
    {
        List<byte> legacy = [];
        foreach (var range in data.SplitAny("\r\n"u8))
        {
            legacy.AddRange(legacy.Count > 4 * SampleLength || Utf8.IsValid(data[range]) ? [] : [.. data[range], (byte)'\n']);
        }

        // A line in a multi-byte code page can be valid UTF-8 by chance.
        var guess = GuessLegacy([.. legacy]);
        if (!guess.IsSingleByte)
        {
            return guess.GetString(data);
        }

        var text = new StringBuilder(data.Length);
        foreach (var range in data.SplitAny("\r\n"u8))
        {
            var line = data[range.Start..Math.Min(range.End.Value + 1, data.Length)];
            text.Append((Utf8.IsValid(line) ? Encoding.UTF8 : guess).GetString(line));
        }

        return text.ToString();
    }

    // Manifests, playlists and subtitles start with ASCII, in which every other byte of UTF-16 is zero.
    private static Encoding? GuessUtf16(ReadOnlySpan<byte> data) => data switch
    {
        [>= 9 and < 127, 0, >= 9 and < 127, 0, >= 9 and < 127, 0, ..] => Encoding.Unicode,
        [0, >= 9 and < 127, 0, >= 9 and < 127, 0, >= 9 and < 127, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static Encoding GuessLegacy(ReadOnlySpan<byte> data)
    {
        // Only words with non-ASCII bytes say anything, and keywords and paths would drown them.
        List<byte> sample = [];
        int high = 0, adjacent = 0;
        foreach (var range in data.SplitAny("\r\n\t \"/,.=<>:"u8))
        {
            var word = data[range];
            if (sample.Count < SampleLength && !Ascii.IsValid(word))
            {
                sample.AddRange(word);
                sample.Add((byte)' ');
                for (var i = 0; i < word.Length; i++)
                {
                    high += word[i] >> 7;
                    adjacent += i > 0 ? (word[i] & word[i - 1]) >> 7 : 0;
                }
            }
        }

        // Text that is mostly valid UTF-8 has been cut short or damaged, not encoded otherwise.
        var asUtf8 = Encoding.UTF8.GetString([.. sample]);
        if (asUtf8.Count(c => c is > '\x7F' and not '\uFFFD') > 4 * asUtf8.Count('\uFFFD'))
        {
            return Encoding.UTF8;
        }

        // Accents stand alone among ASCII letters, and a few of them are too little for the detector to go by.
        var western = TextEncodings.Find("windows-1252")!;
        var isLatin = adjacent * 3 < high;
        var best = CharsetDetector.DetectFromBytes([.. sample]).Detected;
        return best is not null && (!isLatin || (high >= 40 && best.Confidence >= 0.5))
            ? TextEncodings.Find(best.EncodingName) ?? western
            : western;
    }
}
