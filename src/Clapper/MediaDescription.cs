using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper;

/// <summary>What media holds, found without playing it.</summary>
/// <param name="Duration">Null for a live stream, and for a file that does not say.</param>
public sealed record MediaDescription(string? Title, TimeSpan? Duration, bool Seekable, Tags Tags, IReadOnlyList<Marker> Markers, IReadOnlyList<MediaStream> Streams)
{
    /// <summary>Extracts and opens an item as a player would, with no sink. Of a playlist it describes the first entry. The item is not changed.</summary>
    /// <exception cref="MediaException">It cannot be opened.</exception>
    public static async Task<MediaDescription> ProbeAsync(MediaItem item, EnhancerProxyList enhancers, bool preferId3v1 = false, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(item);
        var copy = MediaResolver.StandInFor(item);
        var info = await ReadAsync(copy, entries => copy.Become(entries[0]), enhancers, preferId3v1, keepTags: false, cancellation).ConfigureAwait(false);
        TrackKind[] kinds = [TrackKind.Video, TrackKind.Audio, TrackKind.Subtitle];
        return new(
            copy.GetTag(TagNames.Title) as string, info.Duration, info.Seekable, copy.Tags, copy.Markers, [.. kinds.SelectMany(kind => info.StreamsOf(kind).Select(StreamList.Describe))]);
    }

    /// <summary>Gives the item itself the tags and chapters that playing it would.</summary>
    /// <inheritdoc cref="MediaResolver.OpenAsync"/>
    internal static async Task<MediaInfo> ReadAsync(
        MediaItem item, Action<IReadOnlyList<MediaItem>> expand, EnhancerProxyList enhancers, bool preferId3v1, bool keepTags, CancellationToken cancellation)
    {
        var (info, extractions) = await new MediaResolver(enhancers).OpenAsync(item, expand, OpenAsync, cancellation).ConfigureAwait(false);
        MediaResolver.Describe(item, [.. extractions.Select(extraction => extraction.Harvest)], info.Tags, info.Chapters, keepTags);
        return info;

        async Task<MediaInfo> OpenAsync(MediaInput input)
        {
            try
            {
                var span = new OpenOptions { SpanStart = item.SpanStart ?? TimeSpan.Zero, SpanEnd = item.SpanEnd };
                return await MediaProbe.RunAsync(input, span, preferId3v1, enhancers.Host.Services.Reporter.Logger, cancellation).ConfigureAwait(false);
            }
            catch (PlaybackException error)
            {
                throw new MediaException(error.Message, error);
            }
        }
    }
}
