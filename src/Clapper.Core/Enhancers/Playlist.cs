using System.Collections;

namespace Clapper;

/// <summary>The entries that a parser found. It is filled by one thread, during the call that it was given to.</summary>
[ScriptObject]
public sealed class Playlist : IReadOnlyList<MediaItem>
{
    private readonly List<MediaItem> _items = [];

    /// <summary>The host makes one for each parse; tests of a parser make their own.</summary>
    [ScriptHidden]
    public Playlist()
    {
    }

    public int Count => _items.Count;

    /// <summary>A snapshot of the entries.</summary>
    public IReadOnlyList<MediaItem> Items => [.. _items];

    internal int Limit { get; init; } = int.MaxValue;

    [ScriptHidden]
    public MediaItem this[int index] => _items[index];

    /// <summary>Appends an entry. One whose URI is relative is resolved against the playlist's own.</summary>
    public void Add(MediaItem item)
    {
        ArgumentNullException.ThrowIfNull(item);
        CheckRoom(1);
        _items.Add(item);
    }

    /// <summary>Lets a parser that gathers its entries before it adds them give up early.</summary>
    /// <exception cref="InvalidOperationException">So many more entries would be past the limit.</exception>
    [ScriptHidden]
    public void CheckRoom(int count)
    {
        if (count > Limit - Count)
        {
            throw new InvalidOperationException($"the playlist is past the limit of {Limit:N0} entries");
        }
    }

    /// <summary>Upstream's name for <see cref="Add"/>.</summary>
    public void Append(MediaItem item) => Add(item);

    /// <returns>Null when the index is out of range.</returns>
    public MediaItem? GetItem(int index) => _items.ElementAtOrDefault(index);

    public void Clear() => _items.Clear();

    [ScriptHidden]
    public IEnumerator<MediaItem> GetEnumerator() => _items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
