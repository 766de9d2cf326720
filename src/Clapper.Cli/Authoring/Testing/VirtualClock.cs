using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Time that passes only when a test says so.</summary>
internal sealed class VirtualClock : IClock
{
    private readonly List<Alarm> _set = [];

    public TimeSpan Now { get; set; }

    public TimeSpan? NextDue
    {
        get
        {
            lock (_set)
            {
                return _set.Min(alarm => (TimeSpan?)alarm.Due);
            }
        }
    }

    public IAlarm NewAlarm(Func<Task> ring) => new Alarm(this, ring);

    /// <summary>Runs the earliest alarm's callbacks to their end, if it is due.</summary>
    public Task RingAsync()
    {
        Alarm? due;
        lock (_set)
        {
            due = _set.Where(alarm => alarm.Due <= Now).MinBy(alarm => alarm.Due);
            due?.Dispose();
        }

        return due?.Ring() ?? Task.CompletedTask;
    }

    private sealed class Alarm(VirtualClock clock, Func<Task> ring) : IAlarm
    {
        public TimeSpan Due { get; private set; }

        public Func<Task> Ring => ring;

        public void Set(TimeSpan due)
        {
            lock (clock._set)
            {
                Dispose();
                Due = due;
                clock._set.Add(this);
            }
        }

        public void Dispose()
        {
            lock (clock._set)
            {
                clock._set.Remove(this);
            }
        }
    }
}
