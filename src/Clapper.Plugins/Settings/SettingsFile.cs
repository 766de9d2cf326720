using Microsoft.Extensions.Logging;

namespace Clapper.Plugins;

/// <summary>A key file on disk that several processes read and write. Nothing is kept in memory, so reads are always fresh.</summary>
internal sealed class SettingsFile(string path, ILogger logger) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly HashSet<string> _warned = [];
    private IDisposable[]? _watchers;

    /// <summary>After a write through this object and, once <see cref="Watch"/> has been called, after any other.</summary>
    public event Action? Changed;

    public string Path => path;

    /// <summary>A damaged file gives what can be read of it, and a warning.</summary>
    public Dictionary<string, KeyFile.Entry> Read(string group)
    {
        try
        {
            var file = new KeyFile(AtomicFile.ReadOrNull(path));
            if (file.Errors is [var (line, cause), ..])
            {
                Warn($"{path}:{line}: {cause}; the line is ignored");
            }

            return file.Group(group);
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            Warn($"{path} cannot be read, so defaults apply: {error.Message}");
            return [];
        }
    }

    /// <param name="value">Null removes the key.</param>
    /// <exception cref="IOException">The file is damaged or cannot be written. It is left as it was.</exception>
    public void Write(string group, string key, string? value)
    {
        try
        {
            AtomicFile.Update(path, content => new KeyFile(content) switch
            {
                { Errors: [var (line, cause), ..] } => throw new InvalidDataException($"{path}:{line}: {cause}. Nothing was saved: correct or remove that line first"),
                var file => file.With(group, key, value),
            });
        }
        catch (Exception error) when (AtomicFile.IsFileError(error) || error is InvalidDataException)
        {
            throw new IOException(error is InvalidDataException ? error.Message : $"{path} cannot be written: {error.Message}", error);
        }

        Changed?.Invoke();
    }

    /// <summary>Logs each message once, since the file is read for every job.</summary>
    public void Warn(string message)
    {
        lock (_gate)
        {
            if (_warned.Add(message))
            {
                logger.LogWarning("{Message}", message);
            }
        }
    }

    /// <summary>Starts to notice other processes' writes. It costs a thread, so only a running Reactable asks for it.</summary>
    public void Watch()
    {
        lock (_gate)
        {
            try
            {
                _watchers ??= [.. new[] { path, Links.Resolve(path) }.Distinct().Select(WatchFile)];
            }
            catch (Exception error) when (AtomicFile.IsFileError(error))
            {
                logger.LogDebug("{Path} cannot be watched, so other processes' changes are not seen: {Cause}", path, error.Message);
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            Array.ForEach(_watchers ?? [], watcher => watcher.Dispose());
            _watchers = [];
        }
    }

    private IDisposable WatchFile(string file)
    {
        var folder = System.IO.Path.GetDirectoryName(file)!;
        AtomicFile.CreateFolder(folder);
        return FolderWatcher.Start(folder, recursive: false, changed =>
        {
            if (changed is null || changed == file)
            {
                Changed?.Invoke();
            }
        });
    }
}
