namespace Clapper.Playback.Input;

/// <summary>Estimates what a connection can carry from the time that is spent waiting for it. One thread uses it.</summary>
internal sealed class BandwidthMeter(TimeProvider time)
{
    // How much of its weight a sample keeps when the next comes.
    private const double Memory = 0.6;
    private const int MinSampleBytes = 4096;

    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan RealWait = TimeSpan.FromMilliseconds(1);

    private long? _lastEnd;
    private bool _coasting;
    private (double Bytes, double Seconds) _sample;
    private (double Bytes, double Seconds) _history;

    public long Now => time.GetTimestamp();

    /// <summary>Bits a second, as of the last <see cref="Sample"/>.</summary>
    public long? Estimate { get; private set; }

    /// <summary>Notes a request or a read that began at <paramref name="start"/> and has just ended.</summary>
    /// <param name="askedServer">It included a request, whose answer no buffer can have held, however quickly it came.</param>
    public void Record(long start, int bytes, bool askedServer = false)
    {
        // What arrived while nobody was reading comes out of buffers at no cost, and says nothing of the connection.
        var (end, rested) = (Now, _lastEnd is not { } last || time.GetElapsedTime(last, start) > Rest);
        var taken = time.GetElapsedTime(start, end);
        (_lastEnd, _coasting) = (end, (_coasting || rested) && taken < RealWait && !askedServer);
        if (!_coasting)
        {
            _sample = (_sample.Bytes + bytes, _sample.Seconds + taken.TotalSeconds);
        }
    }

    /// <summary>Says that what comes next has been downloaded already.</summary>
    public void Interrupt() => _lastEnd = null;

    /// <summary>Works what has been noted into the estimate.</summary>
    /// <returns>False if there was too little.</returns>
    public bool Sample()
    {
        if (_sample.Bytes < MinSampleBytes || _sample.Seconds <= 0)
        {
            return false;
        }

        // Bytes and time are summed apart, so a slow sample outweighs a fast one: dropping late costs more than rising late.
        _history = ((_history.Bytes * Memory) + _sample.Bytes, (_history.Seconds * Memory) + _sample.Seconds);
        _sample = default;
        Estimate = (long)(_history.Bytes * 8 / _history.Seconds);
        return true;
    }
}
