using System.Globalization;

namespace Clapper.Plugins;

[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The members name types.")]
public enum EnhancerPropertyType
{
    Bool,
    Int,
    UInt,
    Double,
    String,

    /// <summary>One of <see cref="EnhancerProperty.Values"/>, as a string.</summary>
    Enum,
}

/// <summary>A setting that an enhancer declares. Its values are of type bool, int, uint, double or string.</summary>
public sealed class EnhancerProperty : IEnhancerProperty
{
    internal const string Hidden = "(hidden)";

    /// <exception cref="ArgumentException">The declaration makes no sense.</exception>
    internal EnhancerProperty(string name, EnhancerPropertyType type, Dictionary<string, object?> declared)
    {
        Name = name;
        Type = type;
        Nick = declared.GetValueOrDefault("nick") as string;
        Blurb = declared.GetValueOrDefault("blurb") as string;
        Flags = ReadFlags(declared.GetValueOrDefault("flags"));
        Values = type != EnhancerPropertyType.Enum ? []
            : declared.GetValueOrDefault("values") is List<object?> { Count: > 0 } values && values.All(value => value is string) ? [.. values.Cast<string>()]
            : throw new ArgumentException("an enum needs 'values', a list of names");

        (double Least, double Most)? range = type switch
        {
            EnhancerPropertyType.Int => (int.MinValue, int.MaxValue),
            EnhancerPropertyType.UInt => (0, uint.MaxValue),
            EnhancerPropertyType.Double => (double.MinValue, double.MaxValue),
            _ => null,
        };
        if (range is var (least, most))
        {
            Minimum = Math.Max(least, ReadBound(declared, "minimum") ?? least);
            Maximum = Math.Min(most, ReadBound(declared, "maximum") ?? most);
            if (!(Minimum <= Maximum))
            {
                throw new ArgumentException("its minimum is above its maximum");
            }
        }

        // An empty default is what scripts get when they declare none.
        var initial = declared.GetValueOrDefault("default") ?? type switch
        {
            EnhancerPropertyType.Bool => false,
            EnhancerPropertyType.String => null,
            EnhancerPropertyType.Enum => Values[0],
            _ => (object)Math.Clamp(0, Minimum!.Value, Maximum!.Value),
        };
        DefaultValue = TryConvert(initial, out var converted) ? converted : throw new ArgumentException($"its default must be {Expected}");
    }

    public string Name { get; }

    public EnhancerPropertyType Type { get; }

    public EnhancerParamFlags Flags { get; }

    public string? Nick { get; }

    public string? Blurb { get; }

    public object? DefaultValue { get; }

    public double? Minimum { get; }

    public double? Maximum { get; }

    public IReadOnlyList<string> Values { get; }

    internal bool IsSecret => Flags.HasFlag(EnhancerParamFlags.Secret);

    /// <summary>What a valid value is, to follow "must be".</summary>
    internal string Expected => Type switch
    {
        EnhancerPropertyType.Bool => "true or false",
        EnhancerPropertyType.String => "text",
        EnhancerPropertyType.Enum => $"one of {string.Join(", ", Values)}",
        EnhancerPropertyType.Double => (Minimum > double.MinValue, Maximum < double.MaxValue) switch
        {
            (true, true) => FormattableString.Invariant($"a number from {Minimum} to {Maximum}"),
            (true, false) => FormattableString.Invariant($"a number of {Minimum} or more"),
            (false, true) => FormattableString.Invariant($"a number of {Maximum} or less"),
            _ => "a number",
        },
        _ => FormattableString.Invariant($"a whole number from {Minimum} to {Maximum}"),
    };

    /// <summary>Reads a value as a user types it.</summary>
    /// <exception cref="ArgumentException">It is not a valid value. The message says what would be.</exception>
    public object Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Check(Type switch
        {
            EnhancerPropertyType.String => text,
            EnhancerPropertyType.Enum => Values.Contains(text) ? text : Values.FirstOrDefault(value => Names.Match(value, text.Trim())) ?? text,
            EnhancerPropertyType.Bool => text.Trim().ToLowerInvariant() switch
            {
                "true" or "yes" or "on" or "1" => true,
                "false" or "no" or "off" or "0" => false,
                _ => text,
            },
            _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : text,
        })!;
    }

    /// <summary>A value as a user would type it, or a placeholder if the property is secret.</summary>
    public string Format(object? value) => value switch
    {
        null or "" => "",
        _ when IsSecret => Hidden,
        bool flag => flag ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>Gives a number the property's own type, if it fits. Nothing is clamped or rounded.</summary>
    /// <exception cref="ArgumentException">It is not a valid value.</exception>
    internal object? Check(object? value) => TryConvert(value, out var converted)
        ? converted
        : throw new ArgumentException($"'{Name}' must be {Expected}{(IsSecret ? "" : $", not '{Format(value)}'")}");

    internal bool TryConvert(object? value, out object? converted)
    {
        var number = value is int or uint or long or float or double ? Convert.ToDouble(value, CultureInfo.InvariantCulture) : double.NaN;
        var fits = number >= Minimum && number <= Maximum;
        converted = Type switch
        {
            EnhancerPropertyType.Bool => value as bool?,
            EnhancerPropertyType.String => value as string,
            EnhancerPropertyType.Enum when value is string name && Values.Contains(name) => name,
            EnhancerPropertyType.Double when fits => number,
            EnhancerPropertyType.Int when fits && double.IsInteger(number) => (int)number,
            EnhancerPropertyType.UInt when fits && double.IsInteger(number) => (uint)number,
            _ => null,
        };
        return converted is not null || (value is null && Type == EnhancerPropertyType.String);
    }

    private static double? ReadBound(Dictionary<string, object?> declared, string key) => declared.GetValueOrDefault(key) switch
    {
        null => null,
        long whole => whole,
        double real => real,
        _ => throw new ArgumentException($"its {key} must be a number"),
    };

    private static EnhancerParamFlags ReadFlags(object? flags) => flags switch
    {
        null => EnhancerParamFlags.Global | EnhancerParamFlags.Local,
        long bits => (EnhancerParamFlags)bits & Enum.GetValues<EnhancerParamFlags>().Aggregate((all, flag) => all | flag),
        List<object?> list => list.Aggregate(EnhancerParamFlags.None, (all, flag) => all | ReadFlags(flag ?? "")),
        string name when Enum.TryParse<EnhancerParamFlags>(name.Replace("_", "").Replace("-", ""), ignoreCase: true, out var flag) => flag,
        _ => throw new ArgumentException($"the flag '{flags}' is unknown; use global, local, filepath, dirpath or secret"),
    };
}
