namespace Clapper.Playback;

internal static class Times
{
    public static TimeSpan Min(TimeSpan a, TimeSpan b) => a < b ? a : b;

    public static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;

    public static TimeSpan OfSamples(long count, int rate) => new((long)Math.Round((double)count * TimeSpan.TicksPerSecond / rate));

    public static long ToSamples(TimeSpan time, int rate) => (long)Math.Round(time.TotalSeconds * rate);
}
