namespace Clapper.Plugins;

/// <summary>Opens a URI that needs no extracting, sniffs it, and parses it if it is a playlist.</summary>
internal sealed class Opener(EnhancerProxyList proxies, SharedServices services, Jobs jobs)
{
    private static readonly KeyValuePair<string, string> s_askForTitles = new("Icy-MetaData", "1");

    private readonly EntryRules _rules = new(proxies, services);

    /// <param name="headers">For the request, and for those of what it leads to.</param>
    /// <param name="chain">What led here, this URI's own extraction included.</param>
    /// <exception cref="MediaException">The message gives the cause and not the URI.</exception>
    public async Task<Step> OpenAsync(string uri, IReadOnlyList<KeyValuePair<string, string>> headers, Provenance? chain, CancellationToken cancellation)
    {
        var parts = UriText.Parse(uri);
        try
        {
            return parts switch
            {
                { Scheme: "file" } => await OpenFileAsync(uri, chain, cancellation).ConfigureAwait(false),
                { IsHttp: true } => await SniffAsync(uri, await RequestAsync(uri, headers, cancellation).ConfigureAwait(false), headers, chain, cancellation).ConfigureAwait(false),

                // Windows Media playlists leave the transport open, and FFmpeg wants it named.
                { Scheme: "mms" } => new(uri) { Media = Input((parts with { Scheme = "mmsh" }).ToString(), headers) },
                { IsNetwork: true } or { Scheme: "data" } => new(uri) { Media = Input(uri, headers) },
                { Scheme: null } => throw new MediaException("it is neither a URI nor an absolute path"),
                _ => throw new MediaException($"no enhancer handles the scheme '{parts.Scheme}'{WhySkipped(uri)}"),
            };
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            throw new MediaException(
                error switch
                {
                    FileNotFoundException or DirectoryNotFoundException => "no such file",
                    UnauthorizedAccessException => "permission denied",
                    _ => error.Message,
                },
                error);
        }
    }

    /// <summary>Media on the network, or in memory, which may refer to nothing local.</summary>
    public MediaInput Input(string uri, IReadOnlyList<KeyValuePair<string, string>> headers) => new()
    {
        Uri = uri,
        NetworkOnly = true,
        NetworkTimeout = services.Options.Limits.NetworkTime,
        OpenHttp = (url, cancellation) => HttpMediaStream.OpenAsync(services.Http, url, headers, cancellation).GetAwaiter().GetResult(),
    };

    /// <summary>A harvest's separate sound, which the engine opens.</summary>
    public MediaInput SoundAt(string uri, IReadOnlyList<KeyValuePair<string, string>> headers) =>
        FileUri.ToPath(uri) is { } path ? Input(uri, headers) with { LocalPath = path, NetworkOnly = false } : Input(uri, headers);

    /// <summary>The entries that the built-in parser, or a folder's listing, puts in a playlist.</summary>
    public List<MediaItem> Collect(string baseUri, Provenance provenance, Action<Playlist> fill)
    {
        var playlist = new Playlist { Limit = services.Options.Limits.PlaylistEntries };
        try
        {
            fill(playlist);
        }
        catch (InvalidOperationException error)
        {
            throw new MediaException(error.Message);
        }

        return Admit(playlist, baseUri, provenance);
    }

    public List<MediaItem> Admit(Playlist playlist, string baseUri, Provenance provenance) => _rules.Admit(playlist, baseUri, provenance);

    /// <summary>Names the enhancers that claim a URI and were not tried, to follow an error about it.</summary>
    private string WhySkipped(string uri) => string.Concat(
        proxies.Matching(uri).Where(proxy => !proxy.TargetCreationAllowed).Select(proxy => $"; {proxy.ModuleName} would, but it is not enabled")
            .Concat(proxies.Host.Rejected
                .Where(file => file is { Status: not EnhancerStatus.Shadowed, Manifest: { } manifest } && new MatchRules(manifest, services.Reporter).Matches(UriText.Parse(uri)))
                .Select(file => $"; {file.ModuleName} would, but cannot be used: {file.Reason}")));

    private Task<OpenedResource> RequestAsync(string uri, IReadOnlyList<KeyValuePair<string, string>> headers, CancellationToken cancellation) =>
        HttpMediaStream.OpenAsync(services.Http, uri, [.. headers, s_askForTitles], cancellation);

    private async Task<Step> OpenFileAsync(string uri, Provenance? chain, CancellationToken cancellation)
    {
        var path = FileUri.ToPath(uri) is { } local && !local.Contains('\0') ? local : throw new MediaException("it is not the URI of a file on this machine");
        if (Directory.Exists(path))
        {
            return new(uri)
            {
                Entries = Collect(uri, Link(chain, uri, uri, []), playlist =>
                {
                    FolderListing.List(path, playlist);
                    _ = playlist.Count > 0 ? 0 : throw new MediaException("the folder holds no media");
                }),
            };
        }

        // Opening a named pipe blocks until it has a writer.
        var file = await Task.Run(() => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0), cancellation)
            .WaitAsync(cancellation).ConfigureAwait(false);
        return await SniffAsync(uri, new(uri, file, null), [], chain, cancellation).ConfigureAwait(false);
    }

    private async Task<Step> SniffAsync(
        string uri, OpenedResource resource, IReadOnlyList<KeyValuePair<string, string>> headers, Provenance? chain, CancellationToken cancellation)
    {
        var stream = resource.Data;
        var handedOver = false;
        try
        {
            var window = await SniffWindow.ReadAsync(stream, cancellation).WaitAsync(cancellation).ConfigureAwait(false);
            if (window.Raw.IsEmpty)
            {
                throw new MediaException("it is empty");
            }

            if (!window.IsHls && await ParseAsync(uri, resource, window, headers, chain, cancellation).ConfigureAwait(false) is { } entries)
            {
                return new(uri) { Entries = entries };
            }

            var path = FileUri.ToPath(uri);
            if (path is null && (window.IsHtml || (window.IsText && resource.MediaType == "text/html" && !window.IsHls && !window.IsDash)))
            {
                throw new MediaException($"it is a web page, not media, and no enhancer handles {UriText.Parse(uri).Host}{WhySkipped(uri)}");
            }

            // FFmpeg reads a plain file itself, and can then find what lies beside it.
            handedOver = path is null || !stream.CanSeek;
            if (handedOver && stream.CanSeek)
            {
                stream.Position = 0;
            }

            return new(uri)
            {
                Media = Input(resource.Uri, headers) with
                {
                    Data = !handedOver ? null : stream.CanSeek ? stream : new PrefixedStream(window.Raw, stream),
                    LocalPath = handedOver ? null : path,
                    MediaType = window.IsHls ? MediaInput.HlsType : window.IsDash ? MediaInput.DashType : resource.MediaType,
                    NetworkOnly = path is null,
                    Length = (stream as HttpMediaStream)?.DeclaredLength,
                    IcyHeaders = (stream as HttpMediaStream)?.IcyHeaders ?? [],
                    Retune = stream is HttpMediaStream { IcyHeaders.Count: > 0, DeclaredLength: null } ? token => RequestAsync(uri, headers, token).GetAwaiter().GetResult().Data : null,
                },
            };
        }
        finally
        {
            if (!handedOver)
            {
                await stream.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    /// <returns>Null when nothing takes it for a playlist.</returns>
    private async Task<List<MediaItem>?> ParseAsync(
        string uri, OpenedResource resource, SniffWindow window, IReadOnlyList<KeyValuePair<string, string>> headers, Provenance? chain, CancellationToken cancellation)
    {
        var path = UriText.Parse(resource.Uri).Path;
        jobs.Observer?.Sniffed(uri, [path, UriText.Parse(uri).Path], window);
        var allowed = proxies.Parsers.Where(proxy => proxy.ExplicitlyAllowed != false).ToList();
        var parsers = allowed.Where(proxy => proxy.Enhancer.Rules.MatchesSignature(window))
            .Union(allowed.Where(proxy => proxy.Enhancer.Rules.MatchesExtension(path, window) || proxy.Enhancer.Rules.MatchesExtension(UriText.Parse(uri).Path, window)))
            .ToList();
        var isList = UriList.Matches(path, window);
        if (parsers.Count == 0 && !isList)
        {
            return null;
        }

        var provenance = Link(chain, uri, resource.Uri, headers);
        var data = await LimitedReader.ReadAllAsync(resource.Data, services.Options.Limits.DataBytes, "the playlist", cancellation, window.Raw).ConfigureAwait(false);
        var (playlist, attempts) = await Attempts.FirstAsync(parsers, proxy => jobs.ParseAsync(proxy, resource.Uri, data, cancellation), services.Reporter).ConfigureAwait(false);

        // The built-in parser is not tried after an enhancer has failed: its guess at another format would hide the failure.
        return playlist is not null ? Admit(playlist, resource.Uri, provenance)
            : attempts.Count > 0 ? throw MediaException.OfAttempts(attempts)
            : isList ? Collect(resource.Uri, provenance, list => UriList.Parse(data, list, resource.Uri, cancellation))
            : throw new MediaException($"it is a playlist for {parsers[0].ModuleName}, which is not enabled");
    }

    /// <summary>Adds a playlist or a folder to the chain, under the name it was asked for by and its real one.</summary>
    private static Provenance Link(Provenance? chain, string uri, string finalUri, IReadOnlyList<KeyValuePair<string, string>> headers)
    {
        var path = FileUri.ToPath(uri);
        var real = path is null ? finalUri : FileUri.FromPath(Links.Resolve(path));

        // An extractor may well send the player to the very URL that it was given.
        return (chain?.Source == uri ? chain.Parent : chain)?.Includes(real) == true
            ? throw new MediaException("the playlist includes itself")
            : new(chain, uri, FromNetwork: path is null, headers, HeaderOrigin: uri) { Alias = real };
    }
}
