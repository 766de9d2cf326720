using System.Text;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>One object of a <see cref="JsonFile"/>. Every method throws a <see cref="FindingException"/> for a value that makes no sense.</summary>
internal sealed class Fields(JsonFile file, Dictionary<string, object?> map)
{
    public Dictionary<string, object?> Values => map;

    public string File => file.Path;

    public int Line => LineOf("");

    public object? this[string key] => map.GetValueOrDefault(key);

    public int LineOf(string key) => file.LineOf(map, key);

    public bool Has(string key) => map.ContainsKey(key);

    public FindingException Error(string key, string message, string remedy) => file.Error(LineOf(key), message, remedy);

    /// <summary>Refuses any other key, so that a misspelt one does not make a test pass that tests nothing.</summary>
    public Fields Only(params string[] keys) => map.Keys.Except(keys).FirstOrDefault() is { } unknown
        ? throw Error(unknown, $"'{unknown}' means nothing here", Spelling.Suggest(unknown, keys))
        : this;

    /// <summary>Converts as the script API does. An absent value gives the type's default.</summary>
    public T? Get<T>(string key) => Attempt(key, () => this[key] is { } value ? (T)TypedValues.Convert(value, typeof(T), $"'{key}'") : default);

    public T Need<T>(string key) => this[key] is null ? throw Error(key, $"'{key}' is missing", "add it") : Get<T>(key)!;

    public Fields? Map(string key) => this[key] switch
    {
        null => null,
        Dictionary<string, object?> inner => new(file, inner),
        var other => throw Error(key, $"'{key}' must be an object, not {PlainValues.Describe(other)}", "put it in { and }"),
    };

    public List<Fields> Maps(string key) => this[key] switch
    {
        null => [],
        List<object?> list when list.TrueForAll(element => element is Dictionary<string, object?>) => list.ConvertAll(inner => new Fields(file, (Dictionary<string, object?>)inner!)),
        _ => throw Error(key, $"'{key}' must be a list of objects", "write it as [{ … }, { … }]"),
    };

    /// <summary>Bytes that are given as text, as its lines, in base 64, or as a file beside the test file.</summary>
    /// <returns>Null when none of those is there.</returns>
    public byte[]? Content(string textKey) => new[] { textKey, "base64", "file" }.Where(Has).ToList() switch
    {
        [] => null,
        ["base64"] => Attempt("base64", () => Convert.FromBase64String(Need<string>("base64"))),
        ["file"] => Attempt("file", () => System.IO.File.ReadAllBytes(Path.GetFullPath(Need<string>("file"), Path.GetDirectoryName(File)!))),
        [_] => Encoding.UTF8.GetBytes(this[textKey] is List<object?> ? string.Concat(Need<IReadOnlyList<string>>(textKey).Select(line => line + "\n")) : Need<string>(textKey)),
        var several => throw Error(several[1], $"'{several[0]}' and '{several[1]}' are both given", "remove one"),
    };

    /// <summary>Blames a key for a refusal by the script API or the file system.</summary>
    public T Attempt<T>(string key, Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is ApiException or ArgumentException or FormatException or InvalidOperationException || AtomicFile.IsFileError(error))
        {
            throw Error(key, ApiException.From(error).Message.TrimEnd('.'), "correct it");
        }
    }

    public void Attempt(string key, Action use) => Attempt(key, () =>
    {
        use();
        return 0;
    });
}
