using System.Globalization;
using System.Text;

namespace Clapper.Plugins;

/// <summary>Values in the text form of GLib's GVariant, which is how upstream stores them.</summary>
internal static class VariantText
{
    private const string Controls = "\a\b\f\n\r\t\v";
    private const string ControlNames = "abfnrtv";

    public static string Format(object? value) => value switch
    {
        bool flag => flag ? "true" : "false",
        double real => real.ToString("G17", CultureInfo.InvariantCulture).ToLowerInvariant() is var digits && digits.AsSpan().ContainsAny('.', 'e') ? digits : digits + ".0",
        int or uint => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        _ => Quote(value as string ?? ""),
    };

    /// <returns>False when the text is not a valid value of the property.</returns>
    public static bool TryParse(string text, EnhancerProperty property, out object? value)
    {
        object? read = property.Type switch
        {
            EnhancerPropertyType.Bool => text switch { "true" => true, "false" => false, _ => null },
            EnhancerPropertyType.String or EnhancerPropertyType.Enum => text is ['\'' or '"', ..] ? Unquote(text) : text,
            _ => ReadNumber(text),
        };
        return property.TryConvert(read, out value) && read is not null;
    }

    // GLib itself writes a type's name before a number that is not an int32.
    private static double? ReadNumber(string text) => (text.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["uint32" or "int32" or "double", var bare] ? bare : text) switch
    {
        ['0', 'x' or 'X', .. var hex] when uint.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var whole) => whole,
        var digits when double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) => real,
        _ => null,
    };

    private static string Quote(string text)
    {
        var quote = text.Contains('\'') ? '"' : '\'';
        var quoted = new StringBuilder().Append(quote);
        foreach (var c in text)
        {
            _ = c == quote || c == '\\' ? quoted.Append('\\').Append(c)
                : Controls.IndexOf(c) is >= 0 and var index ? quoted.Append('\\').Append(ControlNames[index])
                : char.IsControl(c) ? quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}")
                : quoted.Append(c);
        }

        return quoted.Append(quote).ToString();
    }

    /// <returns>Null when the text is not one quoted string.</returns>
    private static string? Unquote(string text)
    {
        var value = new StringBuilder();
        for (var i = 1; i < text.Length; i++)
        {
            if (text[i] == text[0])
            {
                return i == text.Length - 1 ? value.ToString() : null;
            }

            if (text[i] != '\\' || ++i == text.Length)
            {
                value.Append(text[Math.Min(i, text.Length - 1)]);
            }
            else if (text[i] is 'u' or 'U')
            {
                var length = text[i] == 'u' ? 4 : 8;
                if (i + length >= text.Length
                    || !int.TryParse(text.AsSpan(i + 1, length), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code)
                    || !Rune.IsValid(code))
                {
                    return null;
                }

                value.Append(char.ConvertFromUtf32(code));
                i += length;
            }
            else
            {
                value.Append(ControlNames.IndexOf(text[i]) is >= 0 and var index ? Controls[index] : text[i]);
            }
        }

        return null;
    }
}
