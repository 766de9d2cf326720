using System.Globalization;
using System.Text;

namespace Clapper.Stock;

/// <summary>Writes tags as GStreamer serialises a tag list. Pictures are left out.</summary>
internal static class TagText
{
    public static string Of(Tags tags) => string.Join(", ", tags.Select(tag => Field(tag.Key, tag.Value)).OfType<string>().Prepend("taglist")) + ";";

    private static string? Field(string name, IReadOnlyList<object> values)
    {
        var typed = values.Select(value => Typed(name, value)).Where(value => value.Type is not null).ToList();
        var texts = typed.Where(value => value.Type == typed[0].Type).Select(value => value.Text).ToList();
        return texts.Count == 0 || !char.IsAsciiLetter(name[0]) || !name.All(IsPlain)
            ? null
            : $"{name}=({typed[0].Type}){(texts.Count == 1 ? texts[0] : $"{{ {string.Join(", ", texts)} }}")}";
    }

    // A value of the wrong type for a known tag would make GStreamer refuse the whole list.
    private static (string? Type, string Text) Typed(string name, object value) => value switch
    {
        _ when name is TagNames.Date or TagNames.DateTime => DateOnly.TryParse($"{value}".Split('T', ' ')[0], CultureInfo.InvariantCulture, out var date)
            ? (name, date.ToString("O", CultureInfo.InvariantCulture))
            : default,
        string text => ("string", Quote(text)),
        TimeSpan time => ("guint64", FormattableString.Invariant($"{(Int128)time.Ticks * TimeSpan.NanosecondsPerTick}")),
        long whole => (whole is >= 0 and <= uint.MaxValue ? "uint" : "gint64", whole.ToString(CultureInfo.InvariantCulture)),
        double real => ("double", real.ToString(CultureInfo.InvariantCulture)),
        bool flag => ("boolean", flag ? "true" : "false"),
        _ => default,
    };

    private static bool IsPlain(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '+' or '/' or ':' or '.';

    private static string Quote(string text) => text is not ("" or "NULL") && text.All(IsPlain) ? text : $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(Escape))}\"";

    private static string Escape(byte octet) => IsPlain((char)octet) ? $"{(char)octet}" : octet is < 0x20 or >= 0x7F ? "\\" + Convert.ToString(octet, 8).PadLeft(3, '0') : $"\\{(char)octet}";
}
