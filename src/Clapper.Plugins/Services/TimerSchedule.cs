namespace Clapper.Plugins;

/// <summary>One instance's timers. Those that are due together start in the order they were set, as scripts expect.</summary>
internal sealed class TimerSchedule(IClock clock) : IDisposable
{
    // Timers live in the player, beyond the reach of a worker's memory limit.
    private const int MaxTimers = 10_000;
    private static readonly TimeSpan s_shortestInterval = TimeSpan.FromMilliseconds(1);

    private readonly Lock _gate = new();
    private readonly HashSet<Entry> _live = [];
    private readonly SortedSet<Entry> _waiting = new(Comparer<Entry>.Create((a, b) => a.Order.CompareTo(b.Order)));
    private IAlarm? _alarm;
    private long _sequence;
    private bool _disposed;

    /// <param name="callback">Is disposed when the timer is over.</param>
    public IEnhancerHandle Add(TimeSpan delay, bool repeat, IScriptCallback callback)
    {
        lock (_gate)
        {
            if (delay < TimeSpan.Zero || _live.Count >= MaxTimers)
            {
                callback.Dispose();
                throw delay < TimeSpan.Zero
                    ? new ArgumentOutOfRangeException(nameof(delay), "the time cannot be negative")
                    : new InvalidOperationException($"it is past the limit of {MaxTimers:N0} timers at once");
            }

            var entry = new Entry(this, repeat ? (delay > s_shortestInterval ? delay : s_shortestInterval) : null, callback);
            _live.Add(entry);
            if (_disposed)
            {
                entry.Cancel();
            }
            else
            {
                Enqueue(entry, delay);
            }

            return entry;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _disposed = true;
            _alarm?.Dispose();
            _live.ToList().ForEach(entry => entry.Cancel());
        }
    }

    private void Enqueue(Entry entry, TimeSpan delay)
    {
        entry.Order = (clock.Now + delay, ++_sequence);
        _waiting.Add(entry);
        Arm();
    }

    private void Arm()
    {
        if (_waiting.Min is { } next && !_disposed)
        {
            (_alarm ??= clock.NewAlarm(FireAsync)).Set(next.Order.Due);
        }
    }

    private Task FireAsync()
    {
        lock (_gate)
        {
            List<Task> runs = [];
            for (var now = clock.Now; _waiting.Min is { } entry && entry.Order.Due <= now;)
            {
                _waiting.Remove(entry);
                runs.Add(RunAsync(entry));
            }

            Arm();
            return Task.WhenAll(runs);
        }
    }

    private async Task RunAsync(Entry entry)
    {
        await entry.Callback.RunAsync().ConfigureAwait(false);
        lock (_gate)
        {
            if (entry.Interval is { } interval && _live.Contains(entry))
            {
                Enqueue(entry, interval);
            }
            else
            {
                entry.Cancel();
            }
        }
    }

    private sealed class Entry(TimerSchedule schedule, TimeSpan? interval, IScriptCallback callback) : IEnhancerHandle
    {
        public TimeSpan? Interval => interval;

        public IScriptCallback Callback => callback;

        public (TimeSpan Due, long Sequence) Order { get; set; }

        public void Cancel()
        {
            lock (schedule._gate)
            {
                if (schedule._live.Remove(this))
                {
                    schedule._waiting.Remove(this);
                    callback.Dispose();
                }
            }
        }
    }
}
