using System.Globalization;

namespace Clapper.Playback.Subtitling;

/// <summary>A font as Pango writes one, such as <c>DejaVu Serif Bold Italic 24</c>: families, style words and a size, each optional.</summary>
/// <param name="Pixels">The size on a picture of 480 lines. It grows and shrinks with the picture.</param>
internal sealed record FontDescription(string Family, bool Bold, bool Italic, double Pixels)
{
    private const double PixelsPerPoint = 96.0 / 72;
    private const double DefaultPoints = 20;

    // Hyphens are optional in Pango's words, and are taken out before looking here.
    private static readonly string[] BoldWords = ["semibold", "demibold", "bold", "ultrabold", "extrabold", "heavy", "black", "ultraheavy", "ultrablack", "extrablack"];
    private static readonly string[] OtherWords =
    [
        "normal", "roman", "regular", "book", "medium", "thin", "light", "ultralight", "extralight", "semilight", "demilight", "smallcaps",
        "condensed", "ultracondensed", "extracondensed", "semicondensed", "expanded", "semiexpanded", "extraexpanded", "ultraexpanded",
    ];

    public static FontDescription Parse(string? text)
    {
        // What stands before the last comma is families, even if one ends in a style word.
        var parts = (text ?? "").Split(',');
        List<string> words = [.. parts[^1].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)];
        var (bold, italic, pixels) = (false, false, DefaultPoints * PixelsPerPoint);
        if (words is [.., var last] && last.EndsWith("px", StringComparison.Ordinal) is var absolute
            && double.TryParse(absolute ? last[..^2] : last, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var size) && double.IsFinite(size))
        {
            pixels = size > 0 ? Math.Clamp(absolute ? size : size * PixelsPerPoint, 2, 240) : pixels;
            words.RemoveAt(words.Count - 1);
        }

        for (; words.Count > 0; words.RemoveAt(words.Count - 1))
        {
            var word = words[^1].Replace("-", "", StringComparison.Ordinal).ToLowerInvariant();
            var (isBold, isItalic) = (BoldWords.Contains(word), word is "italic" or "oblique");
            if (!isBold && !isItalic && !OtherWords.Contains(word))
            {
                break;
            }

            (bold, italic) = (bold || isBold, italic || isItalic);
        }

        // libass takes one family, and finds fallbacks by itself.
        var family = string.Join(' ', parts.Length > 1 ? parts[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) : [.. words]);
        return new(family.Length == 0 ? "sans-serif" : family, bold, italic, pixels);
    }

    /// <summary>The ASS header for formats without styles of their own. Its grid is the one that FFmpeg's converters assume.</summary>
    public string ToHeader() => string.Create(CultureInfo.InvariantCulture, $"""
        [Script Info]
        ScriptType: v4.00+
        PlayResX: 384
        PlayResY: 288
        ScaledBorderAndShadow: yes

        [V4+ Styles]
        Format: Name, Fontname, Fontsize, PrimaryColour, OutlineColour, BackColour, Bold, Italic, ScaleX, ScaleY, BorderStyle, Outline, Shadow, Alignment, MarginL, MarginR, MarginV, Encoding
        Style: Default,{Family},{Pixels * 288 / 480:0.##},&H00FFFFFF,&H00000000,&H80000000,{(Bold ? -1 : 0)},{(Italic ? -1 : 0)},100,100,1,0.9,0,2,12,12,12,-1

        [Events]
        Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text

        """);
}
