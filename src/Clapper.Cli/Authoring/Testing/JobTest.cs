using System.Text;
using System.Text.Unicode;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Runs one extraction or parse as the player would, and opens nothing that it finds.</summary>
internal static class JobTest
{
    /// <summary>An item as <c>resolve --json</c> prints it, with its headers.</summary>
    public static Dictionary<string, object?> Describe(MediaItem item) => new(ItemList.Describe(item)) { ["headers"] = Describe(item.Access.Headers) };

    /// <summary>Fills in the result.</summary>
    /// <exception cref="EnhancerException">The enhancer failed.</exception>
    public static async Task RunAsync(TestCase test, EnhancerProxy proxy, Dictionary<string, object?> result, CancellationToken cancellation)
    {
        var (rules, jobs) = (proxy.Enhancer.Rules, new Jobs(proxy.Enhancer.Services));

        // Data with no address is taken for a file beside the test, with the first extension that the manifest claims.
        var extension = rules.Manifest.ExtraList("Extensions").FirstOrDefault()?.TrimStart('*', '.') ?? "txt";
        var uri = test.Fields.Attempt("uri", () => test.Uri is null ? FileUri.FromPath(Path.Join(rules.Manifest.Folder, $"list.{extension}"))
            : UriText.SchemeOf(test.Uri) is null ? FileUri.FromPath(Path.Combine(rules.Manifest.Folder, test.Uri))
            : UriText.Parse(test.Uri).WithoutDotSegments().ToString());
        var mismatch = test.Data is null ? MatchReasons.WhyNot(rules, UriText.Parse(uri)) : MatchReasons.WhyNot(rules, [UriText.Parse(uri).Path], new SniffWindow(test.Data));
        result["matches"] = mismatch is null;
        if (mismatch is not null)
        {
            _ = test.Expected?.Has("matches") == true ? 0 : throw new EnhancerException(proxy.ModuleName, $"the player would not give it this input: {mismatch}");
        }
        else if (test.Data is not null)
        {
            result["items"] = Describe((await jobs.ParseAsync(proxy, uri, test.Data, cancellation).ConfigureAwait(false))!, uri);
        }
        else
        {
            var start = DateTimeOffset.UtcNow;
            var harvest = (await jobs.ExtractAsync(proxy, uri, cancellation).ConfigureAwait(false))!.Harvest;
            Describe(harvest, result);
            result["expires"] = Lifetime(harvest, start, test.Expected?["expires"]);
            result["items"] = await EntriesAsync(harvest, jobs, proxy, cancellation).ConfigureAwait(false) is { } entries ? Describe(entries, MediaResolver.InMemory) : null;
        }
    }

    private static Dictionary<string, object?> Describe(IReadOnlyList<KeyValuePair<string, string>> headers) => headers.ToDictionary(header => header.Key, object? (header) => header.Value);

    private static List<Dictionary<string, object?>> Describe(Playlist playlist, string baseUri) =>
        [.. playlist.Select(item => Describe(item.CopyTo(PlaylistEntry.TryResolve(baseUri, item.Uri) ?? item.Uri)))];

    private static void Describe(Harvest harvest, Dictionary<string, object?> result)
    {
        var text = Utf8.IsValid(harvest.Data.Span) ? Encoding.UTF8.GetString(harvest.Data.Span) : null;
        (result["type"], result["text"], result["size"]) = (harvest.MediaType, text, harvest.Data.Length);
        result["uri"] = harvest.BareType == MediaResolver.LinkType ? text?.Trim() : null;
        (result["title"], result["tags"], result["markers"]) = (harvest.Tags.GetFirst(TagNames.Title), harvest.Tags, harvest.Toc);
        (result["headers"], result["audio_uri"], result["suburi"]) = (Describe(harvest.Headers), harvest.AudioUri, harvest.SubUri);
    }

    /// <summary>The script set it at some moment of the call, so any number of seconds that fits that is the right one.</summary>
    private static object? Lifetime(Harvest harvest, DateTimeOffset start, object? expected)
    {
        var (least, most) = ((harvest.Expiration - DateTimeOffset.UtcNow)?.TotalSeconds - 0.002, (harvest.Expiration - start)?.TotalSeconds + 0.002);
        return (expected as double? ?? expected as long?) is { } seconds && seconds >= least && seconds <= most ? expected : least is null ? null : (long)Math.Ceiling(least.Value);
    }

    private static async Task<Playlist?> EntriesAsync(Harvest harvest, Jobs jobs, EnhancerProxy proxy, CancellationToken cancellation)
    {
        if (harvest.BareType is MediaResolver.ListType or MediaResolver.ClapsType)
        {
            var playlist = new Playlist();
            UriList.Parse(harvest.Data.Span, playlist, MediaResolver.InMemory, cancellation);
            return playlist;
        }

        return harvest.BareType == MediaResolver.PlaylistType ? await jobs.ParseAsync(proxy, MediaResolver.InMemory, harvest.Data, cancellation).ConfigureAwait(false) : null;
    }
}
