using System.Diagnostics;

namespace Clapper.Plugins;

/// <summary>The time that enhancers' timers go by. A <see cref="TimeProvider"/> would not tell a virtual clock when a callback has ended.</summary>
internal interface IClock
{
    TimeSpan Now { get; }

    /// <param name="ring">Its task ends when all that was due has run.</param>
    IAlarm NewAlarm(Func<Task> ring);
}

internal interface IAlarm : IDisposable
{
    /// <summary>Replaces the time that was set before. It may ring early, but never on the calling thread.</summary>
    void Set(TimeSpan due);
}

internal sealed class SystemClock : IClock
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public TimeSpan Now => Stopwatch.GetElapsedTime(_start);

    public IAlarm NewAlarm(Func<Task> ring) => new Alarm(this, ring);

    private sealed class Alarm(SystemClock clock, Func<Task> ring) : IAlarm
    {
        private readonly Timer _timer = new(_ => ring());

        public void Set(TimeSpan due) =>
            _timer.Change((long)Math.Clamp(Math.Ceiling((due - clock.Now).TotalMilliseconds), 0, TimeSpan.MillisecondsPerDay), Timeout.Infinite);

        public void Dispose() => _timer.Dispose();
    }
}
