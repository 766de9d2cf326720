namespace Clapper;

/// <summary>Which item follows when one ends.</summary>
public enum QueueProgressionMode
{
    None = 0,
    Consecutive = 1,
    RepeatItem = 2,

    /// <summary>Consecutive, and the first again after the last.</summary>
    Carousel = 3,

    /// <summary>At random, each item once before any comes again.</summary>
    Shuffle = 4,
}

/// <summary>A player's items. It is safe to use from any thread, and an edit has been made when its call returns.</summary>
[ScriptObject]
public interface IQueue : IReadOnlyList<MediaItem>
{
    /// <summary>Upstream's name for <c>Count</c>.</summary>
    int NItems { get; }

    /// <summary>A snapshot of all the items.</summary>
    IReadOnlyList<MediaItem> Items { get; }

    MediaItem? CurrentItem { get; }

    /// <summary>-1 when nothing is selected. Setting it selects.</summary>
    int CurrentIndex { get; set; }

    QueueProgressionMode ProgressionMode { get; set; }

    /// <summary>Whether the next item is opened shortly before the end, and follows with no sample added or lost.</summary>
    bool Gapless { get; set; }

    /// <summary>Whether the playing item goes on until a newly selected one is ready, with no stop between them.</summary>
    bool Instant { get; set; }

    /// <summary>Appends an item, unless it is queued already. The first item of an empty queue is selected.</summary>
    void AddItem(MediaItem item);

    /// <param name="index">-1 appends.</param>
    void InsertItem(MediaItem item, int index);

    /// <param name="after">Null prepends; an item that is not queued appends.</param>
    void InsertItemAfter(MediaItem item, MediaItem? after);

    /// <param name="index">Where the item ends up; -1 is last.</param>
    void RepositionItem(MediaItem item, int index);

    /// <summary>Removing the current item stops the player, and selects no other.</summary>
    void RemoveItem(MediaItem item);

    /// <summary>Does nothing when the index is out of range.</summary>
    void RemoveIndex(int index);

    /// <summary>Removes an item and returns it, or null when the index is out of range.</summary>
    MediaItem? StealIndex(int index);

    void Clear();

    /// <summary>Null deselects and stops. The current item is not restarted.</summary>
    /// <returns>False when the item is not queued.</returns>
    bool SelectItem(MediaItem? item);

    /// <param name="index">-1 deselects and stops.</param>
    /// <returns>False when the index is out of range.</returns>
    bool SelectIndex(int index);

    /// <summary>Selects the neighbour, whatever the progression mode.</summary>
    /// <returns>False at the end, or with no selection.</returns>
    bool SelectNextItem();

    /// <inheritdoc cref="SelectNextItem"/>
    bool SelectPreviousItem();

    /// <returns>Null when the index is out of range.</returns>
    MediaItem? GetItem(int index);

    /// <returns>The item's index, or -1.</returns>
    int FindItem(MediaItem item);

    bool ItemIsCurrent(MediaItem item);
}
