using System.Text.RegularExpressions;

namespace Clapper.Playback.Subtitling;

/// <summary>One line of text, or one screenful of bitmaps. Cues are compared by identity.</summary>
/// <param name="end">Null for one that lasts until the next.</param>
/// <param name="dialogue">An ASS event from its layer on: layer, style, name, three margins, effect and text.</param>
internal sealed partial class SubtitleCue(TimeSpan start, TimeSpan? end, string? dialogue, IReadOnlyList<SubtitleBitmap> bitmaps)
{
    private const int EffectField = 6;
    private const int TextField = 7;

    public TimeSpan Start => start;

    public TimeSpan? End => end;

    public string? Dialogue => dialogue;

    public IReadOnlyList<SubtitleBitmap> Bitmaps => bitmaps;

    /// <summary>Whether it may look different from one frame to the next.</summary>
    public bool IsAnimated => dialogue is not null && (Field(EffectField).Length > 0 || Animation().IsMatch(dialogue));

    /// <summary>The words, without markup or drawings.</summary>
    public string Text => Markup().Replace(Field(TextField), found => found.Value switch
    {
        @"\N" => "\n",
        @"\n" or @"\h" => " ",
        @"\{" or @"\}" => found.Value[1..],
        _ => "",
    }).Trim();

    /// <param name="line">As FFmpeg gives it, with a serial number first that may differ each time the line is read.</param>
    public static SubtitleCue OfText(TimeSpan start, TimeSpan? end, string line) =>
        new(start, end, line[(line.IndexOf(',', StringComparison.Ordinal) + 1)..], []);

    [GeneratedRegex(@"\\(t\s*\(|move|fad|[kK])")]
    private static partial Regex Animation();

    // An escape, a drawing with the block that starts it, a block, or the joiner that keeps a backslash plain.
    [GeneratedRegex(@"\\[Nnh{}]|\{[^{}]*\\p[1-9][^{}]*\}[^{]*|\{[^{}]*\}|\u2060", RegexOptions.NonBacktracking)]
    private static partial Regex Markup();

    private string Field(int index) => dialogue?.Split(',', TextField + 1).ElementAtOrDefault(index) ?? "";
}
