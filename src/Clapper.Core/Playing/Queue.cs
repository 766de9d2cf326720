using System.Collections;

namespace Clapper;

/// <summary>Hears of a queue's changes, with the queue's lock held, so it must not block.</summary>
internal interface IQueueObserver
{
    /// <param name="callback">The name of the <see cref="IReactable"/> method that takes these arguments.</param>
    void Publish(string callback, params object?[] arguments);

    void SelectionChanged(MediaItem? item);
}

/// <param name="gate">The player's lock, so that its own changes and the queue's form one sequence of events.</param>
internal sealed class Queue(Lock gate, IQueueObserver observer) : IQueue
{
    private readonly IndexedSet<MediaItem> _items = new();

    // While shuffling, the items that have not been current in this round.
    private readonly IndexedSet<MediaItem> _unplayed = new();
    private QueueProgressionMode _mode;

    public int Count => Locked(() => _items.Count);

    public int NItems => Count;

    public IReadOnlyList<MediaItem> Items => Locked(_items.ToList);

    public MediaItem? CurrentItem { get; private set; }

    public int CurrentIndex
    {
        get => Locked(() => CurrentItem is null ? -1 : _items.IndexOf(CurrentItem));
        set
        {
            if (!SelectIndex(value))
            {
                throw OutOfRange(nameof(value), Count - 1);
            }
        }
    }

    public QueueProgressionMode ProgressionMode
    {
        get => _mode;
        set
        {
            if (!Enum.IsDefined(value))
            {
                throw new ArgumentOutOfRangeException(nameof(value), "there is no such progression mode");
            }

            lock (gate)
            {
                if (_mode != value)
                {
                    _mode = value;
                    StartShuffleRound();
                    observer.Publish(nameof(IReactable.QueueProgressionChanged), value);
                }
            }
        }
    }

    private Action<MediaItem, ItemUpdatedFlags> OnItemUpdated => field ??= (item, flags) =>
    {
        lock (gate)
        {
            observer.Publish(nameof(IReactable.ItemUpdated), item, flags);
        }
    };

    public MediaItem this[int index] => GetItem(index) ?? throw new ArgumentOutOfRangeException(nameof(index));

    public void AddItem(MediaItem item) => InsertItem(item, -1);

    public void InsertItem(MediaItem item, int index)
    {
        ArgumentNullException.ThrowIfNull(item);
        lock (gate)
        {
            index = PlaceOf(index, last: _items.Count);
            if (_items.Contains(item))
            {
                return;
            }

            _items.Insert(index, item);
            if (_mode == QueueProgressionMode.Shuffle)
            {
                _unplayed.Insert(0, item);
            }

            item.Updated += OnItemUpdated;
            observer.Publish(nameof(IReactable.QueueItemAdded), item, index);
            if (_items.Count == 1)
            {
                SelectItem(item);
            }
        }
    }

    public void InsertItemAfter(MediaItem item, MediaItem? after)
    {
        lock (gate)
        {
            InsertItem(item, after is null ? 0 : _items.IndexOf(after) is >= 0 and var index ? index + 1 : -1);
        }
    }

    public void RepositionItem(MediaItem item, int index)
    {
        lock (gate)
        {
            if (FindItem(item) is >= 0 and var before)
            {
                index = PlaceOf(index, last: _items.Count - 1);
                _items.Remove(item);
                _items.Insert(index, item);
                observer.Publish(nameof(IReactable.QueueItemRepositioned), before, index);
            }
        }
    }

    public void RemoveItem(MediaItem item) => Locked(() => StealIndex(FindItem(item)));

    public void RemoveIndex(int index) => StealIndex(index);

    public MediaItem? StealIndex(int index)
    {
        lock (gate)
        {
            if (GetItem(index) is not { } item)
            {
                return null;
            }

            if (item == CurrentItem)
            {
                SelectItem(null);
            }

            _items.Remove(item);
            _unplayed.Remove(item);
            item.Updated -= OnItemUpdated;
            observer.Publish(nameof(IReactable.QueueItemRemoved), item, index);
            return item;
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            if (_items.Count > 0)
            {
                SelectItem(null);
                _items.ToList().ForEach(item => item.Updated -= OnItemUpdated);
                _items.Clear();
                _unplayed.Clear();
                observer.Publish(nameof(IReactable.QueueCleared));
            }
        }
    }

    public bool SelectItem(MediaItem? item)
    {
        lock (gate)
        {
            if (item is not null && !_items.Contains(item))
            {
                return false;
            }

            if (item != CurrentItem)
            {
                CurrentItem = item;
                if (item is not null)
                {
                    _unplayed.Remove(item);
                }

                observer.SelectionChanged(item);
            }

            return true;
        }
    }

    public bool SelectIndex(int index) => index == -1 ? SelectItem(null) : Locked(() => GetItem(index) is { } item && SelectItem(item));

    public bool SelectNextItem() => Locked(() => CurrentItem is not null && SelectIndex(CurrentIndex + 1));

    public bool SelectPreviousItem() => Locked(() => CurrentIndex > 0 && SelectIndex(CurrentIndex - 1));

    public MediaItem? GetItem(int index) => Locked(() => index >= 0 && index < _items.Count ? _items[index] : null);

    public int FindItem(MediaItem item)
    {
        ArgumentNullException.ThrowIfNull(item);
        return Locked(() => _items.IndexOf(item));
    }

    public bool ItemIsCurrent(MediaItem item) => item is not null && item == CurrentItem;

    public IEnumerator<MediaItem> GetEnumerator() => Items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The item that the progression mode puts after the current one. Call it with the lock held.</summary>
    public MediaItem? PickNext()
    {
        switch (_mode)
        {
            case var _ when CurrentItem is null:
                return null;
            case QueueProgressionMode.Consecutive:
                return GetItem(CurrentIndex + 1);
            case QueueProgressionMode.RepeatItem:
                return CurrentItem;
            case QueueProgressionMode.Carousel:
                return _items[(CurrentIndex + 1) % _items.Count];
            case QueueProgressionMode.Shuffle:
                if (_unplayed.Count == 0)
                {
                    _items.ToList().ForEach(item => _unplayed.Insert(0, item));
                }

                var pick = _unplayed[Random.Shared.Next(_unplayed.Count)];
                _unplayed.Remove(pick);
                return pick;
            default:
                return null;
        }
    }

    private static ArgumentOutOfRangeException OutOfRange(string name, int last) =>
        new(name, last < 0 ? "the queue is empty" : $"the index must be from 0 to {last}, or -1");

    private static int PlaceOf(int index, int last) =>
        index == -1 ? last : index >= 0 && index <= last ? index : throw OutOfRange(nameof(index), last);

    private void StartShuffleRound()
    {
        _unplayed.Clear();
        if (_mode == QueueProgressionMode.Shuffle)
        {
            foreach (var item in _items.ToList().Where(item => item != CurrentItem))
            {
                _unplayed.Insert(0, item);
            }
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (gate)
        {
            return read();
        }
    }
}
