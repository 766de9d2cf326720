using Microsoft.Extensions.Logging;

namespace Clapper;

/// <summary>
/// Raises the application's events one at a time and in order: on the synchronisation context that the player was
/// made on or, where there is none, on the thread pool. The player's own threads never run a handler.
/// </summary>
internal sealed class EventPump(ILogger logger)
{
    private readonly SynchronizationContext _context = SynchronizationContext.Current ?? new();
    private readonly Queue<Action> _pending = [];
    private bool _draining;

    public void Post(Action raise)
    {
        lock (_pending)
        {
            _pending.Enqueue(raise);
            if (_draining)
            {
                return;
            }

            _draining = true;
        }

        _context.Post(_ => Drain(), null);
    }

    public Task FlushAsync()
    {
        var flushed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Post(flushed.SetResult);
        return flushed.Task;
    }

    private void Drain()
    {
        while (true)
        {
            Action? raise;
            lock (_pending)
            {
                if (!(_draining = _pending.TryDequeue(out raise)))
                {
                    return;
                }
            }

            try
            {
                raise!();
            }
            catch (Exception error)
            {
                logger.LogError(error, "An event handler of the application failed: {Cause}", error.Message);
            }
        }
    }
}
