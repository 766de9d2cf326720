using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>A <c>.test.json</c> file: the tests of one enhancer, whose manifest is beside it.</summary>
internal sealed class TestFile
{
    private readonly Fields _root;

    /// <exception cref="FindingException">It is malformed.</exception>
    public TestFile(string path)
    {
        Path = path;
        var folder = FileUri.FromPath(Folder);
        _root = new JsonFile(path, text => text.Replace("$DIR", folder)).Root.Only("module", "tests");
        Tests = _root.Maps("tests") is { Count: > 0 } tests ? tests.ConvertAll(test => new TestCase(test)) : throw _root.Error("tests", "it has no tests", "add one to 'tests'");
        if (Tests.GroupBy(test => test.Name).FirstOrDefault(named => named.Count() > 1)?.Last() is { } twin)
        {
            throw twin.Fields.Error("name", $"two tests are called '{twin.Name}'", "rename one");
        }
    }

    public string Path { get; }

    public List<TestCase> Tests { get; }

    /// <summary>The path without <c>.test.json</c>.</summary>
    public string Stem => Path[..^EnhancerFolder.TestExtension.Length];

    private string Folder => System.IO.Path.GetDirectoryName(Path)!;

    /// <summary>The module that it names, or else the one that it is named after, or else the only one.</summary>
    /// <exception cref="FindingException">There is no such manifest.</exception>
    /// <exception cref="ManifestException">A manifest of the folder is broken.</exception>
    public Manifest FindManifest(Discovery discovery)
    {
        var manifests = Discovery.ManifestsIn(Folder).Select(discovery.Read).ToList();
        var (named, modules) = (_root.Get<string>("module"), manifests.ConvertAll(manifest => manifest.Module));
        return manifests.Find(manifest => manifest.Module == (named ?? System.IO.Path.GetFileName(Stem)))
            ?? (named is null && manifests is [var only] ? only
                : throw (manifests.Count == 0 ? _root.Error("", "there is no manifest beside it", "put it in the enhancer's folder")
                    : named is null ? _root.Error("", "its folder has several enhancers", $"add 'module', with one of: {string.Join(", ", modules)}")
                    : _root.Error("module", $"no manifest beside it has the module '{named}'", Spelling.Suggest(named, modules))));
    }
}
