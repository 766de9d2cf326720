using System.Globalization;
using System.Text;

namespace Clapper.Window.Text;

/// <summary>Writes the subtitle script by which libass draws plain text: white on a dark box, at the top left.</summary>
internal static class AssScript
{
    // More than fills any window, and bounds what a runaway script can make libass do.
    private const int MaxLength = 4000;
    private const char WordJoiner = '\u2060';

    public static string ForText(string text, int width, int height)
    {
        var size = Math.Max(16, Math.Min(width, height) / 22);
        var margin = size * 2 / 3;

        // Most letters take less than 0.6 of the font size, which in ASS is the height of a line.
        var columns = Math.Max(4, (int)((width - (2 * margin)) / (size * 0.6)));
        return string.Create(CultureInfo.InvariantCulture, $"""
            [Script Info]
            ScriptType: v4.00+
            PlayResX: {width}
            PlayResY: {height}
            WrapStyle: 1
            ScaledBorderAndShadow: yes

            [V4+ Styles]
            Format: Name, Fontname, Fontsize, PrimaryColour, OutlineColour, BackColour, ScaleX, ScaleY, BorderStyle, Outline, Shadow, Alignment, MarginL, MarginR, MarginV, Encoding
            Style: Text,sans-serif,{size},&H00FFFFFF,&H00000000,&H50000000,100,100,4,1,{size / 4},7,{margin},{margin},{margin},-1

            [Events]
            Format: Layer, Start, End, Style, Text
            Dialogue: 0,0:00:00.00,0:00:01.00,Text,{Escape(text, columns)}

            """);
    }

    /// <summary>Leaves nothing that ASS takes for markup, and breaks words that no line could hold, such as paths.</summary>
    private static string Escape(string text, int columns)
    {
        var escaped = new StringBuilder();
        var (word, atLineStart) = (0, true);
        foreach (var rune in text[..Math.Min(text.Length, MaxLength)].TrimEnd().ReplaceLineEndings("\n").EnumerateRunes())
        {
            if (rune.Value == '\n' || Rune.IsWhiteSpace(rune) || Rune.IsControl(rune))
            {
                // libass drops ordinary spaces at the start of a line.
                escaped.Append(rune.Value == '\n' ? @"\N" : atLineStart ? @"\h" : " ");
                (word, atLineStart) = (0, atLineStart || rune.Value == '\n');
                continue;
            }

            // From the CJK blocks on, characters are about twice as wide, and are written without spaces.
            var cells = rune.Value >= 0x2E80 ? 2 : 1;
            if ((word += cells) > columns)
            {
                escaped.Append(@"\N");
                word = cells;
            }

            // A backslash cannot be escaped, only parted from what follows it.
            escaped.Append(rune.Value switch { '\\' => $"\\{WordJoiner}", '{' => @"\{", _ => rune.ToString() });
            atLineStart = false;
        }

        return escaped.ToString();
    }
}
