using System.Text.Json.Nodes;

namespace Clapper;

/// <summary>JSON values that outlast the process, shared by all of an enhancer's instances. A write is on disk when it returns.</summary>
[ScriptObject]
public interface IEnhancerStore
{
    /// <returns><paramref name="fallback"/> when the key has no value.</returns>
    JsonNode? Get(string key, JsonNode? fallback = null);

    void Set(string key, JsonNode? value);

    /// <returns>Whether the key had a value.</returns>
    bool Delete(string key);

    IReadOnlyList<string> Keys();
}
