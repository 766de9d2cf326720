namespace Clapper.Playback.Pipeline;

/// <summary>
/// The position between two readings of the sound device: it runs on from the last one by the system's time, and stops
/// at a limit, which is the end of what there is to play. Its owner does the locking.
/// </summary>
internal sealed class MediaClock(TimeProvider time)
{
    // Devices report in steps of one mixing period. Following each step would make the picture judder.
    private static readonly TimeSpan Jitter = TimeSpan.FromMilliseconds(30);

    // The clock waits for a reading that is behind by less than this, so that the position does not go backwards.
    private static readonly TimeSpan MaxHold = TimeSpan.FromMilliseconds(500);

    private TimeSpan _anchor;
    private long _anchoredAt;
    private double _rate;
    private TimeSpan _floor;
    private TimeSpan _limit;

    public TimeSpan Now => Times.Max(_floor, Unheld);

    private TimeSpan Unheld => _rate == 0 ? _anchor : Times.Min(_limit, _anchor + (time.GetElapsedTime(_anchoredAt) * _rate));

    /// <summary>Stands still at a position.</summary>
    public void Hold(TimeSpan position) => (_anchor, _floor, _rate) = (position, position, 0);

    /// <summary>Runs on from where it is.</summary>
    public void Run(double rate, TimeSpan limit) => Anchor(Now, Now, rate, limit);

    /// <summary>Runs on from a reading.</summary>
    public void Follow(TimeSpan reading, double rate, TimeSpan limit)
    {
        var (now, expected) = (Now, Unheld);
        var error = reading - expected;
        var steady = rate == _rate && error.Duration() < Jitter * rate;
        Anchor(steady ? expected + (error / 8) : reading, now - reading > MaxHold ? reading : now, rate, limit);
    }

    /// <returns>Real time, negative if the position has been passed; null if the clock will not get there as it is.</returns>
    public TimeSpan? Until(TimeSpan position)
    {
        var ahead = position - Now;
        return ahead <= TimeSpan.Zero ? ahead / (_rate == 0 ? 1 : _rate)
            : _rate == 0 || position > _limit ? null
            : Times.Min(ahead, TimeSpan.FromDays(1)) / _rate;
    }

    private void Anchor(TimeSpan position, TimeSpan floor, double rate, TimeSpan limit) =>
        (_anchor, _anchoredAt, _floor, _rate, _limit) = (position, time.GetTimestamp(), floor, rate, limit);
}
