namespace Clapper.Plugins;

/// <summary>What an enhancer or a playlist may take. Past a limit, the refusal names it.</summary>
public sealed record EnhancerLimits
{
    public long ManifestBytes { get; init => field = Positive(value); } = 1 << 20;

    /// <summary>Of one playlist, harvest or HTTP reply.</summary>
    public long DataBytes { get; init => field = Positive(value); } = 256 << 20;

    public int PlaylistEntries { get; init => field = (int)Positive(value); } = 1_000_000;

    /// <summary>How many playlists and extractions may lead to one item.</summary>
    public int ChainLength { get; init => field = (int)Positive(value); } = 100;

    /// <summary>For one extraction or parse.</summary>
    public TimeSpan CallTime { get; init => field = Schedulable(value); } = TimeSpan.FromSeconds(60);

    /// <summary>For one callback of a Reactable.</summary>
    public TimeSpan CallbackTime { get; init => field = Schedulable(value); } = TimeSpan.FromSeconds(10);

    /// <summary>How long a server may send nothing while media or a playlist is read.</summary>
    public TimeSpan NetworkTime { get; init => field = Schedulable(value); } = TimeSpan.FromSeconds(30);

    /// <summary>Of one script.</summary>
    public long MemoryBytes { get; init => field = Positive(value); } = 1 << 30;

    /// <summary>Of one enhancer's stored values.</summary>
    public long StoreBytes { get; init => field = Positive(value); } = 8 << 20;

    /// <summary>After so many within a minute, a failing Reactable stays off until it is edited or enabled again.</summary>
    public int RestartsPerMinute { get; init; } = 3;

    /// <summary>For code that belongs to no one kind of call, such as a module's top level.</summary>
    internal TimeSpan LongestTime => CallTime > CallbackTime ? CallTime : CallbackTime;

    internal TimeSpan ShortestTime => CallTime < CallbackTime ? CallTime : CallbackTime;

    internal string MemoryExceeded => $"it used more memory than the limit of {Sizes.Format(MemoryBytes)}";

    private static long Positive(long value) => value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), "a limit must be above zero");

    // Timers and regular expressions take no more than about 24 days, which is as good as no limit.
    private static TimeSpan Schedulable(TimeSpan value) =>
        TimeSpan.FromTicks(Math.Min(value == Timeout.InfiniteTimeSpan ? long.MaxValue : Positive(value.Ticks), 20 * TimeSpan.TicksPerDay));
}
