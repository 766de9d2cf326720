namespace Clapper.Playback;

internal static class Times
{
    public static TimeSpan Min(TimeSpan a, TimeSpan b) => a < b ? a : b;

    public static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;

    /// <summary>The earlier of two times, either of which may be unknown.</summary>
    public static TimeSpan? Earlier(TimeSpan? a, TimeSpan? b) => a is null || b < a ? b : a;

    public static TimeSpan OfSamples(long count, int rate) => new((long)Math.Round((double)count * TimeSpan.TicksPerSecond / rate));

    public static long ToSamples(TimeSpan time, int rate) => (long)Math.Round(time.TotalSeconds * rate);
}
