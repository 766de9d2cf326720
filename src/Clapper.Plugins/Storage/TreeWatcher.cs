using System.Runtime.InteropServices;
using System.Text;

namespace Clapper.Plugins;

/// <summary>
/// Watches a folder and those below it with Linux's inotify. .NET 10's own watcher falls silent for good when a subfolder is
/// moved out and anything else follows at once, as when an enhancer is replaced: https://github.com/dotnet/runtime/issues/133420.
/// </summary>
internal sealed class TreeWatcher : IDisposable
{
    private const int CloseOnExec = 0x80000;
    private const int Interrupted = 4;
    private const int NoSpace = 28;
    private const int HeaderLength = 16;

    private readonly string _root;
    private readonly Action<string?> _changed;
    private readonly int _descriptor = Open(CloseOnExec);

    // By watch. It is also the lock. The thread closes the descriptor once this is empty, and nothing is added after that.
    private readonly Dictionary<int, string> _folders = [];
    private volatile bool _disposed;

    /// <inheritdoc cref="FolderWatcher.Start"/>
    public TreeWatcher(string folder, Action<string?> changed)
    {
        (_root, _changed) = (folder, changed);
        var failure = _descriptor < 0 ? Marshal.GetLastPInvokeError() : AddTree(folder);
        if (failure != 0)
        {
            _ = _descriptor >= 0 ? Close(_descriptor) : 0;
            throw new IOException(failure == NoSpace ? "the system's limit on inotify watches has been reached" : Marshal.GetPInvokeErrorMessage(failure));
        }

        new Thread(Listen) { IsBackground = true, Name = "Tree watcher" }.Start();
    }

    [Flags]
    private enum Events
    {
        Modified = 0x2,
        Attributes = 0x4,
        MovedFrom = 0x40,
        MovedTo = 0x80,
        Created = 0x100,
        Deleted = 0x200,
        Overflow = 0x4000,
        WatchEnded = 0x8000,
        OfFolder = 0x40000000,
    }

    /// <summary>The end of each watch is an event, which wakes the thread.</summary>
    public void Dispose()
    {
        lock (_folders)
        {
            _disposed = true;
            RemoveTree(_root);
        }
    }

    [DllImport("libc", EntryPoint = "inotify_init1", SetLastError = true)]
    private static extern int Open(int flags);

    [DllImport("libc", EntryPoint = "inotify_add_watch", SetLastError = true)]
    private static extern int AddWatch(int descriptor, byte[] path, Events events);

    [DllImport("libc", EntryPoint = "inotify_rm_watch")]
    private static extern int RemoveWatch(int descriptor, int watch);

    [DllImport("libc", EntryPoint = "read", SetLastError = true)]
    private static extern nint Read(int descriptor, byte[] buffer, nint size);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);

    /// <returns>The system's error, if the folder itself cannot be watched or the watches have run out.</returns>
    private int AddTree(string folder)
    {
        var watch = AddWatch(_descriptor, Encoding.UTF8.GetBytes(folder + '\0'), Events.Modified | Events.Attributes | Events.MovedFrom | Events.MovedTo | Events.Created | Events.Deleted);
        if (watch < 0)
        {
            return Marshal.GetLastPInvokeError();
        }

        _folders[watch] = folder;
        try
        {
            return Directory.GetDirectories(folder, "*", new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint }).Any(inner => AddTree(inner) == NoSpace) ? NoSpace : 0;
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            // It has gone again, which an event will tell.
            return 0;
        }
    }

    private void RemoveTree(string top)
    {
        foreach (var (watch, folder) in _folders.Where(pair => pair.Value == top || Links.IsInside(pair.Value, top)).ToList())
        {
            _ = RemoveWatch(_descriptor, watch);
            _folders.Remove(watch);
        }
    }

    private void Listen()
    {
        var buffer = new byte[16 << 10];
        for (var isOpen = true; isOpen;)
        {
            var length = (int)Read(_descriptor, buffer, buffer.Length);
            var failed = length < 0 && Marshal.GetLastPInvokeError() != Interrupted;
            List<string?> paths = [];
            lock (_folders)
            {
                for (int at = 0, nameLength; at < length && !_disposed; at += HeaderLength + nameLength)
                {
                    nameLength = BitConverter.ToInt32(buffer, at + 12);
                    var name = Encoding.UTF8.GetString(buffer.AsSpan(at + HeaderLength, nameLength).TrimEnd((byte)0));
                    Follow(BitConverter.ToInt32(buffer, at), (Events)BitConverter.ToInt32(buffer, at + 4), name, paths);
                }

                if (failed || _folders.Count == 0)
                {
                    _folders.Clear();
                    _ = Close(_descriptor);
                    isOpen = false;
                }
            }

            paths.ForEach(_changed);
        }
    }

    /// <remarks>A new folder is told of only once it is watched, so whatever was put in it meanwhile is there to be found.</remarks>
    private void Follow(int watch, Events events, string name, List<string?> paths)
    {
        if (events.HasFlag(Events.Overflow))
        {
            _ = AddTree(_root);
            paths.Add(null);
        }
        else if (events.HasFlag(Events.WatchEnded))
        {
            _folders.Remove(watch);
        }
        else if (name != "" && _folders.TryGetValue(watch, out var folder))
        {
            var path = Path.Join(folder, name);
            if (events.HasFlag(Events.OfFolder | Events.MovedFrom))
            {
                RemoveTree(path);
            }

            // When two folders are exchanged, the arrival of one may be told before the departure of the other.
            if (events.HasFlag(Events.OfFolder) && (events & (Events.Created | Events.MovedTo | Events.MovedFrom)) != 0)
            {
                _ = AddTree(path);
            }

            paths.Add(path);
        }
    }
}
