namespace Clapper.Plugins;

/// <summary>What one URI turned out to be: media, a playlist's entries, or a harvest's link that was left unopened.</summary>
/// <param name="Uri">What would be opened: a harvest's link, or else the URI itself.</param>
internal sealed record Step(string Uri)
{
    /// <summary>Whoever takes the step owns the media's stream.</summary>
    public MediaInput? Media { get; init; }

    /// <summary>Never empty.</summary>
    public IReadOnlyList<MediaItem>? Entries { get; init; }

    public Extraction? Extraction { get; init; }
}
