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

    private readonly int _processId;
    private readonly long _limit;
    private readonly Action<ScriptException> _exceeded;
    private readonly Timer _timer;
    private readonly Lock _gate = new();
    private int _calls;
    private long _lastResident;
    private TimeSpan _interval = s_whileBusy;

    public MemoryWatch(int processId, long limit, Action<ScriptException> exceeded)
    {
        (_processId, _limit, _exceeded) = (processId, limit, exceeded);
        _timer = new Timer(_ => Check());
        _timer.Change(_interval, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Looks often until the result is disposed.</summary>
    /// <param name="isFrequent">For a call that comes many times a second, and is over at once as a rule.</param>
    public Call Busy(bool isFrequent)
    {
        lock (_gate)
        {
            _calls++;
            Schedule(isFrequent ? s_whileIdle / 2 : s_whileBusy, onlyIfSooner: true);
        }

        return new(this);
    }

    public void Dispose() => _timer.Dispose();

    private void Schedule(TimeSpan interval, bool onlyIfSooner = false)
    {
        if (!onlyIfSooner || interval < _interval)
        {
            // On a beat that all workers share, so that one wake-up serves them all.
            var period = (long)(_interval = interval).TotalMilliseconds;
            _timer.Change(period - (Environment.TickCount64 % period), Timeout.Infinite);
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
            _exceeded(new ScriptException(new EnhancerLimits { MemoryBytes = _limit }.MemoryExceeded));
        }

        lock (_gate)
        {
            Schedule(_calls > 0 ? s_whileBusy : resident > _lastResident ? s_whileIdle : s_whileAsleep);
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
            lock (watch._gate)
            {
                watch._calls--;
            }
        }
    }
}
