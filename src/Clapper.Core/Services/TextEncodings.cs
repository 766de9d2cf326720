using System.Text;

namespace Clapper;

/// <summary>Encodings by the names and marks that files and servers give them.</summary>
internal static class TextEncodings
{
    /// <returns>Null for a name that is unknown.</returns>
    public static Encoding? Find(string? name)
    {
        switch (name?.Trim().ToLowerInvariant())
        {
            case null or "":
                return null;
            case "utf-8" or "utf8":
                return Encoding.UTF8;

            // As on the web: text that claims these uses the quotes and dashes of Windows-1252 in practice.
            case "latin1" or "latin-1" or "iso-8859-1" or "ascii" or "us-ascii":
                return CodePagesEncodingProvider.Instance.GetEncoding(1252);
            case ['c', 'p', .. var digits] when ushort.TryParse(digits, out var page):
                return CodePagesEncodingProvider.Instance.GetEncoding(page);
            case var other:
                try
                {
                    return CodePagesEncodingProvider.Instance.GetEncoding(other) ?? Encoding.GetEncoding(other);
                }
                catch (Exception error) when (error is ArgumentException or NotSupportedException)
                {
                    return null;
                }
        }
    }

    /// <summary>The encoding that a byte order mark declares, and the mark's length.</summary>
    public static (Encoding? Encoding, int Length) ReadMark(ReadOnlySpan<byte> data) => data switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ => (null, 0),
    };

    /// <summary>Decodes by the byte order mark if there is one, which is then dropped.</summary>
    public static string Decode(ReadOnlySpan<byte> data, Encoding fallback)
    {
        var (marked, length) = ReadMark(data);
        return (marked ?? fallback).GetString(data[length..]);
    }
}
