using System.Collections;
using System.Collections.Specialized;
using System.ComponentModel;

namespace Clapper;

/// <summary>Hears of a queue's changes, with the queue's lock held, so it must not block.</summary>
internal interface IQueueObserver
{
    /// <param name="callback">The name of the <see cref="IReactable"/> method that takes these arguments.</param>
    void Publish(string callback, params object?[] arguments);

    void SelectionChanged(MediaItem? item);

    /// <summary>Another item may now be the one to follow the current one.</summary>
    void OrderChanged();

    void SubUriChanged(MediaItem item);
}

/// <summary>
/// A player's items. Its events are raised like the player's: in order, but after the edit, when later edits may have
/// been made as well. A view should therefore apply what each event says, and not read the queue again.
/// </summary>
public sealed class Queue : IQueue, INotifyCollectionChanged, INotifyPropertyChanged
{
    private readonly Lock _gate;
    private readonly IQueueObserver _observer;
    private readonly Dispatcher _dispatch;
    private readonly IndexedSet<MediaItem> _items = new();

    // While shuffling, the items that have not been current in this round.
    private readonly IndexedSet<MediaItem> _unplayed = new();
    private QueueProgressionMode _mode;
    private int _announcedIndex = -1;

    /// <param name="gate">The player's lock, so that its own changes and the queue's form one sequence of events.</param>
    internal Queue(Lock gate, IQueueObserver observer, Dispatcher dispatch) => (_gate, _observer, _dispatch) = (gate, observer, dispatch);

    public event NotifyCollectionChangedEventHandler? CollectionChanged;

    public event PropertyChangedEventHandler? PropertyChanged;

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

            lock (_gate)
            {
                if (_mode != value)
                {
                    _mode = value;
                    StartShuffleRound();
                    _observer.Publish(nameof(IReactable.QueueProgressionChanged), value);
                    PropertyChanged.Raise(this, _dispatch, nameof(ProgressionMode));
                    _observer.OrderChanged();
                }
            }
        }
    }

    public bool Gapless { get; set => Switch(ref field, value, nameof(Gapless)); }

    public bool Instant { get; set => Switch(ref field, value, nameof(Instant)); }

    private Action<MediaItem, ItemUpdatedFlags> OnItemUpdated => field ??= (item, flags) =>
    {
        lock (_gate)
        {
            if (flags == MediaItem.SubUriFlag)
            {
                _observer.SubUriChanged(item);
            }
            else
            {
                _observer.Publish(nameof(IReactable.ItemUpdated), item, flags);
            }
        }
    };

    public MediaItem this[int index] => GetItem(index) ?? throw new ArgumentOutOfRangeException(nameof(index));

    public void AddItem(MediaItem item) => InsertItem(item, -1);

    public void InsertItem(MediaItem item, int index)
    {
        ArgumentNullException.ThrowIfNull(item);
        lock (_gate)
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
            item.Dispatcher = _dispatch;
            _observer.Publish(nameof(IReactable.QueueItemAdded), item, index);
            Edited(NotifyCollectionChangedAction.Add, item, index);
            if (_items.Count == 1)
            {
                SelectItem(item);
            }
        }
    }

    public void InsertItemAfter(MediaItem item, MediaItem? after)
    {
        lock (_gate)
        {
            InsertItem(item, after is null ? 0 : _items.IndexOf(after) is >= 0 and var index ? index + 1 : -1);
        }
    }

    public void RepositionItem(MediaItem item, int index)
    {
        lock (_gate)
        {
            if (FindItem(item) is >= 0 and var before)
            {
                index = PlaceOf(index, last: _items.Count - 1);
                _items.Remove(item);
                _items.Insert(index, item);
                _observer.Publish(nameof(IReactable.QueueItemRepositioned), before, index);
                Edited(NotifyCollectionChangedAction.Move, item, index, before);
            }
        }
    }

    public void RemoveItem(MediaItem item) => Locked(() => StealIndex(FindItem(item)));

    public void RemoveIndex(int index) => StealIndex(index);

    public MediaItem? StealIndex(int index)
    {
        lock (_gate)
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
            Release(item);
            _observer.Publish(nameof(IReactable.QueueItemRemoved), item, index);
            Edited(NotifyCollectionChangedAction.Remove, item, index);
            return item;
        }
    }

    public void Clear()
    {
        lock (_gate)
        {
            if (_items.Count > 0)
            {
                SelectItem(null);
                _items.ToList().ForEach(Release);
                _items.Clear();
                _unplayed.Clear();
                _observer.Publish(nameof(IReactable.QueueCleared));
                Edited(NotifyCollectionChangedAction.Reset);
            }
        }
    }

    public bool SelectItem(MediaItem? item)
    {
        lock (_gate)
        {
            if (item is not null && !_items.Contains(item))
            {
                return false;
            }

            if (item != CurrentItem)
            {
                CurrentItem = item;
                MarkPlayed();
                PropertyChanged.Raise(this, _dispatch, nameof(CurrentItem));
                AnnounceIndex();
                _observer.SelectionChanged(item);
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
    internal MediaItem? PickNext()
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

                return _unplayed[Random.Shared.Next(_unplayed.Count)];
            default:
                return null;
        }
    }

    /// <summary>Whether an earlier pick still holds. Call it with the lock held.</summary>
    internal bool MayFollow(MediaItem item) => _mode == QueueProgressionMode.Shuffle ? _unplayed.Contains(item) : PickNext() == item;

    /// <summary>Takes the current item out of this round of shuffling. Call it with the lock held.</summary>
    internal void MarkPlayed()
    {
        if (CurrentItem is not null)
        {
            _unplayed.Remove(CurrentItem);
        }
    }

    private static ArgumentOutOfRangeException OutOfRange(string name, int last) =>
        new(name, last < 0 ? "the queue is empty" : $"the index must be from 0 to {last}, or -1");

    private static int PlaceOf(int index, int last) =>
        index == -1 ? last : index >= 0 && index <= last ? index : throw OutOfRange(nameof(index), last);

    private void Release(MediaItem item)
    {
        item.Updated -= OnItemUpdated;
        item.Dispatcher = item.Dispatcher == _dispatch ? null : item.Dispatcher;
    }

    private void Edited(NotifyCollectionChangedAction action, MediaItem? item = null, int index = -1, int from = -1)
    {
        CollectionChanged.Raise(this, _dispatch, action, item, index, from);
        PropertyChanged.Raise(this, _dispatch, action == NotifyCollectionChangedAction.Move ? [] : [nameof(Count), nameof(NItems)]);
        AnnounceIndex();
        _observer.OrderChanged();
    }

    private void AnnounceIndex()
    {
        if (CurrentIndex is var index && index != _announcedIndex)
        {
            _observer.Publish(nameof(IReactable.PlayerPropertyChanged), "current_index", _announcedIndex = index);
            PropertyChanged.Raise(this, _dispatch, nameof(CurrentIndex));
        }
    }

    private void Switch(ref bool setting, bool value, string name)
    {
        lock (_gate)
        {
            if (setting != value)
            {
                setting = value;
                _observer.Publish(nameof(IReactable.PlayerPropertyChanged), name.ToLowerInvariant(), value);
                PropertyChanged.Raise(this, _dispatch, name);
                _observer.OrderChanged();
            }
        }
    }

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
        lock (_gate)
        {
            return read();
        }
    }
}
