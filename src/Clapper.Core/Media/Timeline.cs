using System.Collections;
using System.Collections.Specialized;
using System.ComponentModel;

namespace Clapper;

/// <summary>
/// An item's markers, sorted by start, end and type. Markers that agree in those three, to the millisecond, are
/// the same marker whatever their titles. Safe to use from any thread.
/// </summary>
[ScriptObject]
public sealed class Timeline : IReadOnlyList<Marker>, INotifyCollectionChanged, INotifyPropertyChanged
{
    private static readonly Comparer<Marker> s_order = Comparer<Marker>.Create((a, b) => KeyOf(a).CompareTo(KeyOf(b)));

    private readonly Lock _gate = new();

    // Replaced, never changed, so that readers need no lock.
    private Marker[] _markers = [];

    // Those that came from a table of contents, which the next one replaces.
    private HashSet<Marker> _automatic = [];

    internal Timeline(MediaItem owner) => Owner = owner;

    /// <inheritdoc cref="MediaItem.PropertyChanged"/>
    public event NotifyCollectionChangedEventHandler? CollectionChanged;

    /// <inheritdoc cref="MediaItem.PropertyChanged"/>
    public event PropertyChangedEventHandler? PropertyChanged;

    public int Count => Remote?.Get<int>() ?? _markers.Length;

    /// <summary>Upstream's name for <see cref="Count"/>.</summary>
    public int NMarkers => Count;

    /// <summary>A snapshot of all the markers.</summary>
    public IReadOnlyList<Marker> Markers => Remote?.Get<IReadOnlyList<Marker>>() ?? Array.AsReadOnly(_markers);

    internal MediaItem Owner { get; }

    internal IRemoteObject? Remote => field ??= Owner.Remote?.Get<IRemoteObject>(nameof(MediaItem.Timeline));

    [ScriptHidden]
    public Marker this[int index] => GetMarker(index) ?? throw new ArgumentOutOfRangeException(nameof(index));

    /// <returns>Null when the index is out of range.</returns>
    public Marker? GetMarker(int index) => Remote is null ? _markers.ElementAtOrDefault(index) : Remote.Call<Marker?>([index]);

    /// <returns>False when the same marker is there already.</returns>
    public bool InsertMarker(Marker marker)
    {
        ArgumentNullException.ThrowIfNull(marker);
        return Remote?.Call<bool>([marker]) ?? Change(markers =>
            Array.BinarySearch(markers, marker, s_order) is < 0 and var index ? [.. markers[..~index], marker, .. markers[~index..]] : markers);
    }

    /// <returns>False when there is no such marker.</returns>
    public bool RemoveMarker(Marker marker)
    {
        ArgumentNullException.ThrowIfNull(marker);
        return Remote?.Call<bool>([marker]) ?? Change(markers =>
        {
            var index = Array.BinarySearch(markers, marker, s_order);
            if (index < 0)
            {
                return markers;
            }

            _automatic.Remove(markers[index]);
            return [.. markers[..index], .. markers[(index + 1)..]];
        });
    }

    [ScriptHidden]
    public IEnumerator<Marker> GetEnumerator() => Markers.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Replaces the markers of the last table of contents, and leaves those that were inserted one by one.</summary>
    internal void SetContents(IEnumerable<Marker> contents) => Change(markers =>
    {
        var merged = new SortedSet<Marker>(markers.Where(marker => !_automatic.Contains(marker)), s_order);
        _automatic = [.. contents.Where(merged.Add)];
        return merged.SequenceEqual(markers) ? markers : [.. merged];
    });

    private static (long Start, long End, int Type) KeyOf(Marker marker) => (
        marker.Start.Ticks / TimeSpan.TicksPerMillisecond,
        marker.End?.Ticks / TimeSpan.TicksPerMillisecond ?? -1,
        (int)marker.MarkerType);

    private bool Change(Func<Marker[], Marker[]> change)
    {
        lock (_gate)
        {
            var (before, after) = (_markers, change(_markers));
            if (after == before)
            {
                return false;
            }

            _markers = after;
            Announce(before, after);
        }

        Owner.Notify(ItemUpdatedFlags.Timeline);
        return true;
    }

    // With the lock held, so that the indexes are those of a list that has followed every event so far.
    private void Announce(Marker[] before, Marker[] after)
    {
        if (CollectionChanged is { } handlers)
        {
            for (var i = before.Length - 1; i >= 0; i--)
            {
                (Holds(after, before[i]) ? null : handlers).Raise(this, Owner.Dispatcher, NotifyCollectionChangedAction.Remove, before[i], i);
            }

            for (var i = 0; i < after.Length; i++)
            {
                (Holds(before, after[i]) ? null : handlers).Raise(this, Owner.Dispatcher, NotifyCollectionChangedAction.Add, after[i], i);
            }
        }

        PropertyChanged.Raise(this, Owner.Dispatcher, before.Length == after.Length ? [] : [nameof(Count), nameof(NMarkers)]);

        static bool Holds(Marker[] markers, Marker marker) => Array.BinarySearch(markers, marker, s_order) is >= 0 and var index && markers[index] == marker;
    }
}
