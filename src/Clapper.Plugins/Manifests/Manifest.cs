namespace Clapper.Plugins;

/// <summary>A manifest could not be read. The message starts with its path and, where there is one, the line.</summary>
internal sealed class ManifestException(string path, int? line, string cause) : Exception($"{path}{(line is null ? "" : $":{line}")}: {cause}")
{
    public int? Line => line;

    public string Cause => cause;

    /// <summary>The module that the file names, if it got that far.</summary>
    public string? Module { get; init; }
}

/// <summary>The <c>[Plugin]</c> group of one <c>.plugin</c> file.</summary>
internal sealed class Manifest
{
    private readonly Dictionary<string, KeyFile.Entry> _keys;
    private readonly IReadOnlyList<string> _languages;

    /// <param name="languages">The user's, best first.</param>
    /// <exception cref="ManifestException">The content is not a valid manifest.</exception>
    public Manifest(string path, ReadOnlySpan<byte> content, IReadOnlyList<string> languages)
    {
        Path = path;
        Checksum = FileStamps.Hash(content);
        _languages = languages;
        var file = new KeyFile(content);
        _keys = file.Group("Plugin");
        if (file.Errors is [var (line, cause), ..])
        {
            throw ErrorAt(line, cause);
        }

        if (!file.HasGroup("Plugin"))
        {
            throw ErrorAt(null, "there is no [Plugin] group");
        }

        Module = Required("Module", Text("Module"));
        Name = Required("Name", Localized("Name"));
        if (Module is "." or ".." || Module.Any(c => c is '/' or '\\' or '[' or ']' || char.IsControl(c)))
        {
            throw Error("Module", "Module is the code file's name without its extension, and cannot hold slashes or brackets");
        }

        if (Text("Encoding") is { } encoding && !encoding.Equals("UTF-8", StringComparison.OrdinalIgnoreCase))
        {
            throw Error("Encoding", $"the Encoding '{encoding}' is not supported; save the file as UTF-8 and remove this key");
        }

        if (_keys.ContainsKey("Embedded"))
        {
            throw Error("Embedded", "Embedded is for plugins inside a GResource, not for files");
        }

        Isolated = Choice("X-Isolation", "process", "none") is { } isolation ? isolation == "process" : null;
    }

    public string Path { get; }

    public string Folder => System.IO.Path.GetDirectoryName(Path)!;

    /// <summary>Of the file's content, to tell whether it has been edited.</summary>
    public ulong Checksum { get; }

    public string Module { get; }

    public string Name { get; }

    /// <summary>In lower case; <c>dotnet</c> when the key is absent.</summary>
    public string Loader => Text("Loader") is { Length: > 0 } loader ? loader.ToLowerInvariant() : "dotnet";

    public string? Description => Localized("Description");

    public string? Version => Text("Version");

    public IReadOnlyList<string> Depends => List("Depends");

    /// <summary>Enhancers are tried in the ordinal order of this: by name, and the stock ones last.</summary>
    public string Rank => field ??= $"{(System.IO.Path.GetDirectoryName(Folder) == EnhancerHostOptions.StockFolder ? '1' : '0')}{Name.ToLowerInvariant()}\0{Module}";

    /// <summary>Null leaves the choice to the runtime.</summary>
    public bool? Isolated { get; }

    public IEnumerable<string> ExtraKeys => _keys.Keys.Where(key => key.StartsWith("X-", StringComparison.Ordinal));

    /// <summary>The user's languages as GLib orders them, each from its fullest spelling to its barest.</summary>
    public static IReadOnlyList<string> UserLanguages(Func<string, string?> environment)
    {
        string[] variables = ["LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"];
        List<string> languages = [];
        foreach (var locale in variables.Select(environment).FirstOrDefault(value => !string.IsNullOrEmpty(value))?.Split(':') ?? [])
        {
            var modifier = locale.IndexOf('@') is >= 0 and var at ? locale[at..] : "";
            var regional = locale.Split('.', '@')[0];
            var language = regional.Split('_')[0];
            languages.AddRange([locale, regional + modifier, language + modifier, regional, language]);
        }

        return [.. languages.Distinct()];
    }

    public string? Text(string key) => _keys.GetValueOrDefault(key)?.Text;

    public IReadOnlyList<string> List(string key) => [.. (_keys.GetValueOrDefault(key)?.List ?? []).Where(element => element != "")];

    public string? Localized(string key) =>
        _languages.Select(language => Text($"{key}[{language}]")).FirstOrDefault(text => text is not null) ?? Text(key);

    /// <param name="key">With or without its <c>X-</c>.</param>
    public string? Extra(string key) => Text(key.StartsWith("X-", StringComparison.Ordinal) ? key : "X-" + key);

    public string[] ExtraList(string key) => Extra(key)?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>The value of a key that takes one of a few words, in lower case.</summary>
    /// <exception cref="ManifestException">It is another word.</exception>
    public string? Choice(string key, params string[] choices) => Text(key)?.ToLowerInvariant() switch
    {
        null or "" => null,
        var word when choices.Contains(word) => word,
        _ => throw Error(key, $"{key} must be {string.Join(" or ", choices)}, not '{Text(key)}'"),
    };

    /// <summary>An error on the line of a key.</summary>
    public ManifestException Error(string key, string cause) => ErrorAt(LineOf(key), cause);

    public int? LineOf(string key) => _keys.GetValueOrDefault(key)?.Line;

    private ManifestException ErrorAt(int? line, string cause) => new(Path, line, cause) { Module = Text("Module") };

    private string Required(string key, string? value) => !string.IsNullOrEmpty(value) ? value : throw Error(key, _keys.GetValueOrDefault(key) switch
    {
        { Raw: null } => $"the value of {key} is not valid UTF-8; save the file as UTF-8",
        not null => $"{key} is empty",
        null when _keys.Keys.FirstOrDefault(other => other.Equals(key, StringComparison.OrdinalIgnoreCase)) is { } other =>
            $"the key {key} is missing; keys are case-sensitive, so '{other}' does not count",
        null => $"the key {key} is missing",
    });
}
