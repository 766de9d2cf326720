namespace Clapper.Plugins;

/// <summary>
/// The player's objects that one worker holds. Each is counted as often as it is sent, and the worker drops as many
/// as it received: so an object that is sent again while a drop is on its way stays.
/// </summary>
internal sealed class ExportedObjects(Func<long, Action> importFunction) : IReferences
{
    private readonly Lock _gate = new();
    private readonly Dictionary<object, long> _ids = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<long, (object Value, long Count)> _objects = [];
    private long _lastId;

    public (string Tag, object? Body) Export(object value)
    {
        var type = ApiCatalog.Find(value.GetType()) ?? throw new ApiException(ApiErrorKind.Type, $"{PlainValues.Describe(value)} cannot be sent to a worker");
        lock (_gate)
        {
            if (!_ids.TryGetValue(value, out var id))
            {
                id = _ids[value] = ++_lastId;
            }

            _objects[id] = (value, _objects.GetValueOrDefault(id).Count + 1);
            return ("ref", new List<object?> { id, type.Name, (value as MediaItem)?.Uri });
        }
    }

    public object Import(string tag, object? body)
    {
        lock (_gate)
        {
            return (tag, body) switch
            {
                ("ref", long id) when _objects.TryGetValue(id, out var entry) => entry.Value,
                ("fn", long id) => importFunction(id),
                _ => throw new InvalidDataException($"a value tagged '{tag}' is unknown, or has been dropped"),
            };
        }
    }

    public void Drop(long id, long count)
    {
        lock (_gate)
        {
            if (!_objects.Remove(id, out var entry))
            {
                return;
            }

            if (entry.Count > count)
            {
                _objects[id] = (entry.Value, entry.Count - count);
            }
            else
            {
                _ids.Remove(entry.Value);
            }
        }
    }
}
