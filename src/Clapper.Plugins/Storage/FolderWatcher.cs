namespace Clapper.Plugins;

internal static class FolderWatcher
{
    /// <param name="changed">Called on a thread of the watcher's with each path that changed, or with null when events were lost.</param>
    /// <exception cref="IOException">The folder has gone, or the system allows no more watches.</exception>
    public static IDisposable Start(string folder, bool recursive, Action<string?> changed)
    {
        if (recursive && OperatingSystem.IsLinux())
        {
            return new TreeWatcher(Path.TrimEndingDirectorySeparator(folder), changed);
        }

        var watcher = new FileSystemWatcher { IncludeSubdirectories = recursive };
        watcher.Changed += OnChange;
        watcher.Created += OnChange;
        watcher.Deleted += OnChange;
        watcher.Renamed += (_, change) =>
        {
            changed(change.OldFullPath);
            changed(change.FullPath);
        };
        watcher.Error += (_, _) => changed(null);
        try
        {
            watcher.Path = folder;
            watcher.EnableRaisingEvents = true;
            return watcher;
        }
        catch (Exception error) when (error is ArgumentException || AtomicFile.IsFileError(error))
        {
            watcher.Dispose();
            throw new IOException(error.Message, error);
        }

        void OnChange(object sender, FileSystemEventArgs change) => changed(change.FullPath);
    }
}
