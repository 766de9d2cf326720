namespace Clapper.Plugins;

/// <summary>
/// One Reactable's queue. Any thread posts and none blocks; the runner alone takes. Besides <see cref="PlayerEvent"/>
/// it carries the runner's own notes, so that those take effect in order with the events.
/// </summary>
internal sealed class Mailbox
{
    private readonly Lock _gate = new();
    private readonly LinkedList<object> _letters = [];
    private TaskCompletionSource? _arrival;

    public bool IsClosed { get; private set; }

    public void Post(object letter, bool urgent = false)
    {
        lock (_gate)
        {
            if (IsClosed)
            {
                (letter as Barrier)?.TrySetResult();
                return;
            }

            // Only neighbours collapse: the last position before a seek, a stop or another item says where that happened.
            if (IsPosition(letter) && IsPosition(_letters.Last?.Value))
            {
                _letters.RemoveLast();
            }

            _ = urgent ? _letters.AddFirst(letter) : _letters.AddLast(letter);
            _arrival?.TrySetResult();
        }
    }

    /// <summary>Ends when all that was posted before it has been handled, or dropped.</summary>
    public Task Flush()
    {
        var barrier = new Barrier();
        Post(barrier);
        return barrier.Task;
    }

    public async ValueTask<object> TakeAsync(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Task arrival;
            lock (_gate)
            {
                if (_letters.First?.Value is { } letter)
                {
                    _letters.RemoveFirst();
                    return letter;
                }

                arrival = (_arrival = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
            }

            await arrival.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>For a restart: the replay takes the place of all that it covers. Happenings, which no state tells of, follow it.</summary>
    /// <param name="keepBarriers">False lets those who wait go on without this Reactable.</param>
    public void Restart(IEnumerable<object> replay, bool keepBarriers)
    {
        lock (_gate)
        {
            var kept = _letters.Where(letter => letter is Barrier
                or PlayerEvent { Callback: nameof(IReactable.MessageReceived) or nameof(IReactable.QueueEnded) or nameof(IReactable.ItemFailed) }).ToList();
            _letters.Clear();
            foreach (var letter in replay.Concat(kept).Where(letter => keepBarriers || (letter as Barrier)?.TrySetResult() is null))
            {
                Post(letter);
            }
        }
    }

    public void Close()
    {
        lock (_gate)
        {
            IsClosed = true;
            Restart([], keepBarriers: false);
        }
    }

    private static bool IsPosition(object? letter) => letter is PlayerEvent { Callback: nameof(IReactable.PositionChanged) };

    internal sealed class Barrier() : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
}
