namespace Clapper;

/// <summary>What few items need in order to be opened. It is kept apart so that the many others share one instance.</summary>
/// <param name="Start">Null unless the item is a span of its media.</param>
internal sealed record ItemAccess(TimeSpan? Start, TimeSpan? End, IReadOnlyList<KeyValuePair<string, string>> Headers)
{
    public static ItemAccess Plain { get; } = new(null, null, []);

    /// <summary>The subtitles that its last harvest gave it, with the headers to fetch them.</summary>
    public (string Uri, IReadOnlyList<KeyValuePair<string, string>> Headers)? Offered { get; init; }
}
