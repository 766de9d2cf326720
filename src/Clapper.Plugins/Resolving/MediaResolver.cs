using System.Text;

namespace Clapper.Plugins;

/// <summary>The result of opening an item, with what its harvests said of it.</summary>
/// <param name="Extractions">Those that led here, oldest first.</param>
internal sealed record Opened<T>(T Result, IReadOnlyList<Extraction> Extractions);

/// <summary>Turns URIs into media: it extracts, sniffs and parses. It needs no player, and is safe to use from any thread.</summary>
public sealed class MediaResolver
{
    internal const string InMemory = "data:,";
    internal const string LinkType = "text/x-uri";
    internal const string ListType = "text/uri-list";
    internal const string ClapsType = "text/clapper-claps";
    internal const string PlaylistType = "application/clapper-playlist";

    private readonly EnhancerProxyList _proxies;
    private readonly SharedServices _services;
    private readonly Jobs _jobs;
    private readonly Opener _opener;

    /// <param name="proxies">The enhancers to use, with their flags and local values.</param>
    public MediaResolver(EnhancerProxyList proxies)
    {
        ArgumentNullException.ThrowIfNull(proxies);
        _proxies = proxies;
        _services = proxies.Host.Services;
        _jobs = new(_services);
        _opener = new(proxies, _services, _jobs);
    }

    internal IResolveObserver? Observer { get => _jobs.Observer; init => _jobs.Observer = value; }

    /// <summary>What an item stands for: itself, what its extractor found, or its playlist's entries. The item is not changed.</summary>
    /// <param name="recursive">Whether to open the entries too, and theirs, until only media is left.</param>
    /// <param name="skipped">With <paramref name="recursive"/>, gets the failure of each entry, which is left out. Without it the first is thrown.</param>
    /// <exception cref="MediaException">The item cannot be resolved.</exception>
    public async Task<IReadOnlyList<MediaItem>> ResolveAsync(
        MediaItem item, bool recursive = false, Action<MediaException>? skipped = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(item);
        List<MediaItem> found = [];
        var root = StandInFor(item);
        var pending = new Stack<(MediaItem Item, Harvest? Harvest)>([(root, null)]);
        for (var entries = 0; pending.TryPop(out var next);)
        {
            Step step;
            try
            {
                step = await StepAsync(next.Item, next.Item.Uri, recursive, cancellation).ConfigureAwait(false);
                step.Media?.Data?.Dispose();
            }
            catch (MediaException error)
            {
                var failure = MediaException.About(next.Item.Uri, error, _services.Reporter);
                (next.Item == root || skipped is null ? throw failure : skipped)(failure);
                continue;
            }

            // As in a player: the first entry stands for the item, and has what the item had and it lacks.
            var harvest = step.Extraction?.Harvest is { Tags.IsEmpty: false } or { Toc.Count: > 0 } ? step.Extraction!.Harvest : next.Harvest;
            var results = step.Entries ?? [next.Item.CopyTo(step.Uri)];
            results[0].PopulateTags(next.Item.Tags);
            if ((entries += results.Count - 1) >= _services.Options.Limits.PlaylistEntries)
            {
                throw MediaException.About(root.Uri, new MediaException($"its playlists are past the limit of {_services.Options.Limits.PlaylistEntries:N0} entries"));
            }

            if (recursive && step.Entries is not null)
            {
                for (var i = results.Count - 1; i >= 0; i--)
                {
                    pending.Push((results[i], i == 0 ? harvest : null));
                }
            }
            else
            {
                Describe(results[0], harvest is null ? [] : [harvest], Tags.Empty, []);
                found.AddRange(results);
            }
        }

        return found;
    }

    /// <summary>A copy that opens as the item would, and may be changed.</summary>
    internal static MediaItem StandInFor(MediaItem item)
    {
        var copy = item.CopyTo(AddressOf(item));
        copy.Provenance = item.Provenance;
        return copy;
    }

    /// <summary>The whole of a small file on the web, such as subtitles.</summary>
    /// <exception cref="IOException">The message gives the cause and not the URL.</exception>
    internal async Task<byte[]> FetchAsync(string url, IReadOnlyList<KeyValuePair<string, string>> headers, CancellationToken cancellation)
    {
        await using var data = (await HttpMediaStream.OpenAsync(_services.Http, url, headers, cancellation).ConfigureAwait(false)).Data;
        return await LimitedReader.ReadAllAsync(data, _services.Options.Limits.DataBytes, "the file", cancellation).ConfigureAwait(false);
    }

    /// <summary>Gives an item the last tags and table of contents that its harvests had, and over those, the media's own.</summary>
    /// <param name="keepTags">Whether the tags that it has already win over those.</param>
    internal static void Describe(MediaItem item, IReadOnlyList<Harvest> harvests, Tags ownTags, IReadOnlyList<Marker> ownContents, bool keepTags = false)
    {
        // The tags of a file with a whole album in it say nothing of one track.
        var tags = (harvests.LastOrDefault(harvest => !harvest.Tags.IsEmpty)?.Tags ?? Tags.Empty).Overwrite(ownTags);
        item.OverwriteTags(keepTags || item.SpanStart is not null ? item.Tags.FillGaps(tags) : tags);
        if ((ownContents.Count > 0 ? ownContents : harvests.LastOrDefault(harvest => harvest.Toc.Count > 0)?.Toc) is { } contents)
        {
            item.Timeline.SetContents(contents);
        }
    }

    /// <summary>Follows an item to its media, and opens that. A harvest that leads to a failure is dropped from the cache.</summary>
    /// <param name="expand">Gets each playlist on the way. It must make the item stand for the first entry.</param>
    /// <param name="open">Owns the media's stream. Its failure is a <see cref="MediaException"/> that gives the cause alone.</param>
    /// <exception cref="MediaException">The message starts with the item's URI.</exception>
    internal async Task<Opened<T>> OpenAsync<T>(MediaItem item, Action<IReadOnlyList<MediaItem>> expand, Func<MediaInput, Task<T>> open, CancellationToken cancellation)
    {
        List<Extraction> extractions = [];
        for (var retried = false; ;)
        {
            var (redirect, uri, before) = (item.RedirectUri, AddressOf(item), extractions.Count);
            var culprit = uri;
            try
            {
                var step = await StepAsync(item, uri, openLinks: true, cancellation, extractions.Add).ConfigureAwait(false);
                if (step.Media is { } media)
                {
                    culprit = step.Uri;
                    return new(await open(media).ConfigureAwait(false), extractions);
                }

                cancellation.ThrowIfCancellationRequested();

                // A scan and a player may both have read it, and only one may queue its entries.
                lock (item.Timeline)
                {
                    (item.RedirectUri == redirect ? expand : null)?.Invoke(step.Entries!);
                }
            }
            catch (MediaException error)
            {
                extractions.ForEach(extraction => extraction.Cache.Evict());

                // A cached link may have died before its time, which a fresh one puts right.
                if (!retried && extractions.Count > before && extractions[^1].FromCache)
                {
                    retried = true;
                    extractions.RemoveAt(before);
                    continue;
                }

                error = culprit == uri ? error : MediaException.About(culprit, error);
                throw MediaException.About(item.Uri, item.RedirectUri is null ? error : MediaException.About(uri, error), _services.Reporter);
            }
        }
    }

    private static string LinkOf(Extraction extraction, string text) => PlaylistEntry.TryResolve(InMemory, text)
        ?? throw new MediaException($"{extraction.Proxy.ModuleName}: its harvest, '{UriText.Display(text)}', is not an absolute URI");

    private static string AddressOf(MediaItem item) =>
        item.CacheLocation is { } cached && File.Exists(cached) ? FileUri.FromPath(cached)
        : (item.RedirectUri ?? item.Uri) is ['/', ..] path ? FileUri.FromPath(path.Replace('\0', '\uFFFD'))
        : item.RedirectUri ?? item.Uri;

    /// <param name="extracted">Hears of the harvest before it is opened, since that may fail.</param>
    private async Task<Step> StepAsync(MediaItem item, string uri, bool openLinks, CancellationToken cancellation, Action<Extraction>? extracted = null)
    {
        var (chain, normal) = (item.Provenance, UriText.Parse(uri).WithoutDotSegments().ToString());
        Observer?.Extracting(normal);
        var (extraction, attempts) = await Attempts.FirstAsync(
            _proxies.Matching(normal), proxy => _jobs.ExtractAsync(proxy, normal, cancellation), _services.Reporter).ConfigureAwait(false);
        if (extraction is null)
        {
            var headers = HeaderRules.Merge(chain?.HeaderOrigin is { } origin ? HttpTransport.HeadersFor(uri, origin, chain.Headers) : chain?.Headers ?? [], item.Access.Headers);
            return attempts.Count > 0 ? throw MediaException.OfAttempts(attempts) : await _opener.OpenAsync(uri, headers, chain, cancellation).ConfigureAwait(false);
        }

        extracted?.Invoke(extraction);
        try
        {
            var (harvest, sound) = (extraction.Harvest, extraction.Harvest.AudioUri is { } audio ? _opener.SoundAt(LinkOf(extraction, audio), extraction.Harvest.Headers) : null);
            var subtitles = harvest.SubUri is null ? null : LinkOf(extraction, harvest.SubUri);
            var step = await FollowAsync(uri, extraction, chain, openLinks, cancellation).ConfigureAwait(false);
            if (subtitles is not null)
            {
                item.OfferSubtitles(subtitles, HttpTransport.HeadersFor(subtitles, step.Uri, harvest.Headers));
            }

            return step with { Extraction = extraction, Media = step.Media is { } media ? media with { Sound = sound } : null };
        }
        catch (MediaException)
        {
            extraction.Cache.Evict();
            throw;
        }
    }

    private async Task<Step> FollowAsync(string uri, Extraction extraction, Provenance? chain, bool openLinks, CancellationToken cancellation)
    {
        // An extractor is code that the user installed, so it may name local files whatever URI it was given.
        var harvest = extraction.Harvest;
        chain = new(chain, uri, FromNetwork: false, harvest.Headers, HeaderOrigin: null);
        switch (harvest.BareType)
        {
            case LinkType:
                var link = LinkOf(extraction, Encoding.UTF8.GetString(harvest.Data.Span).Trim());
                try
                {
                    return openLinks ? await _opener.OpenAsync(link, harvest.Headers, chain, cancellation).ConfigureAwait(false) : new(link);
                }
                catch (MediaException error) when (link != uri)
                {
                    throw MediaException.About(link, error);
                }

            case ListType or ClapsType:
                return new(uri) { Entries = _opener.Collect(InMemory, chain, playlist => UriList.Parse(harvest.Data.Span, playlist, InMemory, cancellation)) };
            case PlaylistType:
                var (parsed, attempts) = await Attempts.FirstAsync(
                    [extraction.Proxy], proxy => _jobs.ParseAsync(proxy, InMemory, harvest.Data, cancellation), _services.Reporter).ConfigureAwait(false);
                return new(uri) { Entries = attempts.Count > 0 ? throw MediaException.OfAttempts(attempts) : _opener.Admit(parsed ?? [], InMemory, chain) };
            case var type:
                return new(uri)
                {
                    Media = _opener.Input(InMemory, harvest.Headers) with
                    {
                        Data = new MemoryStream((byte[])PlainValues.From(harvest.Data)!, writable: false),
                        MediaType = type is "application/vnd.apple.mpegurl" or "application/x-mpegurl" ? MediaInput.HlsType : type,
                    },
                };
        }
    }
}
