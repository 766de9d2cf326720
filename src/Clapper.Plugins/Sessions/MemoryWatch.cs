using System.Diagnostics;

namespace Clapper.Plugins;

/// <summary>
/// Ends a worker whose resident memory passes the limit. A limit on address space would not do: runtimes reserve
/// far more than they use, and programs that the script starts would inherit it.
/// </summary>
internal sealed class MemoryWatch : IDisposable
{
    private static readonly TimeSpan s_whileBusy = TimeSpan.FromMilliseconds(100);

    // Between calls only a thread of the script's own can allocate, so a worker that stays the same is looked at less often.
    private static readonly TimeSpan s_whileIdle = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan s_whileAsleep = TimeSpan.FromSeconds(2);

    // One thread looks at all workers: a timer would wake several of the pool's each time. This is the lock of all watches too.
    private static readonly List<MemoryWatch> s_watches = [];
    private static Thread? s_thread;

    private readonly int _processId;
    private readonly long _limit;
    private readonly Action<ScriptException> _exceeded;
    private int _calls;
    private long _lastResident;
    private long _due = long.MaxValue;

    public MemoryWatch(int processId, long limit, Action<ScriptException> exceeded)
    {
        (_processId, _limit, _exceeded) = (processId, limit, exceeded);
        lock (s_watches)
        {
            s_watches.Add(this);
            LookWithin(s_whileBusy);
            if (s_thread is null)
            {
                (s_thread = new(Patrol) { Name = "memory watch", IsBackground = true }).UnsafeStart();
            }
        }
    }

    /// <summary>Looks often until the result is disposed.</summary>
    /// <param name="isFrequent">For a call that comes many times a second, and is over at once as a rule.</param>
    public Call Busy(bool isFrequent)
    {
        lock (s_watches)
        {
            _calls++;
            LookWithin(isFrequent ? s_whileIdle / 2 : s_whileBusy);
        }

        return new(this);
    }

    public void Dispose()
    {
        lock (s_watches)
        {
            s_watches.Remove(this);
        }
    }

    private static void Patrol()
    {
        while (true)
        {
            List<MemoryWatch> due;
            lock (s_watches)
            {
                for (var now = Environment.TickCount64; (due = s_watches.FindAll(watch => watch._due <= now)).Count == 0; now = Environment.TickCount64)
                {
                    Monitor.Wait(s_watches, s_watches.Count == 0 ? Timeout.Infinite : (int)Math.Min(s_watches.Min(watch => watch._due) - now, int.MaxValue));
                }

                due.ForEach(watch => watch._due = long.MaxValue);
            }

            due.ForEach(watch => watch.Check());
        }
    }

    // On a beat that all workers share, so that one wake-up serves them all.
    private void LookWithin(TimeSpan interval)
    {
        var period = (long)interval.TotalMilliseconds;
        if ((Environment.TickCount64 / period * period) + period is var beat && beat < _due)
        {
            _due = beat;
            Monitor.Pulse(s_watches);
        }
    }

    private void Check()
    {
        long resident;
        try
        {
            resident = Resident();
        }
        catch (Exception error) when (error is IOException or ArgumentException or InvalidOperationException)
        {
            // The worker has just ended.
            return;
        }

        if (resident > _limit)
        {
            // It leads to the application's handlers, which must not hold up the other workers' watches.
            _ = Task.Run(() => _exceeded(new ScriptException(new EnhancerLimits { MemoryBytes = _limit }.MemoryExceeded)));
        }

        lock (s_watches)
        {
            LookWithin(_calls > 0 ? s_whileBusy : resident > _lastResident ? s_whileIdle : s_whileAsleep);
            _lastResident = resident;
        }
    }

    private long Resident()
    {
        if (!OperatingSystem.IsLinux())
        {
            using var process = Process.GetProcessById(_processId);
            return process.WorkingSet64;
        }

        // Resident pages less the shared ones, which are the runtime's own files.
        var pages = File.ReadAllText($"/proc/{_processId}/statm").Split(' ');
        return (long.Parse(pages[1], null) - long.Parse(pages[2], null)) * Environment.SystemPageSize;
    }

    public readonly struct Call(MemoryWatch watch) : IDisposable
    {
        public void Dispose()
        {
            lock (s_watches)
            {
                watch._calls--;
            }
        }
    }
}
