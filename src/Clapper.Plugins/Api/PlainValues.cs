using System.Collections;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Clapper.Plugins;

/// <summary>A URI on its way to an enhancer, which gets it as its language's own URI type.</summary>
internal sealed record ScriptUri(string Text);

/// <summary>
/// The values that every language and the worker protocol share: null, <see cref="bool"/>, <see cref="long"/>,
/// <see cref="double"/>, <see cref="string"/>, a byte array, a <c>List&lt;object?&gt;</c>, a
/// <c>Dictionary&lt;string, object?&gt;</c>, <see cref="ScriptUri"/>, <see cref="Action"/>, and objects of
/// the <see cref="ApiCatalog"/>. Times are seconds, enums are names, and flags are numbers.
/// </summary>
internal static class PlainValues
{
    /// <summary>How deep lists and maps may nest. It is also what stops a value that contains itself.</summary>
    public const int MaxDepth = 64;

    public static ApiException TooDeep() => new(ApiErrorKind.Range, $"the value contains itself, or is nested more than {MaxDepth} deep");

    /// <exception cref="ApiException">The value has no plain form.</exception>
    public static object? From(object? value, int depth = 0) => depth > MaxDepth ? throw TooDeep() : value switch
    {
        null or bool or long or double or string or byte[] or ScriptUri or Action => value,
        int or uint or short or ushort or byte => Convert.ToInt64(value, CultureInfo.InvariantCulture),
        float or ulong or decimal => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        TimeSpan time => time.TotalSeconds,
        DateTimeOffset date => date.ToUnixTimeMilliseconds() / 1000.0,
        Uri uri => uri.IsAbsoluteUri ? uri.AbsoluteUri : uri.OriginalString,
        Enum member => ApiCatalog.IsFlags(member.GetType()) ? Convert.ToInt64(member, CultureInfo.InvariantCulture) : Names.Snake(member.ToString()),
        ReadOnlyMemory<byte> bytes => MemoryMarshal.TryGetArray(bytes, out var segment) && segment.Count == segment.Array!.Length ? segment.Array : bytes.ToArray(),
        Tags tags => tags.ToDictionary(tag => tag.Key, tag => From(tag.Value, depth + 1)),
        IDictionary map => map.Keys.Cast<object>().ToDictionary(key => key.ToString()!, key => From(map[key], depth + 1)),
        _ when ApiCatalog.Find(value.GetType()) is not null => value,
        _ => FromJson(value, depth),
    };

    /// <summary>A word or two for a plain value's type, for error messages.</summary>
    public static string Describe(object? value) => value switch
    {
        null => "nothing",
        bool => "a boolean",
        long or double => "a number",
        string or ScriptUri => "text",
        byte[] => "bytes",
        List<object?> => "a list",
        Dictionary<string, object?> => "a map",
        Action => "a function",
        _ => $"a {ApiCatalog.Find(value.GetType())?.Name ?? value.GetType().Name}",
    };

    // Apart, so that the common cases do not load the JSON library.
    private static object? FromJson(object value, int depth) => value switch
    {
        JsonObject map => map.ToDictionary(pair => pair.Key, pair => From(pair.Value, depth + 1)),
        JsonValue scalar => scalar.GetValueKind() switch
        {
            JsonValueKind.True or JsonValueKind.False => scalar.GetValue<bool>(),
            JsonValueKind.Number when long.TryParse(scalar.ToJsonString(), CultureInfo.InvariantCulture, out var whole) => whole,
            JsonValueKind.Number => double.Parse(scalar.ToJsonString(), CultureInfo.InvariantCulture),
            JsonValueKind.String when scalar.TryGetValue<string>(out var text) => text,
            _ => From(JsonNode.Parse(scalar.ToJsonString()), depth + 1),
        },
        IEnumerable list => list.Cast<object?>().Select(element => From(element, depth + 1)).ToList(),
        _ => throw new ApiException(ApiErrorKind.Type, $"a {value.GetType().Name} cannot be passed to the host"),
    };
}
