using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Clapper.Plugins;

/// <summary>
/// An enhancer's stored values: <c>{"format": 1, "values": {…}}</c> in one file. Every call goes to the file, so
/// that several players, in several processes, lose none of each other's writes.
/// </summary>
internal sealed class EnhancerStore(string path, long maxBytes, Reporter reporter) : IEnhancerStore
{
    private const int Format = 1;
    private static readonly JsonDocumentOptions s_reading = new() { MaxDepth = PlainValues.MaxDepth + 8, AllowDuplicateProperties = false };

    public JsonNode? Get(string key, JsonNode? fallback = null) =>
        Parse(AtomicFile.ReadOrNull(path))?.TryGetPropertyValue(key, out var value) == true ? value?.DeepClone() : fallback;

    public IReadOnlyList<string> Keys() => [.. (Parse(AtomicFile.ReadOrNull(path)) ?? []).Select(pair => pair.Key)];

    public void Set(string key, JsonNode? value)
    {
        ArgumentNullException.ThrowIfNull(key);
        var copy = TypedValues.ToJson(PlainValues.From(value), "the value");
        Change(values =>
        {
            values[key] = copy;
            return true;
        });
    }

    public bool Delete(string key) => File.Exists(path) && Change(values => values.Remove(key));

    private bool Change(Func<JsonObject, bool> change)
    {
        var changed = false;
        AtomicFile.Update(path, content =>
        {
            var values = Parse(content) ?? SetAside();
            changed = change(values);
            var updated = Encoding.UTF8.GetBytes($"{{\"format\":{Format},\"values\":{values.ToJsonString(new() { MaxDepth = s_reading.MaxDepth })}}}\n");
            return !changed ? null
                : updated.Length <= maxBytes || updated.Length <= content?.Length ? updated
                : throw new InvalidOperationException($"the store would be past its limit of {Sizes.Format(maxBytes)}");
        });
        return changed;
    }

    /// <returns>Null when the content is damaged.</returns>
    private JsonObject? Parse(byte[]? content)
    {
        try
        {
            var root = content is null ? null : JsonNode.Parse(TextDetection.ToUtf8(content), documentOptions: s_reading) as JsonObject;
            return content is null ? []
                : root?["format"] is JsonValue format && format.TryGetValue<int>(out var version) && version > Format
                    ? throw new IOException($"{path} was written by a newer version of the player")
                    : root?["values"] as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private JsonObject SetAside()
    {
        var aside = $"{path}.damaged-{DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()}";
        File.Copy(path, aside);
        reporter.Warn($"{path} is damaged. It is kept as {Path.GetFileName(aside)}, and the store starts empty");
        return [];
    }
}
