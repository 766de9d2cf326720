using System.Text;
using UtfUnknown;

namespace Clapper.Plugins;

/// <summary>Guesses the encoding of text that is not valid UTF-8. The detector needs sentences, and a playlist may have one word.</summary>
internal static class CodePages
{
    // In bytes that are not ASCII.
    private const int FewLetters = 12;
    private const int ManyLetters = 40;

    public static Encoding Guess(ReadOnlySpan<byte> data)
    {
        // Only words with non-ASCII bytes say anything, and keywords and paths would drown them.
        var words = Encoding.Latin1.GetString(data).Split("\r\n\t \"/,.=<>:".ToCharArray()).Where(word => !Ascii.IsValid(word)).ToList();
        var sample = Encoding.Latin1.GetBytes(string.Join(' ', words) + " ");
        var (high, distinct) = (sample.Count(octet => octet > 0x7F), words.Distinct().Sum(word => word.Count(c => c > 0x7F)));

        // Text that is mostly valid UTF-8 has been cut short or damaged, not encoded otherwise.
        var asUtf8 = Encoding.UTF8.GetString(sample);
        if (asUtf8.Count(c => c is > '\x7F' and not '\uFFFD') > 4 * asUtf8.Count('\uFFFD'))
        {
            return Encoding.UTF8;
        }

        // Accents stand alone among ASCII letters.
        var isLatin = sample.Zip(sample.Skip(1)).Count(pair => (pair.First & pair.Second) > 0x7F) * 3 < high;
        if ((isLatin || sample.Count(octet => char.IsAsciiLetter((char)octet)) > high) && LatinCodePages.Guess(sample) is { } latin)
        {
            return latin;
        }

        var best = CharsetDetector.DetectFromBytes(sample).Detected;
        var detected = TextEncodings.Find(best?.EncodingName);
        var isSure = best?.Confidence >= 0.5 && detected is not null && (!detected.IsSingleByte || distinct > FewLetters);
        var guess = isLatin ? (isSure && high >= ManyLetters ? detected : null)
            : isSure || IsOtherScript(detected, sample) ? detected
            : AsCyrillic(sample) ?? LatinCodePages.Guess(sample) ?? AsEastAsian(sample) ?? detected;
        return guess ?? TextEncodings.Find("windows-1252")!;
    }

    /// <summary>The detector knows Thai, Greek, Hebrew and Arabic even from a word, if that is all letters.</summary>
    private static bool IsOtherScript(Encoding? page, byte[] sample) =>
        page?.CodePage is 874 or 1253 or 1255 or 1256 or 28597 or 28598 && page.GetString(sample).Split(' ').All(word => word.Index().All(pair => char.IsAscii(pair.Item) || char.IsLetter(pair.Item)
            || (pair.Index > 0 && char.GetUnicodeCategory(pair.Item) == System.Globalization.UnicodeCategory.NonSpacingMark)));

    /// <summary>Other code pages read as Cyrillic have capitals and symbols in the middle of words.</summary>
    private static Encoding? AsCyrillic(byte[] sample)
    {
        var page = TextEncodings.Find("windows-1251")!;
        return page.GetString(sample).Split(' ').All(word => word.All(c => char.IsAscii(c) ? !char.IsLetter(c) : c is >= 'А' and <= 'я' || "ЁёІіЇїЄєҐґ".Contains(c))
            && (!word.Skip(1).Any(char.IsUpper) || (word.Length % 2 == 1 && !word.Any(char.IsLower)))) ? page : null;
    }

    /// <summary>Korean's common bytes are a part of Chinese's, so it is tried first.</summary>
    private static Encoding? AsEastAsian(byte[] sample)
    {
        return sample.Any(octet => octet is >= 0x80 and <= 0xA0) ? Holding("shift_jis", '\u3041', '\u9FFF')
            : sample.Zip(sample.Skip(1)).Any(pair => pair.First > 0x7F && char.IsAsciiLetter((char)pair.Second)) ? Holding("big5", '\u4E00', '\u9FFF')
            : Holding("euc-kr", '\uAC00', '\uD7A3') ?? Holding("gbk", '\u4E00', '\u9FFF');

        Encoding? Holding(string name, char first, char last) => TextEncodings.Find(name) is { } page && page.GetString(sample) is var text
            && text.All(c => c is < '\x80' or (>= '\u3000' and <= '\u303F') || (c >= first && c <= last)) && page.GetBytes(text).SequenceEqual(sample) ? page : null;
    }
}
