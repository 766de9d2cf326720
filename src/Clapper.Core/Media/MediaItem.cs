using System.ComponentModel;

namespace Clapper;

/// <summary>Something to play. Items are compared by identity, and are safe to use from any thread.</summary>
[ScriptObject]
public sealed class MediaItem : INotifyPropertyChanged
{
    /// <summary>Tells the item's players of new subtitles. Reactables do not hear of those, as upstream.</summary>
    internal const ItemUpdatedFlags SubUriFlag = (ItemUpdatedFlags)(1 << 30);

    private static readonly (ItemUpdatedFlags Flag, string Name)[] s_properties =
    [
        (ItemUpdatedFlags.Tags, nameof(Tags)), (ItemUpdatedFlags.Title, nameof(Title)), (ItemUpdatedFlags.Tags, nameof(ContainerFormat)),
        (ItemUpdatedFlags.Duration, nameof(Duration)), (ItemUpdatedFlags.RedirectUri, nameof(RedirectUri)),
        (ItemUpdatedFlags.CacheLocation, nameof(CacheLocation)), (SubUriFlag, nameof(SubUri)),
    ];

    // Shared by all items: writes are rare and short, and a lock each would weigh on a queue of a million.
    private static readonly Lock s_gate = new();
    private static uint s_count;

    private readonly uint _id = Interlocked.Increment(ref s_count) - 1;
    private Tags _tags;
    private string? _taggedTitle;
    private string? _subUri;
    private string? _redirectUri;
    private string? _cacheLocation;
    private TimeSpan _duration;
    private Timeline? _timeline;
    private ItemAccess _access = ItemAccess.Plain;

    /// <param name="uri">Not validated until the item is opened.</param>
    public MediaItem(string uri, Tags? tags = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(uri);
        Uri = uri;
        _tags = tags ?? Tags.Empty;
        _taggedTitle = TitleOf(_tags);
    }

    [ScriptHidden]
    public MediaItem(Uri uri, Tags? tags = null)
        : this(uri is { IsAbsoluteUri: true } ? uri.AbsoluteUri : uri?.OriginalString!, tags)
    {
    }

    /// <summary>While the item is queued, it is raised like its player's events; otherwise at once. Never in a worker process.</summary>
    public event PropertyChangedEventHandler? PropertyChanged;

    /// <summary>Raised on the changing thread, with no lock held.</summary>
    internal event Action<MediaItem, ItemUpdatedFlags>? Updated;

    /// <summary>Unique in the player's process.</summary>
    public uint Id => (Remote ?? Adopt?.Invoke(this))?.Get<uint>() ?? _id;

    public string Uri { get; }

    /// <summary>The first entry of the playlist that this item turned out to be.</summary>
    public string? RedirectUri => Remote is null ? _redirectUri : Remote.Get<string?>();

    /// <summary>External subtitles. Setting it on the playing item shows them from where it is.</summary>
    public string? SubUri
    {
        get => Remote is null ? _subUri : Remote.Get<string?>();
        set
        {
            Remote?.Set(value);
            Notify(Interlocked.Exchange(ref _subUri, value) == value ? 0 : SubUriFlag);
        }
    }

    /// <summary>A local file that is played in place of the URIs for as long as it exists.</summary>
    public string? CacheLocation
    {
        get => Remote is null ? _cacheLocation : Remote.Get<string?>();
        set
        {
            Remote?.Set(value);
            Notify(Interlocked.Exchange(ref _cacheLocation, value) == value ? 0 : ItemUpdatedFlags.CacheLocation);
        }
    }

    /// <summary>The title tag or, failing that, a local file's name.</summary>
    public string? Title => Remote is null ? _taggedTitle ?? FileUri.TitleOf(_redirectUri ?? Uri) : Remote.Get<string?>();

    /// <summary>Zero until playing or scanning has measured it. Never taken from a tag.</summary>
    public TimeSpan Duration => Remote?.Get<TimeSpan>() ?? _duration;

    public Tags Tags => Remote?.Get<Tags>() ?? _tags;

    /// <summary>The tag of that name.</summary>
    public string? ContainerFormat => GetTag(TagNames.ContainerFormat) as string;

    /// <summary>Where the item begins in its media, if it is only a part of that. Positions count from here.</summary>
    public TimeSpan? SpanStart => Remote is null ? _access.Start : Remote.Get<TimeSpan?>();

    /// <summary>Where the item ends, counted from its media's start; null for the media's end.</summary>
    public TimeSpan? SpanEnd => Remote is null ? _access.End : Remote.Get<TimeSpan?>();

    public Timeline Timeline
    {
        get
        {
            if (_timeline is null)
            {
                Interlocked.CompareExchange(ref _timeline, new Timeline(this), null);
            }

            return _timeline;
        }
    }

    /// <summary>In a worker process, makes the player's copy of an item that a script constructed.</summary>
    internal static Func<MediaItem, IRemoteObject>? Adopt { get; set; }

    /// <summary>In a worker process, the player's copy, once there is one. From then on that copy is the truth.</summary>
    internal IRemoteObject? Remote { get; set; }

    internal Provenance? Provenance { get; set; }

    internal ItemAccess Access => _access;

    /// <summary>That of the player which queued it last.</summary>
    internal Dispatcher? Dispatcher { get; set; }

    /// <summary>The markers, without making a timeline for an item that has none.</summary>
    internal IReadOnlyList<Marker> Markers => Remote is null && _timeline is null ? [] : Timeline.Markers;

    /// <summary>Makes an item for a local path, absolute or relative to the current directory.</summary>
    public static MediaItem FromFile(string path) => new(FileUri.FromPath(path));

    /// <summary>The first value of a tag, or null.</summary>
    public object? GetTag(string name) => Tags.GetFirst(name);

    /// <summary>Adds those tags that the item does not have yet.</summary>
    /// <returns>Whether anything changed.</returns>
    public bool PopulateTags(Tags tags)
    {
        ArgumentNullException.ThrowIfNull(tags);
        return Remote?.Call<bool>([tags]) ?? ChangeTags(old => old.FillGaps(tags));
    }

    /// <summary>Makes the item a part of its media, as a track of an album in one file is, from when it is next opened.</summary>
    /// <param name="end">Null for the media's end.</param>
    public void SetSpan(TimeSpan start, TimeSpan? end = null)
    {
        if (start < TimeSpan.Zero || end <= start)
        {
            throw new ArgumentOutOfRangeException(end <= start ? nameof(end) : nameof(start), "a span starts at zero or later, and ends after its start");
        }

        Remote?.Call<object?>([start, end]);
        ChangeAccess(access => access with { Start = start, End = end });
    }

    /// <summary>Sets a header for every request that is made to play the item, unless an extractor handles its URI.</summary>
    public void SetHeader(string name, string value)
    {
        HeaderRules.Check(name, value);
        Remote?.Call<object?>([name, value]);
        ChangeAccess(access => access with { Headers = HeaderRules.Merge(access.Headers, [new(name, value)]) });
    }

    [ScriptHidden]
    public override string ToString() => Uri;

    internal void OverwriteTags(Tags tags) => ChangeTags(old => old.Overwrite(tags));

    /// <summary>Takes a harvest's subtitles, unless others have been chosen for it.</summary>
    internal void OfferSubtitles(string uri, IReadOnlyList<KeyValuePair<string, string>> headers)
    {
        if (Interlocked.CompareExchange(ref _subUri, uri, _access.Offered?.Uri) is var old && old == _access.Offered?.Uri)
        {
            ChangeAccess(access => access with { Offered = (uri, headers) });
            PropertyChanged.Raise(this, Dispatcher, old == uri ? [] : [nameof(SubUri)]);
        }
    }

    internal void SetDuration(TimeSpan duration)
    {
        var changed = _duration != duration;
        _duration = duration;
        Notify(changed ? ItemUpdatedFlags.Duration : 0);
    }

    /// <summary>Makes this item stand for the first entry of the playlist that it turned out to be.</summary>
    internal void Become(MediaItem entry)
    {
        OverwriteTags(entry.Tags);
        var flags = ItemUpdatedFlags.RedirectUri;
        lock (s_gate)
        {
            var before = Title;
            _redirectUri = entry.Uri;
            _taggedTitle = entry.Title is null ? _taggedTitle : entry._taggedTitle;
            _subUri = entry.SubUri ?? _subUri;
            _access = entry._access.Start is null ? entry._access with { Start = _access.Start, End = _access.End } : entry._access;
            Provenance = entry.Provenance;
            flags |= Title == before ? 0 : ItemUpdatedFlags.Title;
        }

        Notify(flags);
        foreach (var marker in entry.Markers)
        {
            Timeline.InsertMarker(marker);
        }
    }

    /// <summary>A new item with this one's details and another address.</summary>
    internal MediaItem CopyTo(string uri)
    {
        var copy = new MediaItem(uri, Tags) { SubUri = SubUri, CacheLocation = CacheLocation, _access = _access };
        foreach (var marker in Markers)
        {
            copy.Timeline.InsertMarker(marker);
        }

        return copy;
    }

    internal void Notify(ItemUpdatedFlags flags)
    {
        if (flags != 0)
        {
            Updated?.Invoke(this, flags);
        }

        if (PropertyChanged is { } handlers)
        {
            handlers.Raise(this, Dispatcher, [.. s_properties.Where(property => flags.HasFlag(property.Flag)).Select(property => property.Name)]);
        }
    }

    private static string? TitleOf(Tags tags) => tags.GetFirst(TagNames.Title) as string;

    private void ChangeAccess(Func<ItemAccess, ItemAccess> change)
    {
        lock (s_gate)
        {
            _access = change(_access);
        }
    }

    private bool ChangeTags(Func<Tags, Tags> change)
    {
        var flags = ItemUpdatedFlags.Tags;
        lock (s_gate)
        {
            var tags = change(_tags);
            if (tags == _tags)
            {
                return false;
            }

            if (TitleOf(tags) is { } title && title != TitleOf(_tags))
            {
                flags |= title == Title ? 0 : ItemUpdatedFlags.Title;
                _taggedTitle = title;
            }

            _tags = tags;
        }

        Notify(flags);
        return true;
    }
}
