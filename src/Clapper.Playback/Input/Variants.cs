namespace Clapper.Playback.Input;

/// <summary>The choice among the qualities that an HLS or DASH manifest offers.</summary>
internal static class Variants
{
    /// <summary>The best that needs at most <paramref name="bitrate"/>, or else the smallest.</summary>
    public static T Choose<T>(IReadOnlyCollection<T> variants, Func<T, long> bandwidth, long bitrate)
        where T : class => variants.Where(variant => bandwidth(variant) <= bitrate).MaxBy(bandwidth) ?? variants.MinBy(bandwidth)!;
}
