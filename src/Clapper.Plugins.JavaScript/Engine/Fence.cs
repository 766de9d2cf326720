using Jint;

namespace Clapper.Plugins.JavaScript;

/// <summary>Ends a script in a way that it cannot catch.</summary>
internal sealed class FenceException(string message) : Exception(message);

/// <summary>
/// Checked before every statement, since a few dozen can be enough to fill the machine's memory. The time limit of a
/// call is the supervisor's; the one here is for code that runs on after its call has ended.
/// </summary>
internal sealed class Fence(EnhancerLimits limits) : Constraint
{
    private const int StatementsPerClockReading = 256;

    // So that in a supervised call the supervisor, which can name the call, is first.
    private static readonly TimeSpan s_slack = TimeSpan.FromSeconds(1);

    private readonly HeapShare _heap = new(limits.MemoryBytes);
    private volatile bool _aborted;
    private long _deadline = long.MaxValue;
    private int _statements;

    /// <summary>Any thread may call it.</summary>
    public void Abort() => _aborted = true;

    public void StartTurn() => _deadline = Environment.TickCount64 + (long)(limits.LongestTime + s_slack).TotalMilliseconds;

    public override void Check()
    {
        if (_aborted)
        {
            throw new FenceException("it has been unloaded");
        }

        if (_heap.IsPastLimit())
        {
            throw new FenceException(limits.MemoryExceeded);
        }

        if (++_statements % StatementsPerClockReading == 0 && Environment.TickCount64 > _deadline)
        {
            throw new FenceException($"its code timed out: it ran without a pause for more than the time limit of {Sizes.Format(limits.LongestTime)}");
        }
    }

    // Jint resets at every entry from the host, and a turn has many.
    public override void Reset()
    {
    }
}
