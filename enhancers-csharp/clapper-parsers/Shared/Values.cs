using System.Globalization;

namespace Clapper.Stock;

/// <summary>Reads the optional details of an entry. What makes no sense is left out, and costs the entry nothing.</summary>
internal static class Values
{
    private const double MaxSeconds = 1e9;

    /// <summary>Adds a tag, unless the value is absent or blank.</summary>
    public static Tags With(this Tags tags, string name, object? value) =>
        value is null || (value is string text && string.IsNullOrWhiteSpace(text)) ? tags : tags.Add(name, (value as string)?.Trim() ?? value);

    public static uint? Whole(string? text) => uint.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>Seconds, or <c>[h:]m:s</c>, with a decimal point or comma.</summary>
    public static TimeSpan? Time(ReadOnlySpan<char> text)
    {
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
        {
            return whole < MaxSeconds ? TimeSpan.FromSeconds(whole) : null;
        }

        var seconds = 0.0;
        foreach (var part in text.ToString().Replace(',', '.').Split(':'))
        {
            seconds = double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= 0 ? (seconds * 60) + number : double.NaN;
        }

        return seconds < MaxSeconds ? TimeSpan.FromSeconds(seconds) : null;
    }

    /// <summary>Zero and -1 both stand for a length that is not known.</summary>
    public static TimeSpan? Length(ReadOnlySpan<char> text) => Time(text) is { Ticks: > 0 } length ? length : null;

    public static string Unquoted(string text) => text is ['"', .. var inner, '"'] ? inner : text;
}
