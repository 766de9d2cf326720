using Clapper.Plugins.CSharp;

namespace Clapper.Plugins.Tests.Support;

public enum Language
{
    JavaScript,
    IronPython,
    CPython,
    CSharp,
    Assembly,
}

/// <summary>A user's folders, with enhancers to be put in them. They go when it is disposed.</summary>
internal sealed class Home : IDisposable
{
    public Home() => Variables = new()
    {
        ["HOME"] = Root,
        ["PATH"] = Environment.GetEnvironmentVariable("PATH"),
        ["CLAPPER_ENHANCERS_EXTRA_PATH"] = Directory.CreateDirectory(Enhancers).FullName,

        // The stock enhancers are left out until a test asks for them.
        ["CLAPPER_ENHANCERS_PATH"] = Path.Join(Root, ".local/share/clapper-net/enhancers"),

        // Debian's, which has its packages.
        ["CLAPPER_PYTHON"] = "/usr/bin/python3",
    };

    public string Root { get; } = Directory.CreateTempSubdirectory("clapper-home-").FullName;

    public string Enhancers => Path.Join(Root, "enhancers");

    public Dictionary<string, string?> Variables { get; }

    public string KeyFile => Path.Join(Root, ".config/clapper-0.0/enhancers/keyfile");

    public string Cache => Path.Join(Root, ".cache/clapper-net");

    public static string ExtensionOf(Language language) => language switch
    {
        Language.JavaScript => ".js",
        Language.IronPython or Language.CPython => ".py",
        _ => ".cs",
    };

    /// <summary>The text of a fixture, which has a file for each language.</summary>
    public static string Source(Language language, string fixture) => File.ReadAllText(Checkout.Fixture($"{fixture}/{fixture}{ExtensionOf(language)}"));

    public static string Manifest(Language language, string module, params string[] keys) => string.Join('\n', [
        "[Plugin]", $"Module={module}", $"Name={module}",
        language switch
        {
            Language.JavaScript => "Loader=js",
            Language.IronPython => "Loader=python\nX-Python=ironpython",
            Language.CPython => "Loader=python\nX-Python=cpython",
            Language.CSharp => "Loader=csharp",
            _ => "",
        },
        .. keys, "",
    ]);

    /// <summary>Compiles C# as an author would have done beforehand.</summary>
    public static (byte[] Image, byte[] Symbols) Compile(string file) =>
        ScriptCompiler.Compile(new(Path.GetFileNameWithoutExtension(file), Path.GetDirectoryName(file)!, file, [], null, new()), new NoHost()) is var script ? (script.Image, script.Symbols) : default;

    public void AddStock() => Variables["CLAPPER_ENHANCERS_PATH"] = Path.Join(Checkout.PlayerFolder, "enhancers");

    /// <summary>Replaces a file at one stroke, making its folder if need be.</summary>
    /// <param name="name">Relative to the home.</param>
    public string Write(string name, byte[] content)
    {
        var path = Path.Combine(Root, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path + ".tmp", content);
        File.Move(path + ".tmp", path, overwrite: true);
        return path;
    }

    public string Write(string name, string content) => Write(name, System.Text.Encoding.UTF8.GetBytes(content));

    /// <summary>Puts a fixture in a folder of its own, as the module of that name.</summary>
    public string Install(Language language, string fixture, params string[] keys) => Add(language, fixture, Source(language, fixture), keys);

    /// <returns>The source file.</returns>
    public string Add(Language language, string module, string source, params string[] keys)
    {
        var path = Save(language, module, source);
        Write($"enhancers/{module}/{module}.plugin", Manifest(language, module, keys));
        return path;
    }

    public string Save(Language language, string module, string source)
    {
        var path = Write($"enhancers/{module}/{module}{ExtensionOf(language)}", source);
        if (language == Language.Assembly)
        {
            var (image, symbols) = Compile(path);
            Write(Path.ChangeExtension(path, ".pdb"), symbols);
            Write(Path.ChangeExtension(path, ".dll"), image);
        }

        return path;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private sealed class NoHost : IModuleHost
    {
        public IEnhancerContext Context => throw new NotSupportedException();

        public void Track(string path)
        {
        }

        public void Print(string line) => throw new NotSupportedException();

        public void Uncaught(int instance, ScriptException error) => throw error;

        public void Died(ScriptException cause) => throw cause;
    }
}
