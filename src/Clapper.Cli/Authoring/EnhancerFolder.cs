using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>What an author's DIR holds: one enhancer or several, in the folder itself or a level down, as a search path would.</summary>
internal sealed class EnhancerFolder
{
    public const string TestExtension = ".test.json";

    private readonly string? _onlyTests;

    /// <param name="given">A folder, or a file that stands for its folder.</param>
    /// <exception cref="CommandException">It does not exist.</exception>
    public EnhancerFolder(string given)
    {
        var path = given == "" ? "" : System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(given));
        Path = Directory.Exists(path) ? path : File.Exists(path) ? System.IO.Path.GetDirectoryName(path)! : throw new CommandException($"there is no folder '{given}'");
        _onlyTests = path != Path && path.EndsWith(TestExtension, StringComparison.Ordinal) ? path : null;
    }

    public string Path { get; }

    public List<string> Manifests => [.. Folders.SelectMany(Discovery.ManifestsIn)];

    public List<string> TestFiles => _onlyTests is not null ? [_onlyTests]
        : [.. Folders.SelectMany(Discovery.FilesIn).Where(file => file.EndsWith(TestExtension, StringComparison.Ordinal) && System.IO.Path.GetFileName(file)[0] != '.')];

    private IEnumerable<string> Folders => Discovery.SubfoldersOf(Path).Prepend(Path);
}
