using System.Text;
using System.Text.Unicode;

namespace Clapper.Plugins;

/// <summary>Works out how text was encoded, for files as people save them.</summary>
internal static class TextDetection
{
    private const int SampleLength = 256 << 10;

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
            legacy.AddRange(legacy.Count > SampleLength || Utf8.IsValid(data[range]) ? [] : [.. data[range], (byte)'\n']);
        }

        // A line in a multi-byte code page can be valid UTF-8 by chance.
        var guess = CodePages.Guess([.. legacy]);
        if (guess is UTF8Encoding)
        {
            return DecodeDamaged(data);
        }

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

    // A stray byte among UTF-8 was most likely typed in Windows-1252.
    private static string DecodeDamaged(ReadOnlySpan<byte> data)
    {
        var (text, western) = (new char[data.Length], TextEncodings.Find("windows-1252")!);
        for (var length = 0; ; data = data[1..])
        {
            var status = Utf8.ToUtf16(data, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (status == System.Buffers.OperationStatus.Done)
            {
                return new(text, 0, length);
            }

            data = data[read..];
            length += western.GetChars(data[..1], text.AsSpan(length));
        }
    }

    // Manifests, playlists and subtitles start with ASCII, in which every other byte of UTF-16 is zero.
    private static Encoding? GuessUtf16(ReadOnlySpan<byte> data) => data switch
    {
        [>= 9 and < 127, 0, >= 9 and < 127, 0, >= 9 and < 127, 0, ..] => Encoding.Unicode,
        [0, >= 9 and < 127, 0, >= 9 and < 127, 0, >= 9 and < 127, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
