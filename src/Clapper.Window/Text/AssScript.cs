using System.Drawing;
using System.Globalization;
using System.Text;

namespace Clapper.Window.Text;

/// <summary>Writes a subtitle script by which libass draws plain text and flat shapes, in the window's own pixels.</summary>
/// <param name="size">The height of a line of text.</param>
internal sealed class AssScript(int width, int height, int size)
{
    /// <summary>Most letters take less than this share of a line's height.</summary>
    public const double LetterWidth = 0.56;

    // More than fills any window, and bounds what a runaway script can make libass do.
    private const int MaxLength = 4000;
    private const char WordJoiner = '\u2060';

    private readonly StringBuilder _events = new();

    /// <summary>The size of text that suits a window.</summary>
    public static int SizeFor(int width, int height) => Math.Max(16, Math.Min(width, height) / 22);

    /// <summary>White on a dark box at the top left, wrapped to fit.</summary>
    public static string ForNotice(string text, int width, int height)
    {
        var size = SizeFor(width, height);
        var script = new AssScript(width, height, size);
        script.Add("Notice", Escape(text, Math.Max(4, (int)((width - (size * 4 / 3)) / (size * 0.6)))));
        return script.ToString();
    }

    /// <summary>Adds text that is not wrapped, and is cut off at the edges of its box.</summary>
    /// <param name="anchor">Which point of the box it is aligned to, as on a numeric keypad: 7 is the top left.</param>
    public void Label(string text, Rectangle box, int anchor, Color color)
    {
        var (x, y) = (box.X + (box.Width * ((anchor - 1) % 3) / 2), box.Bottom - (box.Height * ((anchor - 1) / 3) / 2));
        Add("Plain", FormattableString.Invariant($@"{{\an{anchor}\q2\pos({x},{y})\clip({box.Left},{box.Top},{box.Right},{box.Bottom}){Paint(color)}}}{Escape(text, int.MaxValue)}"));
    }

    public void Box(Rectangle box, Color color) => Shape(color, box.Location, new(box.Right, box.Top), new(box.Right, box.Bottom), new(box.Left, box.Bottom));

    public void Shape(Color color, params Point[] corners)
    {
        var points = corners.Select(corner => FormattableString.Invariant($"{corner.X} {corner.Y}")).ToList();
        Add("Plain", $@"{{\pos(0,0){Paint(color)}\p1}}m {points[0]} l {string.Join(' ', points.Skip(1))}");
    }

    public override string ToString()
    {
        var margin = size * 2 / 3;
        return string.Create(CultureInfo.InvariantCulture, $"""
            [Script Info]
            ScriptType: v4.00+
            PlayResX: {width}
            PlayResY: {height}
            WrapStyle: 1
            ScaledBorderAndShadow: yes

            [V4+ Styles]
            Format: Name, Fontname, Fontsize, PrimaryColour, OutlineColour, BackColour, ScaleX, ScaleY, BorderStyle, Outline, Shadow, Alignment, MarginL, MarginR, MarginV, Encoding
            Style: Notice,sans-serif,{size},&H00FFFFFF,&H00000000,&H50000000,100,100,4,1,{size / 4},7,{margin},{margin},{margin},-1
            Style: Plain,sans-serif,{size},&H00FFFFFF,&H00000000,&H00000000,100,100,1,0,0,7,0,0,0,-1

            [Events]
            Format: Layer, Start, End, Style, Text
            {_events}
            """);
    }

    private static string Paint(Color color) => FormattableString.Invariant($@"\1c&H{color.B:X2}{color.G:X2}{color.R:X2}&\1a&H{255 - color.A:X2}&");

    /// <summary>Leaves nothing that ASS takes for markup, and breaks words that no line could hold, such as paths.</summary>
    private static string Escape(string text, int columns)
    {
        var escaped = new StringBuilder();
        var (word, atLineStart) = (0, true);
        foreach (var rune in text[..Math.Min(text.Length, MaxLength)].TrimEnd().ReplaceLineEndings("\n").EnumerateRunes())
        {
            if (rune.Value == '\n' || Rune.IsWhiteSpace(rune) || Rune.IsControl(rune))
            {
                // libass drops ordinary spaces at the start of a line, and gives an empty line half its height.
                escaped.Append(rune.Value == '\n' ? atLineStart ? @"\h\N" : @"\N" : atLineStart ? @"\h" : " ");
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

    private void Add(string style, string text) => _events.Append(CultureInfo.InvariantCulture, $"Dialogue: 0,0:00:00.00,0:00:01.00,{style},{text}\n");
}
