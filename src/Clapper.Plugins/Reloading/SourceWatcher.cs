using System.Collections.Concurrent;

namespace Clapper.Plugins;

/// <summary>
/// Says when something has happened that may matter to an enhancer. It watches folders, never files, since editors
/// replace files; and it follows symbolic links itself, since the system's watches do not.
/// </summary>
internal sealed class SourceWatcher(IReadOnlyList<string> searchFolders, SharedServices services, Action changed) : IDisposable
{
    private readonly ConcurrentDictionary<string, Watch> _watches = [];
    private readonly HashSet<string> _codeExtensions =
        [Discovery.Extension, .. services.Options.Runtimes.SelectMany(runtime => runtime.CodeFiles("a")).Select(file => Path.GetExtension(file))];

    // The tracked files, the search folders and every folder above them. Replaced whole: watchers' threads read it.
    private volatile HashSet<string> _paths = [];
    private bool _warned;

    /// <summary>Brings the watches in line with the folders and links as they are now. One thread calls it at a time.</summary>
    public void Update(IEnumerable<string> files)
    {
        List<string> folders = [.. searchFolders, .. searchFolders.SelectMany(Discovery.SubfoldersOf)];
        List<string> targets = [.. files, .. folders.SelectMany(Discovery.ManifestsIn)];
        var trees = Outermost(folders.Select(Links.Resolve).Where(Directory.Exists));

        // A search folder, or one that a link leads to, can itself be made, replaced or relinked, which only its parent shows.
        List<string> places = [.. searchFolders, .. trees, .. targets, .. targets.Select(Links.Resolve)];
        var wanted = trees.ToDictionary(folder => folder, _ => true);
        foreach (var folder in places.Select(Path.GetDirectoryName).OfType<string>().Distinct().Select(NearestFolder))
        {
            if (!trees.Exists(tree => folder == tree || Links.IsInside(folder, tree)))
            {
                wanted[folder] = false;
            }
        }

        HashSet<string> paths = [];
        foreach (var place in places.Concat(folders).SelectMany(place => new[] { place, Links.Resolve(place), Unfollowed(place) }))
        {
            for (var path = place; path is not null && paths.Add(path);)
            {
                path = Path.GetDirectoryName(path);
            }
        }

        _paths = paths;
        foreach (var (folder, watch) in _watches)
        {
            if (watch.Lost || !wanted.TryGetValue(folder, out var recursive) || recursive != watch.Recursive)
            {
                watch.Watcher?.Dispose();
                _watches.TryRemove(folder, out _);
            }
        }

        foreach (var (folder, recursive) in wanted.Where(folder => !_watches.ContainsKey(folder.Key)))
        {
            Start(folder, recursive);
        }
    }

    public void Dispose()
    {
        foreach (var watch in _watches.Values)
        {
            watch.Watcher?.Dispose();
        }
    }

    /// <summary>The path as a watcher of its folder reports it: links above it are followed, and it is not.</summary>
    private static string Unfollowed(string path) =>
        Path.GetDirectoryName(path) is { } folder ? Path.Join(Links.Resolve(folder), Path.GetFileName(path)) : path;

    private static string NearestFolder(string path) => Directory.Exists(path) ? Links.Resolve(path) : NearestFolder(Path.GetDirectoryName(path)!);

    private static List<string> Outermost(IEnumerable<string> folders)
    {
        List<string> outermost = [];
        foreach (var folder in folders.Distinct().OrderBy(folder => folder.Length))
        {
            if (!outermost.Exists(outer => Links.IsInside(folder, outer)))
            {
                outermost.Add(folder);
            }
        }

        return outermost;
    }

    private void Start(string folder, bool recursive)
    {
        var watch = new Watch(recursive);
        try
        {
            watch.Watcher = FolderWatcher.Start(folder, recursive, path => OnEvent(path, recursive));
            _watches[folder] = watch;
        }
        catch (IOException error)
        {
            if (Directory.Exists(folder) && !_warned)
            {
                _warned = true;
                services.Reporter.Warn($"{folder} cannot be watched, so edits there are not seen: {error.Message}");
            }
        }
    }

    // Swap files, and the logs and data that scripts keep beside themselves, must not keep the reloader busy.
    private void OnEvent(string? path, bool inTree)
    {
        if (path is null || _paths.Contains(path) || (inTree && (_codeExtensions.Contains(Path.GetExtension(path)) || Directory.Exists(path))))
        {
            // A watch dies with its folder, and does not pass to another of the same name.
            _watches.GetValueOrDefault(path ?? "")?.Lost = true;
            changed();
        }
    }

    private sealed class Watch(bool recursive)
    {
        public bool Recursive => recursive;

        public IDisposable? Watcher { get; set; }

        public bool Lost { get; set; }
    }
}
