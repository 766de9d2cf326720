using Clapper.Plugins;

namespace Clapper;

// Gapless and instant changes: a second run opens beside the current one, and takes over with no stop between.
internal sealed partial class Conductor
{
    private ItemRun? _next;

    // The selection is following playback, and must not start anything itself.
    private bool _advancing;

    /// <summary>Whether the item is open or being opened, as the present one or the next.</summary>
    public bool IsOpening(MediaItem item)
    {
        lock (_gate)
        {
            return _run?.Item == item || _next?.Item == item;
        }
    }

    public void AboutToFinish()
    {
        _run!.IsNearItsEnd = true;
        OrderChanged();
    }

    public void OrderChanged()
    {
        if (_resting)
        {
            _ = Queue.ProgressionMode == QueueProgressionMode.Consecutive && Queue.SelectNextItem();
            return;
        }

        if (_next is { IsInstant: false } && !(Queue.Gapless && Queue.MayFollow(_next.Item)) && TryWithdrawNext() && _run!.HasEnded)
        {
            MoveOn(Queue.PickNext());
        }
        else if (_next is null && Queue.Gapless && _run is { IsNearItsEnd: true, HasEnded: false } && Queue.PickNext() is { } item)
        {
            _next = new ItemRun(this, _owner.Opener, item, Session).Start(_closed);
        }
    }

    private bool TryChangeInstantly()
    {
        if (!Queue.Instant || _target == PlayerState.Stopped || Session is null || !TryWithdrawNext())
        {
            return false;
        }

        _resting = false;
        _next = new ItemRun(this, _owner.Opener, Queue.CurrentItem!, Session) { IsInstant = true }.Start(_closed);
        return true;
    }

    /// <returns>False when it is too late: the next item is being heard, and word of that is on its way.</returns>
    private bool TryWithdrawNext()
    {
        if (_next is not null && !Session!.TryWithdrawNext())
        {
            return false;
        }

        Retire(ref _next);
        return true;
    }

    private bool TryHandOverTo(ItemRun run)
    {
        if (run != _next)
        {
            return false;
        }

        if (!Advance(run.Item))
        {
            // It was removed from the queue too late to be held back.
            Close();
            MoveOn(Queue.PickNext());
            return false;
        }

        _failures.Clear();
        Retire(ref _run);
        (_run, _next) = (run, null);
        return true;
    }

    private void NextFailed(MediaException error)
    {
        _next!.Failure = error;
        if (_next is var run && (run.IsInstant || _run!.HasEnded))
        {
            Advance(run.Item);
            Fail(run.Item, error);
        }
    }

    private bool Advance(MediaItem item)
    {
        _advancing = true;
        var selected = Queue.SelectItem(item);
        _advancing = false;
        Queue.MarkPlayed();
        return selected;
    }
}
