using System.Text.RegularExpressions;
using Clapper.Plugins;

namespace Clapper.Cli;

internal enum ScaffoldLanguage
{
    Js,
    Python,
    CSharp,
}

internal enum ScaffoldKind
{
    Extractable,
    Playlistable,
    Reactable,
}

/// <summary>A new enhancer, made from the Templates folder, in which the word "scaffold" stands for its name.</summary>
internal sealed class Scaffold
{
    private readonly ScaffoldLanguage _language;
    private readonly ScaffoldKind _kind;
    private readonly string _name;

    /// <exception cref="UsageException">No module can be named after the folder.</exception>
    public Scaffold(string folder, ScaffoldLanguage language, ScaffoldKind kind)
    {
        (_language, _kind) = (language, kind);
        Folder = folder == "" ? "" : Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        _name = Path.GetFileName(Folder).Trim();
        Module = Regex.Replace(_name, @"[^\p{L}\p{Nd}_-]+", "-").Trim('-');
        if (!Module.Any(char.IsLetterOrDigit) || _name.Any(char.IsControl))
        {
            throw new UsageException($"'{folder}' cannot name an enhancer: use letters, digits, dashes and underscores");
        }

        // The script's folder comes first on Python's path.
        if (language == ScaffoldLanguage.Python && Module is "clapper" or "gi" or "urllib" or "json" or "re" or "os" or "io" or "collections")
        {
            throw new UsageException($"a Python enhancer called '{Module}' would hide the module of that name; choose another");
        }
    }

    public string Folder { get; }

    public string Module { get; }

    /// <summary>The name as a URI scheme can spell it, and none that the player serves itself.</summary>
    public string Scheme => Regex.Replace(Module.ToLowerInvariant(), "[^a-z0-9]+", "-").Trim('-') is var plain
        && plain is [>= 'a' and <= 'z', _, ..] and not ("file" or "data") && !UriText.Parse(plain + "://").IsNetwork ? plain : ("my-" + plain).TrimEnd('-');

    public string CodeFile => Module + Extension;

    public string TestFile => Module + EnhancerFolder.TestExtension;

    private string Kind => $"{_kind}".ToLowerInvariant();

    private string Extension => _language switch { ScaffoldLanguage.Js => ".js", ScaffoldLanguage.Python => ".py", _ => ".cs" };

    private string ClassName => string.Concat(Module.Split('-', '_').Where(word => word != "").Select(word => char.ToUpperInvariant(word[0]) + word[1..])) is var joined
        && char.IsLetter(joined[0]) ? joined + "Enhancer" : "Enhancer" + joined;

    /// <exception cref="CommandException">The folder is in use. Nothing has been written.</exception>
    public void Write()
    {
        if (File.Exists(Folder) || (Directory.Exists(Folder) && Directory.EnumerateFileSystemEntries(Folder).Any(path => Path.GetFileName(path) != ".git")))
        {
            throw new CommandException($"{Finding.Shown(Folder)} exists already, and is left as it is; choose another name");
        }

        Directory.CreateDirectory(Folder);
        File.WriteAllLines(Path.Join(Folder, Module + Discovery.Extension), ManifestLines());
        Copy(Kind + Extension, CodeFile);
        Copy(Kind + EnhancerFolder.TestExtension, TestFile);
        if (_language != ScaffoldLanguage.Python)
        {
            Copy(_language == ScaffoldLanguage.Js ? "jsconfig.template" : "csproj.template", _language == ScaffoldLanguage.Js ? "jsconfig.json" : Module + ".csproj");
        }

        EditorFiles.Write(Folder, _language switch { ScaffoldLanguage.Js => [EditorFiles.TypeScript], ScaffoldLanguage.Python => [EditorFiles.Python], _ => EditorFiles.CSharp });
    }

    private string[] ManifestLines() =>
    [
        "[Plugin]",
        $"Module={Module}",
        $"Name={_name.Replace(@"\", @"\\")}",
        "Version=0.1",
        $"Loader={$"{_language}".ToLowerInvariant()}",
        .. _kind switch
        {
            ScaffoldKind.Extractable => (string[])[$"Description=Plays {Scheme}:// links", "# For a web site, list http;https here and its names in X-Hosts.", $"X-Schemes={Scheme}"],
            ScaffoldKind.Playlistable => ["Description=Reads lists of titles and addresses", "# For a format with no signature, use X-Extensions.", $"X-Data-Prefix=#{Scheme}"],
            _ => ["Description=Names each item, and skips ahead on a key"],
        },
    ];

    private void Copy(string template, string name)
    {
        using var reader = new StreamReader(typeof(Scaffold).Assembly.GetManifestResourceStream(template)!);
        File.WriteAllText(Path.Join(Folder, name), Regex.Replace(reader.ReadToEnd(), $"Scaffold{_kind}|scaffold", word => word.Value == "scaffold" ? Scheme : ClassName));
    }
}
