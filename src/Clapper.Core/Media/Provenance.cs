namespace Clapper;

/// <summary>How an item came to be queued: the chain of playlists and extractions that led to it, newest first.</summary>
/// <param name="Source">What identifies the playlist or extraction, for finding cycles.</param>
/// <param name="FromNetwork">Whether the network chose this item, which then may not be a local file.</param>
/// <param name="Headers">A harvest's request headers, which its entries inherit.</param>
/// <param name="HeaderOrigin">The URL that credentials among the headers were meant for; null if they are for any entry.</param>
internal sealed record Provenance(
    Provenance? Parent,
    string Source,
    bool FromNetwork,
    IReadOnlyList<KeyValuePair<string, string>> Headers,
    string? HeaderOrigin)
{
    public int Depth { get; } = (Parent?.Depth ?? 0) + 1;

    /// <summary>Another address of the same source, by way of a redirect or a symbolic link.</summary>
    public string? Alias { get; init; }

    public bool Includes(string source) => Source == source || Alias == source || Parent?.Includes(source) == true;
}
