namespace Clapper.Playback;

/// <summary>How one item is to be played.</summary>
internal sealed record OpenOptions
{
    /// <summary>The position to begin at. A live stream ignores it, and reaching it is not reported as a seek.</summary>
    public TimeSpan Start { get; init; }

    /// <summary>
    /// Where the item begins in the media, if it is only a span of it, as a CUE track is. Every position, the duration and
    /// the chapters then count from here, and no seek leaves the span.
    /// </summary>
    public TimeSpan SpanStart { get; init; }

    /// <summary>Where the item ends, counted from the media's start and exact to the sample; null for the media's end.</summary>
    public TimeSpan? SpanEnd { get; init; }

    /// <summary>
    /// Subtitle files, of which the first is selected. Their data belongs to the engine, like the media's. One that
    /// cannot be read gives a warning and is left out.
    /// </summary>
    public IReadOnlyList<MediaInput> Subtitles { get; init; } = [];
}
