using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper;

/// <summary>What the conductor tells its player, with the lock held.</summary>
internal interface IConductorOwner
{
    ReactableHub Reactables { get; }

    MediaOpener Opener { get; }

    void Publish(PlayerEvent change);

    void Failed(MediaItem item, MediaException error);

    /// <summary>Another session is the open one or none is, or its streams, decoders, buffer or bandwidth have changed.</summary>
    void SessionChanged();

    void Halted();
}

/// <summary>
/// The player's state machine: it opens the selected item, brings it to the state that was asked for, and moves on
/// at its end. Every change is made, and published, under the player's one lock, and nothing here blocks.
/// </summary>
internal sealed partial class Conductor : IQueueObserver, IAsyncDisposable
{
    private static readonly TimeSpan s_positionInterval = TimeSpan.FromMilliseconds(100);

    private readonly Lock _gate;
    private readonly IConductorOwner _owner;
    private readonly bool _skipFailed;
    private readonly Timer _positionTimer;

    // Those that have failed since an item last played to its end, so that a looping queue of them stops.
    private readonly HashSet<MediaItem> _failures = [];
    private PlayerState _target;
    private ItemRun? _run;

    // Ends when every run that has been closed has let go of the engine.
    private Task _closed = Task.CompletedTask;
    private MediaItem? _played;
    private TimeSpan _reportedPosition;
    private (MediaItem Item, List<PlayerEvent> Updates)? _held;

    // The queue has ended, and nothing has been selected or sought since.
    private bool _resting;
    private bool _disposed;

    public Conductor(Lock gate, IConductorOwner owner, Dispatcher dispatch, bool skipFailed)
    {
        _gate = gate;
        _owner = owner;
        _skipFailed = skipFailed;
        _positionTimer = new Timer(_ => Locked(ReportPosition));
        Queue = new Queue(gate, this, dispatch);
    }

    public Queue Queue { get; }

    public ReactableHub Reactables => _owner.Reactables;

    public PlayerState State { get; private set; }

    /// <summary>That of the item that is open, if any.</summary>
    public PlaybackSession? Session => _run?.Session;

    public TimeSpan Position => Session?.Position ?? TimeSpan.Zero;

    public int BufferPercent => _run?.BufferPercent ?? 100;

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
    public MediaItem? Playing => _run is { Session: not null } run ? run.Item : null;

    public void Aim(PlayerState target) => Locked(() =>
    {
        if (Queue.CurrentItem is not null && !_disposed)
        {
            _target = target;
            (target == PlayerState.Stopped || _run is null ? Reopen : (Action)Follow)();
        }
    });

    public void Seek(TimeSpan position, SeekMode mode) => Locked(() =>
    {
        if (_next?.IsInstant == true || Session is not { } session)
        {
            (_next ?? _run)?.HeldSeek = position;
            return;
        }

        _resting = _run!.HasEnded = false;
        session.Seek(position, mode);
        Follow();
    });

    public void AdvanceFrame() => Locked(() =>
    {
        if (Session is { } session)
        {
            Aim(PlayerState.Paused);
            session.StepFrame();
        }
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
    public void Started(ItemRun run, PlaybackSession session, TimeSpan? start)
    {
        // The item is brought up to date first, so that an enhancer which hears of it finds its title there. Word of
        // the updates is held back until then, as upstream sends it. No lock is held: other players may hear too.
        List<PlayerEvent> updates = [];
        Locked(() => _held = (run.Item, updates));
        run.Describe(session.Info);
        lock (_gate)
        {
            _held = null;
            var repeats = run == _next && run.Item == _run!.Item;
            if (run != _run && !TryHandOverTo(run))
            {
                updates.ForEach(_owner.Publish);
                return;
            }

            run.Session = session;
            if (_played != run.Item)
            {
                Publish(nameof(IReactable.PlayedItemChanged), _played = run.Item);
            }

            _owner.SessionChanged();
            updates.Where(update => update.Arguments[1] is not ItemUpdatedFlags.Duration).ToList().ForEach(_owner.Publish);
            SetState(State == PlayerState.Stopped ? PlayerState.Paused : State);
            updates.Where(update => update.Arguments[1] is ItemUpdatedFlags.Duration).ToList().ForEach(_owner.Publish);
            if (run.HeldSeek is { } held && held != start)
            {
                session.Seek(held, SeekMode.Normal);
            }
            else if (start is not null || repeats)
            {
                SeekDone();
            }

            Follow();
        }
    }

    public void Failed(ItemRun run, MediaException error) => Locked(() =>
    {
        if (run == _next)
        {
            NextFailed(error);
        }
        else if (run == _run)
        {
            Fail(run.Item, error);
        }
    });

    /// <summary>For the methods that follow, which are about the open item and need the lock.</summary>
    public void WhileCurrent(ItemRun run, Action change) => Locked(() => (run == _run ? change : null)?.Invoke());

    public void SeekDone()
    {
        ReportPosition();
        Publish(nameof(IReactable.SeekDone));
    }

    public void Buffering(int percent)
    {
        _run!.BufferPercent = percent;
        _owner.SessionChanged();
        Follow();
    }

    public void SessionChanged() => _owner.SessionChanged();

    public void Ended()
    {
        ReportPosition();
        _failures.Clear();
        _run!.HasEnded = true;
        if (_next is null)
        {
            MoveOn(Queue.PickNext());
        }
        else if (_next.Failure is { } failure)
        {
            NextFailed(failure);
        }
    }

    public void ReportPosition()
    {
        if (Position is var position && position != _reportedPosition)
        {
            Publish(nameof(IReactable.PositionChanged), _reportedPosition = position);
        }
    }

    /// <summary>Publishes from outside the lock.</summary>
    public void Tell(string callback, params object?[] arguments) => Locked(() => Publish(callback, arguments));

    public void Publish(string callback, params object?[] arguments)
    {
        if (callback == nameof(IReactable.ItemUpdated) && _held is var (item, updates) && arguments[0] == item)
        {
            updates.Add(new(callback, arguments));
        }
        else
        {
            _owner.Publish(new(callback, arguments));
        }
    }

    public void SelectionChanged(MediaItem? item)
    {
        if (!_advancing)
        {
            _target = item is null || _disposed ? PlayerState.Stopped : Autoplay ? PlayerState.Playing : _target;
            _played = item is null ? null : _played;
            if (!TryChangeInstantly())
            {
                Reopen();
            }
        }
    }

    public void SubUriChanged(MediaItem item)
    {
        if (item == Playing && item.SubUri is not null)
        {
            _run!.LoadSubtitles();
        }
        else if (item == Playing && item == Queue.CurrentItem)
        {
            // A stream cannot be taken out of a session.
            var position = Position;
            Reopen();
            _run!.HeldSeek = position;
        }
    }

    public async ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            Aim(PlayerState.Stopped);
            _disposed = true;
            _positionTimer.Dispose();
        }

        await _closed.ConfigureAwait(false);
    }

    private void Fail(MediaItem item, MediaException error)
    {
        Close();
        _owner.Failed(item, error);
        if (item != Queue.CurrentItem)
        {
            // It was on its way out.
            Reopen();
        }
        else if (_skipFailed)
        {
            _failures.Add(item);
            var loops = Queue.ProgressionMode is QueueProgressionMode.Carousel or QueueProgressionMode.Shuffle;
            MoveOn(!loops ? Queue.GetItem(Queue.CurrentIndex + 1) : _failures.Count < Queue.Count ? Queue.PickNext() : null);
        }
        else
        {
            _owner.Halted();
        }
    }

    private void MoveOn(MediaItem? next)
    {
        if (next is null)
        {
            _resting = true;
            Follow();
            Publish(nameof(IReactable.QueueEnded));
            _owner.Halted();
        }
        else if (next != Queue.CurrentItem)
        {
            Queue.SelectItem(next);
        }
        else
        {
            Queue.MarkPlayed();
            (Session?.Info.Seekable == true ? () => Seek(TimeSpan.Zero, SeekMode.Accurate) : (Action)Reopen)();
        }
    }

    private void Reopen()
    {
        var wasHalted = IsHalted;
        _resting = false;
        Close();
        if (_target != PlayerState.Stopped)
        {
            _run = new ItemRun(this, _owner.Opener, Queue.CurrentItem!, follows: null).Start(_closed);
        }
        else if (!wasHalted)
        {
            _owner.Halted();
        }
    }

    private void Close()
    {
        // Otherwise the next session could start because this one ends.
        Session?.TryWithdrawNext();
        Retire(ref _next);
        Retire(ref _run);
        _owner.SessionChanged();
        SetState(PlayerState.Stopped);
    }

    private void Retire(ref ItemRun? run)
    {
        if (run is not null)
        {
            run.Close();
            _closed = _closed.IsCompleted ? run.Done : Task.WhenAll(_closed, run.Done);
            run = null;
        }
    }

    /// <summary>Brings an open item to the target state.</summary>
    private void Follow()
    {
        if (Session is { } session)
        {
            var plays = _target == PlayerState.Playing && !_resting;
            (plays ? session.Play : (Action)session.Pause)();
            SetState(BufferPercent < 100 ? PlayerState.Buffering : plays ? PlayerState.Playing : PlayerState.Paused);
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

    private void Locked(Action change)
    {
        lock (_gate)
        {
            change();
        }
    }
}
