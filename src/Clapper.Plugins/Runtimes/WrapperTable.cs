using System.Runtime.CompilerServices;

namespace Clapper.Plugins;

/// <summary>
/// An engine's wrapper for each of the player's objects, for as long as that object lives. Every collection of garbage walks
/// the whole of a weak table, so queued items, of which there may be a million, are held outright until they leave the queue.
/// One thread uses it at a time.
/// </summary>
internal sealed class WrapperTable<T>
    where T : class
{
    private const int LeastUsesBetweenSweeps = 256;

    private readonly ConditionalWeakTable<object, T> _weak = [];
    private readonly Dictionary<MediaItem, T> _queued = [];
    private int _untilSweep = LeastUsesBetweenSweeps;

    public T? Find(object target)
    {
        if (--_untilSweep == 0)
        {
            Sweep();
        }

        return (target is MediaItem item ? _queued.GetValueOrDefault(item) : null) ?? (_weak.TryGetValue(target, out var wrapper) ? wrapper : null);
    }

    public void Add(object target, T wrapper)
    {
        if (target is MediaItem { Dispatcher: not null } item)
        {
            _queued[item] = wrapper;
        }
        else
        {
            _weak.AddOrUpdate(target, wrapper);
        }
    }

    /// <summary>A weak entry lasts as long as its key, and would keep the whole engine for as long as the player lives.</summary>
    public void Clear()
    {
        _weak.Clear();
        _queued.Clear();
    }

    private void Sweep()
    {
        foreach (var (item, wrapper) in _queued)
        {
            if (item.Dispatcher is null)
            {
                _queued.Remove(item);
                _weak.AddOrUpdate(item, wrapper);
            }
        }

        _untilSweep = _queued.Count + LeastUsesBetweenSweeps;
    }
}
