using System.Runtime.InteropServices;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>The user's own folder of enhancers, held by one process at a time. An enhancer comes and goes by one rename.</summary>
internal sealed class UserEnhancers : IDisposable
{
    private readonly EnhancerHostOptions _options;
    private readonly Discovery _discovery;
    private readonly FileStream _lock;

    // On the same file system, and a level too deep for a player to find what is in it.
    private readonly string _scratch;

    public UserEnhancers(EnhancerHostOptions options)
    {
        (_options, _discovery, _scratch) = (options, new(options), Path.Join(options.UserFolder, ".installing"));
        AtomicFile.CreateFolder(options.DataFolder);
        _lock = AtomicFile.Lock(options.UserFolder + ".lock");

        // A process that was killed may have left it.
        Delete(_scratch);
    }

    private string Root => _options.UserFolder;

    /// <summary>A place to unpack to, which goes when this is disposed.</summary>
    public string NewScratch() => Directory.CreateDirectory(Path.Join(_scratch, Path.GetRandomFileName())).FullName;

    /// <summary>Where a folder with these manifests belongs: in place of their earlier version, or else under the first's name.</summary>
    /// <exception cref="CommandException">Something else would be lost, or would hide them.</exception>
    public string PlaceFor(IReadOnlyList<Manifest> manifests)
    {
        var (modules, installed) = (manifests.Select(manifest => manifest.Module).ToList(), List());
        var earlier = installed.FindAll(file => modules.Contains(file.Module));
        var place = earlier.Count > 0 ? earlier[0].Folder : Path.Join(Root, modules[0]);
        if (earlier.Find(file => file.Folder == Root || file.Folder != place) is { } apart)
        {
            throw new CommandException($"{apart.Module} is installed already as {apart.Path}; run `enhancers remove {apart.Module}` first");
        }

        if (installed.Find(file => file.Folder == place && !modules.Contains(file.Module)) is { } neighbour)
        {
            throw new CommandException($"{place} also holds {neighbour.Module}, which would be lost; remove or move that first");
        }

        SpareCheckout(place);
        return earlier.Count == 0 && (place == _scratch || File.Exists(place) || (Directory.Exists(place) && Directory.EnumerateFileSystemEntries(place).Any()))
            ? throw new CommandException($"{place} is in the way, and is no enhancer; move it first")
            : place;
    }

    /// <param name="unpacked">Inside a scratch folder.</param>
    public void Put(string unpacked, string place)
    {
        const int CurrentFolder = -100, Exchange = 2;
        if (!Path.Exists(place))
        {
            Directory.Move(unpacked, place);
        }
        else if (!OperatingSystem.IsLinux() || Rename(CurrentFolder, Terminated(unpacked), CurrentFolder, Terminated(place), Exchange) != 0)
        {
            // Not every file system can swap two names. There the enhancer is gone for an instant.
            var aside = Path.Join(NewScratch(), "old");
            Directory.Move(place, aside);
            try
            {
                Directory.Move(unpacked, place);
            }
            catch (IOException)
            {
                Directory.Move(aside, place);
                throw;
            }
        }

        static byte[] Terminated(string path) => System.Text.Encoding.UTF8.GetBytes(path + '\0');
    }

    /// <summary>Removes an enhancer's folder or, where it shares one, its manifest and its code. Of a link, only the link goes.</summary>
    /// <returns>The paths; none if it is not here.</returns>
    /// <exception cref="CommandException">It cannot be told from its neighbours, or is a checkout.</exception>
    public List<string> Remove(string module)
    {
        var installed = List();
        List<string> removed = [];
        foreach (var file in installed.Where(file => file.Module == module && File.Exists(file.Path)))
        {
            var neighbours = installed.FindAll(other => other.Folder == file.Folder && other.Module != module);
            var isLink = file.Folder != Root && new DirectoryInfo(file.Folder).LinkTarget is not null;
            string[] paths = file.Folder != Root && neighbours.Count == 0 ? [file.Folder]
                : isLink ? throw new CommandException($"{file.Folder} is a link to a folder with other enhancers too; `enhancers disable` turns {module} off")
                : [file.Path, .. CodeOf(file).Except(neighbours.SelectMany(CodeOf))];
            Array.ForEach(paths, SpareCheckout);
            foreach (var path in paths)
            {
                Directory.Move(path, Path.Join(NewScratch(), "old"));
                removed.Add(path);
            }
        }

        return removed;
    }

    public void Dispose()
    {
        Delete(_scratch);
        _lock.Dispose();
    }

    // Installing never makes one, and it may hold work that is nowhere else.
    private static void SpareCheckout(string folder)
    {
        if (Path.Exists(Path.Join(folder, ".git")) && new DirectoryInfo(folder).LinkTarget is null)
        {
            throw new CommandException($"{folder} is a git checkout, whose history would be lost; move or delete it yourself");
        }
    }

    private static void Delete(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    [DllImport("libc", EntryPoint = "renameat2")]
    private static extern int Rename(int fromFolder, byte[] from, int toFolder, byte[] to, int flags);

    private IEnumerable<string> CodeOf(Installed file) => _options.Runtimes.Where(runtime => runtime.Loaders.Contains(file.Manifest?.Loader))
        .SelectMany(runtime => Launcher.Candidates(file.Manifest!, runtime)).Where(File.Exists)
        .Select(path => Path.GetDirectoryName(path) is { } folder && folder != file.Folder ? folder : path);

    // Broken manifests count too: those are the ones that a user most wants gone.
    private List<Installed> List() => [.. Discovery.SubfoldersOf(Root).Prepend(Root).SelectMany(Discovery.ManifestsIn).Select(path =>
    {
        try
        {
            var manifest = _discovery.Read(path);
            return new Installed(path, manifest.Module, manifest);
        }
        catch (ManifestException error)
        {
            return new(path, new RejectedEnhancer(path, EnhancerStatus.Broken, error.Message, null, error.Module).ModuleName, null);
        }
    })];

    private sealed record Installed(string Path, string Module, Manifest? Manifest)
    {
        public string Folder => System.IO.Path.GetDirectoryName(Path)!;
    }
}
