namespace Clapper.Playback.Pipeline;

/// <summary>Wakes one thread. A wake-up that comes before the wait is kept, and there is nothing to dispose.</summary>
internal sealed class Signal
{
    private readonly object _gate = new();
    private bool _set;

    public void Set()
    {
        lock (_gate)
        {
            _set = true;
            Monitor.Pulse(_gate);
        }
    }

    public void Wait(TimeSpan timeout)
    {
        lock (_gate)
        {
            if (!_set)
            {
                // Rounded up, since a wait of 0 ms for what is 0.5 ms away would spin.
                Monitor.Wait(_gate, (int)Math.Min(Math.Ceiling(timeout.TotalMilliseconds), int.MaxValue));
            }

            _set = false;
        }
    }
}
