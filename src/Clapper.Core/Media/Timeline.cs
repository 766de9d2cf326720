using System.Collections;

namespace Clapper;

/// <summary>
/// An item's markers, sorted by start, end and type. Markers that agree in those three, to the millisecond, are
/// the same marker whatever their titles. Safe to use from any thread.
/// </summary>
[ScriptObject]
public sealed class Timeline : IReadOnlyList<Marker>
{
    private static readonly Comparer<Marker> s_order = Comparer<Marker>.Create((a, b) => KeyOf(a).CompareTo(KeyOf(b)));

    private readonly Lock _gate = new();

    // Replaced, never changed, so that readers need no lock.
    private Marker[] _markers = [];

    // Those that came from a table of contents, which the next one replaces.
    private HashSet<Marker> _automatic = [];

    internal Timeline(MediaItem owner) => Owner = owner;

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
            var markers = change(_markers);
            if (markers == _markers)
            {
                return false;
            }

            _markers = markers;
        }

        Owner.Notify(ItemUpdatedFlags.Timeline);
        return true;
    }
}
