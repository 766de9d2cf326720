using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DiffPlex.DiffBuilder;
using DiffPlex.DiffBuilder.Model;

namespace Clapper.Cli;

/// <summary>Compares a result with what a test expects: of an object the keys that are named, and of a list every element.</summary>
internal static class Expectation
{
    private const string Pattern = "$matches";
    private const int Width = 110;
    private const int ContextLines = 3;
    private const double Tolerance = 1e-6;

    private static readonly JsonSerializerOptions s_readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <returns>The lines of a diff from the expected to the actual; none when they agree.</returns>
    /// <exception cref="ArgumentException">A pattern is invalid, or too slow.</exception>
    public static List<string> Diff(JsonNode expected, JsonNode actual)
    {
        if (Project(expected, actual) is var seen && JsonNode.DeepEquals(expected, seen))
        {
            return [];
        }

        var lines = InlineDiffBuilder.Diff(Format(expected), Format(seen), ignoreWhiteSpace: false).Lines;
        List<string> diff = ["- expected", "+ actual"];
        for (var i = 0; i < lines.Count; i++)
        {
            if (lines[Math.Max(0, i - ContextLines)..Math.Min(lines.Count, i + ContextLines + 1)].Exists(line => line.Type != ChangeType.Unchanged))
            {
                diff.Add($"{lines[i].Type switch { ChangeType.Deleted => '-', ChangeType.Inserted => '+', _ => ' ' }} {lines[i].Text}");
            }
            else if (diff[^1] != "  …")
            {
                diff.Add("  …");
            }
        }

        return diff;
    }

    /// <summary>As a test file would have it. The outermost level always has a line for each part.</summary>
    public static string Format(JsonNode? node, string indent = "")
    {
        var (open, parts, close) = node switch
        {
            JsonObject map => ("{", map.Select(pair => $"{JsonValue.Create(pair.Key).ToJsonString(s_readable)}: {Format(pair.Value, indent + "  ")}").ToList(), "}"),
            JsonArray list => ("[", [.. list.Select(element => Format(element, indent + "  "))], "]"),
            _ => (node?.ToJsonString(s_readable) ?? "null", [], ""),
        };
        var gap = node is JsonObject && parts.Count > 0 ? " " : "";
        var line = $"{open}{gap}{string.Join(", ", parts)}{gap}{close}";
        return parts.Count == 0 || (indent != "" && line.Length + indent.Length <= Width && !line.Contains('\n') && node is not (JsonArray and [JsonObject, ..]))
            ? line
            : $"{open}\n{string.Concat(parts.Select(part => $"{indent}  {part},\n"))}{indent}{close}";
    }

    /// <summary>A copy without the members that are null or empty.</summary>
    public static JsonNode? Pruned(JsonNode? node) => node switch
    {
        JsonObject map => new JsonObject(
            map.Where(pair => pair.Value is not (null or JsonObject { Count: 0 } or JsonArray { Count: 0 })).Select(pair => KeyValuePair.Create(pair.Key, Pruned(pair.Value)))),
        JsonArray list => new JsonArray([.. list.Select(Pruned)]),
        _ => node?.DeepClone(),
    };

    /// <summary>The actual value cut down to the shape of the expected one, and equal to it wherever they agree.</summary>
    private static JsonNode? Project(JsonNode? expected, JsonNode? actual) => (expected, actual) switch
    {
        // A tag is a list, and mostly has one value.
        (not JsonArray, JsonArray and [var only]) => Project(expected, only),
        (JsonArray and [var only], not (JsonArray or null)) => new JsonArray(Project(only, actual)),
        (JsonObject { Count: 0 }, JsonArray { Count: 0 }) => expected.DeepClone(),
        (JsonObject { Count: 1 } map, _) when map[Pattern] is { } pattern => actual is not null && Matches(actual.ToString(), pattern.ToString()) ? expected.DeepClone() : Pruned(actual),
        (JsonObject { Count: > 0 } map, JsonObject given) => new JsonObject(map.Select(pair => KeyValuePair.Create(pair.Key, Project(pair.Value, given[pair.Key])))),
        (JsonArray list, JsonArray given) when list.Count == given.Count => new JsonArray([.. list.Zip(given, Project)]),
        (JsonArray list, JsonArray given) => new JsonArray([.. given.Select((element, index) => Counterpart(list, element, index))]),
        (JsonValue one, JsonValue other) when one.TryGetValue<double>(out var a) && other.TryGetValue<double>(out var b) && Math.Abs(a - b) <= Tolerance => one.DeepClone(),
        _ => Pruned(actual),
    };

    private static bool Matches(string text, string pattern)
    {
        try
        {
            return Regex.IsMatch(text, pattern, RegexOptions.None, TimeSpan.FromSeconds(2));
        }
        catch (RegexMatchTimeoutException error)
        {
            throw new ArgumentException($"the pattern '{pattern}' takes too long to match", error);
        }
    }

    /// <summary>In lists of different lengths, an element that is expected anywhere shows as it is expected, so that only the odd ones differ.</summary>
    private static JsonNode? Counterpart(JsonArray expected, JsonNode? element, int index) =>
        expected.Skip(index).Concat(expected.Take(index)).FirstOrDefault(one => JsonNode.DeepEquals(one, Project(one, element)))?.DeepClone() ?? Pruned(element);
}
