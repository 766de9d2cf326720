using System.Text;

namespace Clapper;

/// <summary>What an extractor found. It is filled by one thread, during the call that it was given to.</summary>
[ScriptObject]
public sealed class Harvest
{
    private readonly List<Marker> _toc = [];

    /// <summary>The host makes one for each extraction; tests of an extractor make their own.</summary>
    [ScriptHidden]
    public Harvest()
    {
    }

    /// <summary>Null until the harvest is filled.</summary>
    public string? MediaType { get; private set; }

    public ReadOnlyMemory<byte> Data { get; private set; }

    public Tags Tags { get; internal set; } = Tags.Empty;

    public IReadOnlyList<Marker> Toc => _toc;

    [ScriptHidden]
    public IReadOnlyList<KeyValuePair<string, string>> Headers { get; private set; } = [];

    /// <summary>Sound that is served apart from the picture, and is played in place of the media's own.</summary>
    public string? AudioUri { get; set; }

    /// <summary>Subtitles for an item that has none chosen.</summary>
    public string? SubUri { get; set; }

    /// <summary>Until when the harvest may be reused. Null, the default, keeps it out of the cache.</summary>
    public DateTimeOffset? Expiration { get; private set; }

    /// <summary>The media type in lower case, without its parameters.</summary>
    internal string? BareType => MediaType?.Split(';')[0].Trim().ToLowerInvariant();

    /// <summary>Replaces the content and its type.</summary>
    /// <param name="mediaType">
    /// <c>text/x-uri</c>, <c>text/uri-list</c>, <c>application/x-hls</c>, <c>application/dash+xml</c>,
    /// <c>application/clapper-playlist</c>, or the type of raw media.
    /// </param>
    /// <returns>False, with nothing changed, when there is no data.</returns>
    public bool Fill(string mediaType, ReadOnlyMemory<byte> data)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(mediaType);
        if (data.IsEmpty)
        {
            return false;
        }

        MediaType = mediaType;
        Data = data;
        return true;
    }

    /// <inheritdoc cref="Fill"/>
    public bool FillWithBytes(string mediaType, ReadOnlyMemory<byte> data) => Fill(mediaType, data);

    /// <inheritdoc cref="Fill"/>
    public bool FillWithText(string mediaType, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Fill(mediaType, Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Adds a value to a tag; repeat it for a tag with several values.</summary>
    public void AddTag(string name, object value) => Tags = Tags.Add(name, value);

    /// <param name="end">Null for a chapter with no known end.</param>
    public void AddChapter(string title, TimeSpan start, TimeSpan? end = null) => _toc.Add(Entry(MarkerType.Chapter, title, start, end));

    /// <summary>Adds a chapter or a track to the table of contents.</summary>
    public void TocAdd(MarkerType type, string title, TimeSpan start, TimeSpan? end = null) => _toc.Add(type is MarkerType.Chapter or MarkerType.Track
        ? Entry(type, title, start, end)
        : throw new ArgumentException("a table of contents holds only chapters and tracks", nameof(type)));

    /// <summary>Sets a header for every request that is made to play this harvest.</summary>
    public void SetHeader(string name, string value)
    {
        HeaderRules.Check(name, value);
        Headers = HeaderRules.Merge(Headers, [new(name, value)]);
    }

    /// <summary>Upstream's name for <see cref="AddTag"/>.</summary>
    public void TagsAdd(string name, object value) => AddTag(name, value);

    /// <summary>Upstream's name for <see cref="SetHeader"/>.</summary>
    public void HeadersSet(string name, string value) => SetHeader(name, value);

    /// <summary>Lets the host reuse this harvest for so long, without running the extractor.</summary>
    public void SetExpirationSeconds(double seconds)
    {
        const double Century = 100 * 365.25 * 24 * 3600;
        SetExpirationDateUtc(double.IsNaN(seconds)
            ? throw new ArgumentOutOfRangeException(nameof(seconds), "the time is not a number")
            : DateTimeOffset.UtcNow.AddSeconds(Math.Clamp(seconds, -Century, Century)));
    }

    public void SetExpirationDateUtc(DateTimeOffset date) => Expiration = date;

    private static Marker Entry(MarkerType type, string title, TimeSpan start, TimeSpan? end)
    {
        ArgumentNullException.ThrowIfNull(title);
        return end < start ? throw new ArgumentOutOfRangeException(nameof(end), "the end cannot come before the start") : new(type, title, start, end);
    }
}
