using System.Collections.Concurrent;
using Clapper.Plugins;

namespace Clapper.Worker;

/// <summary>The player's objects that this worker holds, and the script's functions that the player holds.</summary>
internal sealed class ImportedObjects(Func<Connection> connection) : IReferences
{
    private readonly Lock _gate = new();
    private readonly Dictionary<long, WeakReference<RemoteObject>> _objects = [];
    private readonly ConcurrentDictionary<long, Action> _functions = [];
    private long _lastFunction;

    public Connection Connection => connection();

    public Action? FunctionOf(long id) => _functions.GetValueOrDefault(id);

    public void Forget(long id) => _functions.TryRemove(id, out _);

    /// <summary>Has the player copy an item that the script made, and ties the two together.</summary>
    public IRemoteObject Adopt(MediaItem item)
    {
        lock (item.Timeline)
        {
            return item.Remote ?? ((RemoteObject)Connection.Request("adopt", Snapshots.Of(item))!).Attach(item);
        }
    }

    public (string Tag, object? Body) Export(object value)
    {
        if (value is Action function)
        {
            var id = Interlocked.Increment(ref _lastFunction);
            _functions[id] = function;
            return ("fn", id);
        }

        return ("ref", (value switch
        {
            RemoteObject remote => remote,
            InterfaceProxy proxy => proxy.Remote,
            MediaItem item => (RemoteObject)Adopt(item),
            Timeline timeline when Adopt(timeline.Owner) is not null => (RemoteObject)timeline.Remote!,
            _ => throw new ApiException(ApiErrorKind.Type, $"{PlainValues.Describe(value)} cannot be passed to the player"),
        }).Id);
    }

    /// <remarks>It runs on the reading thread, so it gives the bare reference; <see cref="RemoteObject.Localize"/> does the rest.</remarks>
    public object Import(string tag, object? body)
    {
        if ((tag, body) is not ("ref", List<object?> and [long id, string type, var uri]))
        {
            throw new InvalidDataException($"the tag '{tag}' is unknown");
        }

        lock (_gate)
        {
            if (!_objects.TryGetValue(id, out var known) || !known.TryGetTarget(out var remote))
            {
                _objects[id] = new(remote = new RemoteObject(this, id, ApiCatalog.Get(type), uri as string));
            }

            remote.TimesReceived++;
            return remote;
        }
    }

    /// <summary>Called on the finaliser's thread.</summary>
    public void Drop(long id, long timesReceived)
    {
        lock (_gate)
        {
            if (_objects.TryGetValue(id, out var known) && !known.TryGetTarget(out _))
            {
                _objects.Remove(id);
            }
        }

        Connection.Notify("drop", id, timesReceived);
    }
}
