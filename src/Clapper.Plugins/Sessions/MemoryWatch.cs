using System.Diagnostics;

namespace Clapper.Plugins;

/// <summary>
/// Ends a worker whose resident memory passes the limit. A limit on address space would not do: runtimes reserve
/// far more than they use, and programs that the script starts would inherit it.
/// </summary>
internal sealed class MemoryWatch : IDisposable
{
    private static readonly TimeSpan s_whileBusy = TimeSpan.FromMilliseconds(100);

    // Between calls only a thread of the script's own can allocate, and an idle player should sleep.
    private static readonly TimeSpan s_whileIdle = TimeSpan.FromSeconds(2);

    private readonly int _processId;
    private readonly long _limit;
    private readonly IModuleHost _host;
    private readonly Timer _timer;
    private readonly Lock _gate = new();
    private int _calls;
    private bool _soon = true;

    public MemoryWatch(int processId, long limit, IModuleHost host)
    {
        _processId = processId;
        _limit = limit;
        _host = host;
        _timer = new Timer(_ => Check());
        _timer.Change(s_whileBusy, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Looks often until the result is disposed.</summary>
    public Call Busy()
    {
        lock (_gate)
        {
            _calls++;
            if (!_soon)
            {
                Schedule();
            }
        }

        return new(this);
    }

    public void Dispose() => _timer.Dispose();

    private void Schedule()
    {
        _soon = _calls > 0;
        _timer.Change(_soon ? s_whileBusy : s_whileIdle, Timeout.InfiniteTimeSpan);
    }

    private void Check()
    {
        try
        {
            if (Resident() > _limit)
            {
                _host.Died(new ScriptException(new EnhancerLimits { MemoryBytes = _limit }.MemoryExceeded));
            }
        }
        catch (Exception error) when (error is IOException or ArgumentException or InvalidOperationException)
        {
            // The worker has just ended.
            return;
        }

        lock (_gate)
        {
            Schedule();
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
