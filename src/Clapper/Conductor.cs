using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper;

/// <summary>
/// The player's state machine: it opens the selected item, brings it to the state that was asked for, and moves on
/// at its end. Every change is made, and published, under the player's one lock, and nothing here blocks.
/// </summary>
internal sealed class Conductor : IQueueObserver, IAsyncDisposable
{
    private static readonly TimeSpan s_positionInterval = TimeSpan.FromMilliseconds(100);

    private readonly Lock _gate;
    private readonly Func<ItemRun, Task, Task> _start;
    private readonly Action<PlayerEvent> _publish;
    private readonly Action<MediaItem, MediaException> _failed;
    private readonly bool _skipFailed;
    private readonly Timer _positionTimer;

    // Those that have failed since an item last played to its end, so that a looping queue of them stops.
    private readonly HashSet<MediaItem> _failures = [];
    private PlayerState _target;
    private ItemRun? _run;
    private Task _lastRun = Task.CompletedTask;
    private MediaItem? _played;
    private TimeSpan _reportedPosition;
    private (MediaItem Item, List<PlayerEvent> Updates)? _held;

    // The queue has ended, and nothing has been selected or sought since.
    private bool _resting;
    private bool _disposed;

    /// <param name="start">Runs an item, given the task of the run before.</param>
    public Conductor(Lock gate, bool skipFailed, Func<ItemRun, Task, Task> start, Action<PlayerEvent> publish, Action<MediaItem, MediaException> failed)
    {
        _gate = gate;
        _skipFailed = skipFailed;
        _start = start;
        _publish = publish;
        _failed = failed;
        _positionTimer = new Timer(_ => Locked(ReportPosition));
        Queue = new Queue(gate, this);
    }

    /// <summary>Raised with the lock held.</summary>
    public event Action? Halted;

    public Queue Queue { get; }

    public PlayerState State { get; private set; }

    public TimeSpan Position => _run?.Session?.Position ?? TimeSpan.Zero;

    public bool Autoplay { get; set; }

    public bool IsHalted
    {
        get
        {
            lock (_gate)
            {
                return _resting || _run is null;
            }
        }
    }

    /// <summary>The item that is open, if any.</summary>
    public MediaItem? Playing => _run?.Session is null ? null : _run.Item;

    public void Aim(PlayerState target) => Locked(() =>
    {
        if (Queue.CurrentItem is null || _disposed)
        {
            return;
        }

        _target = target;
        if (target == PlayerState.Stopped || _run is null)
        {
            Reopen();
        }
        else
        {
            Follow();
        }
    });

    public void Seek(TimeSpan position) => Locked(() =>
    {
        if (_run?.Session is not { } session)
        {
            _run?.HeldSeek = position;
            return;
        }

        _resting = false;
        session.Seek(position);
        Follow();
    });

    /// <summary>Makes an item stand for a playlist's first entry, and queues the others after it.</summary>
    public void Expand(MediaItem item, IReadOnlyList<MediaItem> entries)
    {
        item.Become(entries[0]);
        for (var i = 1; i < entries.Count; i++)
        {
            Queue.InsertItemAfter(entries[i], i == 1 ? item : entries[i - 1]);
        }
    }

    public TimeSpan? HeldSeekOf(ItemRun run)
    {
        lock (_gate)
        {
            return run.HeldSeek;
        }
    }

    /// <param name="start">The held seek that the session was opened at.</param>
    public void Opened(ItemRun run, PlaybackSession session, TimeSpan? start)
    {
        // The item is brought up to date first, so that an enhancer which hears of it finds its title there. Word of
        // the updates is held back until then, as upstream sends it. No lock is held: other players may hear too.
        List<PlayerEvent> updates = [];
        Locked(() => _held = (run.Item, updates));
        MediaResolver.Describe(run.Item, [.. run.Extractions.Select(extraction => extraction.Harvest)], session.Info.Tags, session.Info.Chapters);
        run.Item.SetDuration(session.Info.Duration ?? TimeSpan.Zero);
        lock (_gate)
        {
            _held = null;
            if (run != _run)
            {
                updates.ForEach(_publish);
                return;
            }

            run.Session = session;
            if (_played != run.Item)
            {
                Publish(nameof(IReactable.PlayedItemChanged), _played = run.Item);
            }

            updates.Where(update => update.Arguments[1] is not ItemUpdatedFlags.Duration).ToList().ForEach(_publish);
            SetState(PlayerState.Paused);
            updates.Where(update => update.Arguments[1] is ItemUpdatedFlags.Duration).ToList().ForEach(_publish);
            if (run.HeldSeek is { } held && held != start)
            {
                session.Seek(held);
            }
            else if (start is not null)
            {
                SeekDone(run);
            }

            Follow();
        }
    }

    public void SeekDone(ItemRun run) => WhileCurrent(run, () =>
    {
        ReportPosition();
        Publish(nameof(IReactable.SeekDone));
    });

    public void Ended(ItemRun run) => WhileCurrent(run, () =>
    {
        ReportPosition();
        _failures.Clear();
        var next = Queue.PickNext();
        if (next == run.Item && run.Session!.Info.Seekable)
        {
            run.Session.Seek(TimeSpan.Zero);
        }
        else
        {
            MoveOn(next);
        }
    });

    public void Failed(ItemRun run, MediaException error) => WhileCurrent(run, () =>
    {
        Close();
        _failed(run.Item, error);
        if (_skipFailed)
        {
            _failures.Add(run.Item);
            var loops = Queue.ProgressionMode is QueueProgressionMode.Carousel or QueueProgressionMode.Shuffle;
            MoveOn(!loops ? Queue.GetItem(Queue.CurrentIndex + 1) : _failures.Count < Queue.Count ? Queue.PickNext() : null);
        }
        else
        {
            Halted?.Invoke();
        }
    });

    public void Publish(string callback, params object?[] arguments)
    {
        if (callback == nameof(IReactable.ItemUpdated) && _held is var (item, updates) && arguments[0] == item)
        {
            updates.Add(new(callback, arguments));
            return;
        }

        _publish(new(callback, arguments));
        if (_resting && callback == nameof(IReactable.QueueItemAdded) && Queue.ProgressionMode == QueueProgressionMode.Consecutive)
        {
            Queue.SelectNextItem();
        }
    }

    public void SelectionChanged(MediaItem? item)
    {
        _target = item is null || _disposed ? PlayerState.Stopped : Autoplay ? PlayerState.Playing : _target;
        _played = item is null ? null : _played;
        Reopen();
    }

    public async ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            Aim(PlayerState.Stopped);
            _disposed = true;
            _positionTimer.Dispose();
        }

        await _lastRun.ConfigureAwait(false);
    }

    private void MoveOn(MediaItem? next)
    {
        if (next is null)
        {
            _resting = true;
            Follow();
            Publish(nameof(IReactable.QueueEnded));
            Halted?.Invoke();
        }
        else if (next == Queue.CurrentItem)
        {
            Reopen();
        }
        else
        {
            Queue.SelectItem(next);
        }
    }

    private void Reopen()
    {
        var wasHalted = IsHalted;
        _resting = false;
        Close();
        if (_target != PlayerState.Stopped)
        {
            var (run, previous) = (_run = new ItemRun(this, Queue.CurrentItem!), _lastRun);
            _lastRun = Task.Run(() => _start(run, previous));
        }
        else if (!wasHalted)
        {
            Halted?.Invoke();
        }
    }

    private void Close()
    {
        _run?.Session?.Pause();
        _run?.Close();
        _run = null;
        SetState(PlayerState.Stopped);
    }

    /// <summary>Brings an open item to the target state.</summary>
    private void Follow()
    {
        if (_run?.Session is { } session)
        {
            var plays = _target == PlayerState.Playing && !_resting;
            (plays ? session.Play : (Action)session.Pause)();
            SetState(plays ? PlayerState.Playing : PlayerState.Paused);
        }
    }

    private void SetState(PlayerState state)
    {
        if (state == State)
        {
            return;
        }

        if (state < State)
        {
            ReportPosition();
        }

        Publish(nameof(IReactable.StateChanged), State = state);
        var interval = state == PlayerState.Playing ? s_positionInterval : Timeout.InfiniteTimeSpan;
        _positionTimer.Change(interval, interval);
    }

    private void ReportPosition()
    {
        if (Position is var position && position != _reportedPosition)
        {
            Publish(nameof(IReactable.PositionChanged), _reportedPosition = position);
        }
    }

    private void WhileCurrent(ItemRun run, Action change) => Locked(() => (run == _run ? change : null)?.Invoke());

    private void Locked(Action change)
    {
        lock (_gate)
        {
            change();
        }
    }
}
