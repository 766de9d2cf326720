namespace Clapper.Plugins;

/// <summary>Decides which of a playlist's entries may be queued.</summary>
internal sealed class EntryRules(EnhancerProxyList proxies, SharedServices services)
{
    private const int MaxWarnings = 5;

    /// <summary>Makes the entries absolute, and drops with a warning those that close a cycle or that the network may not name.</summary>
    /// <param name="provenance">The chain that ends in this playlist.</param>
    /// <exception cref="MediaException">The chain is too long, or no entry is left.</exception>
    public List<MediaItem> Admit(Playlist playlist, string baseUri, Provenance provenance)
    {
        if (provenance.Depth > services.Options.Limits.ChainLength)
        {
            throw new MediaException($"it is past the limit of {services.Options.Limits.ChainLength} playlists or extractions in one chain");
        }

        List<MediaItem> admitted = new(playlist.Count);
        List<string> refusals = [];
        foreach (var given in playlist)
        {
            var uri = PlaylistEntry.TryResolve(baseUri, given.Uri);
            var refusal = uri is null ? $"the entry '{given.Uri}' is relative, but a harvest is in no folder; give an absolute URI"
                : provenance.Includes(uri) ? $"the playlist includes itself ({UriText.Display(uri)})"
                : provenance.FromNetwork && !IsOnNetwork(uri) ? $"content from the network may point only at network media, not at local files or the like ({uri})"
                : null;
            if (refusal is not null)
            {
                refusals.Add(refusal);
                continue;
            }

            // An enhancer may hand the same item to two playlists, or twice to one.
            var entry = uri == given.Uri && given.Provenance is null ? given : given.CopyTo(uri!);
            entry.Provenance = provenance;
            entry.SubUri = entry.SubUri is null ? null : PlaylistEntry.TryResolve(baseUri, entry.SubUri);
            if (provenance.FromNetwork)
            {
                entry.CacheLocation = null;
                entry.SubUri = entry.SubUri is { } subtitles && UriText.Parse(subtitles).IsNetwork ? subtitles : null;
            }

            admitted.Add(entry);
        }

        if (admitted.Count == 0)
        {
            throw new MediaException(refusals.FirstOrDefault() ?? "the playlist is empty");
        }

        var source = UriText.Display(provenance.Source);
        refusals.Take(MaxWarnings).ToList().ForEach(refusal => services.Reporter.Warn($"{source}: an entry is dropped: {refusal}"));
        if (refusals.Count > MaxWarnings)
        {
            services.Reporter.Warn($"{source}: {refusals.Count - MaxWarnings:N0} more entries are dropped");
        }

        return admitted;
    }

    private bool IsOnNetwork(string uri) => UriText.SchemeOf(uri) is not "file" and var scheme && (new UriText { Scheme = scheme }.IsNetwork || proxies.Matching(uri).Any());
}
