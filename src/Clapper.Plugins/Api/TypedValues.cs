using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Clapper.Plugins;

/// <summary>Turns <see cref="PlainValues"/> into the types that C# members declare, or says what was expected.</summary>
internal static class TypedValues
{
    private const double MaxSeconds = 1e11;

    /// <summary>For values that the host itself made, where null is always allowed.</summary>
    public static object? Trusted(object? value, Type type) => value is null ? null : Convert(value, type, "the value");

    /// <param name="subject">What to call the value in an error.</param>
    /// <exception cref="ApiException">The value is null, or of the wrong type or range.</exception>
    public static object Convert(object? value, Type type, string subject)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var number = value switch { long whole => whole, double real => real, _ => (double?)null };
        return value switch
        {
            not null when type.IsInstanceOfType(value) => value,
            _ when type == typeof(string) => (value as ScriptUri)?.Text ?? throw Expected("text"),
            _ when type == typeof(bool) => throw Expected("true or false"),
            _ when type == typeof(double) => number ?? throw Expected("a number"),
            _ when type == typeof(int) => (int)Whole(int.MinValue, int.MaxValue),
            _ when type == typeof(uint) => (uint)Whole(0, uint.MaxValue),
            _ when type == typeof(TimeSpan) => Seconds("a number of seconds"),
            string text when type == typeof(DateTimeOffset) => DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
                ? date
                : throw OutOfRange("a date"),
            _ when type == typeof(DateTimeOffset) => DateTimeOffset.UnixEpoch + TimeSpan.FromSeconds(Math.Max(0, Seconds("a date, or seconds since 1970").TotalSeconds)),
            _ when type == typeof(ReadOnlyMemory<byte>) => new ReadOnlyMemory<byte>(
                value as byte[] ?? Encoding.UTF8.GetBytes(value as string ?? throw Expected("bytes"))),
            _ when type == typeof(MediaStream) => throw Expected("a stream"),
            _ when type == typeof(Action) => throw Expected("a function"),
            ScriptUri uri when type == typeof(Uri) => UriText.ToClr(uri.Text),
            _ when type == typeof(Tags) => ToTags(value as Dictionary<string, object?> ?? throw Expected("a map of tag names to values")),
            _ when type.IsEnum => ToEnum(),
            _ when ApiCatalog.Find(type) is { } api => api.IsRecord && value is Dictionary<string, object?> fields
                ? api.Construct(new([], fields))
                : throw Expected($"a {api.Name}"),
            _ when type == typeof(IReadOnlyDictionary<string, string>) => (value as Dictionary<string, object?> ?? throw Expected("a map of names to text"))
                .ToDictionary(pair => pair.Key, pair => (string)Convert(pair.Value, typeof(string), $"'{pair.Key}' in {subject}")),
            _ when type == typeof(IReadOnlyDictionary<string, object?>) => throw Expected("a map"),
            List<object?> list when type.IsGenericType => ToArray(list, type.GenericTypeArguments[0], subject),
            not null when type.Name == "JsonNode" => ToJson(value, subject)!,
            _ => throw Expected("a value"),
        };

        ApiException Expected(string what) => new(ApiErrorKind.Type, $"{subject} must be {what}, not {PlainValues.Describe(value)}");

        ApiException OutOfRange(string what) =>
            new(ApiErrorKind.Range, string.Create(CultureInfo.InvariantCulture, $"{subject} must be {what}, not {(value is string ? $"'{value}'" : value)}"));

        double Whole(double min, double max) =>
            number is not { } n ? throw Expected("a whole number") : double.IsInteger(n) && n >= min && n <= max ? n : throw OutOfRange("a whole number of 32 bits");

        TimeSpan Seconds(string what) =>
            number is not { } n ? throw Expected(what) : Math.Abs(n) < MaxSeconds ? TimeSpan.FromTicks((long)Math.Round(n * TimeSpan.TicksPerSecond)) : throw OutOfRange(what);

        object ToEnum()
        {
            var members = ApiCatalog.MembersOf(type).ToList();
            var index = members.FindIndex(member => value is string name ? Names.Match(name, member.Key) : member.Value == number);
            var choices = $"one of {string.Join(", ", members.Select(member => member.Key))}";
            return index >= 0 ? Enum.ToObject(type, members[index].Value)
                : value is long flags && ApiCatalog.IsFlags(type) ? Enum.ToObject(type, flags)
                : throw (value is string || number is not null ? OutOfRange(choices) : Expected(choices));
        }
    }

    /// <exception cref="ApiException">The value holds something that JSON cannot.</exception>
    public static JsonNode? ToJson(object? value, string subject) => value switch
    {
        null => null,
        bool flag => flag,

        // Parsed, since only a parsed number can be read as whichever numeric type it fits.
        long or double when value is long || double.IsFinite((double)value) => JsonNode.Parse(System.Convert.ToString(value, CultureInfo.InvariantCulture)!),
        string text => text,
        List<object?> list => new JsonArray([.. list.Select(element => ToJson(element, subject))]),
        Dictionary<string, object?> map => new JsonObject(map.Select(pair => KeyValuePair.Create(pair.Key, ToJson(pair.Value, subject)))),
        _ => throw new ApiException(
            ApiErrorKind.Type,
            $"{subject} must be made of text, finite numbers, booleans, lists and maps, not {(value is double ? "infinity or NaN" : PlainValues.Describe(value))}"),
    };

    private static Array ToArray(List<object?> list, Type elementType, string subject)
    {
        var array = Array.CreateInstance(elementType, list.Count);
        for (var i = 0; i < list.Count; i++)
        {
            ((IList)array)[i] = Convert(list[i], elementType, $"each of {subject}");
        }

        return array;
    }

    private static Tags ToTags(Dictionary<string, object?> map)
    {
        try
        {
            // A null stands for "unknown", so that scripts can pass on the optional fields of a reply as they are.
            return map.SelectMany(pair => (pair.Value as List<object?> ?? [pair.Value]).OfType<object>().Select(value => (pair.Key, value)))
                .Aggregate(Tags.Empty, (tags, tag) => tags.Add(tag.Key, tag.value));
        }
        catch (ArgumentException error)
        {
            throw ApiException.From(error);
        }
    }
}
