using System.Text;
using System.Text.Unicode;

namespace Clapper.Playback;

/// <summary>Reads text whose encoding nothing declares: subtitles and radio titles.</summary>
/// <param name="legacy">Gets what is neither UTF-8 nor marked as UTF-16. Without it, that is taken for Latin-1.</param>
internal sealed class TextDecoder(Func<byte[], string>? legacy)
{
    public string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, .. var rest] => Encoding.UTF8.GetString(rest),
        [0xFF, 0xFE, .. var rest] => Encoding.Unicode.GetString(rest),
        [0xFE, 0xFF, .. var rest] => Encoding.BigEndianUnicode.GetString(rest),

        // Latin letters in unmarked UTF-16 are valid UTF-8, with a zero beside each.
        _ when Utf8.IsValid(bytes) && (legacy is null || bytes.Count((byte)0) <= bytes.Length / 4) => Encoding.UTF8.GetString(bytes),
        _ => legacy?.Invoke(bytes.ToArray()) ?? Encoding.Latin1.GetString(bytes),
    };
}
