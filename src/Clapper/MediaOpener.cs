using Clapper.Playback;
using Clapper.Plugins;
using Microsoft.Extensions.Logging;

namespace Clapper;

/// <summary>Hands resolved media to the engine, with its subtitles, and by way of the download cache if that is on.</summary>
/// <param name="tell">Publishes a Reactable's callback with its arguments.</param>
internal sealed class MediaOpener(Player player, MediaResolver resolver, PlaybackEngine engine, ILogger logger, Action<string, object?[]> tell)
{
    public MediaResolver Resolver => resolver;

    /// <summary>Whether subtitle files beside a local video are loaded with it.</summary>
    public bool FindsSubtitles { get; init; }

    /// <param name="follows">The session that it is to take over from, if any.</param>
    /// <exception cref="MediaException">It gives the cause alone.</exception>
    public async Task<PlaybackSession> OpenAsync(
        MediaItem item, MediaInput input, PlaybackSession? follows, IPlaybackListener listener, TimeSpan start, CancellationToken cancellation)
    {
        var beside = FindsSubtitles && input.LocalPath is { } video ? SubtitleFiles.Beside(video) : [];
        var paths = LocalSubtitlesOf(item) is { } named ? beside.Prepend(named).Distinct() : beside;
        var options = new OpenOptions { Start = start, SpanStart = item.SpanStart ?? TimeSpan.Zero, SpanEnd = item.SpanEnd, Subtitles = [.. paths.Select(Local)] };
        input = WithDownload(item, input);
        try
        {
            if (follows is not null)
            {
                return await engine.OpenNextAsync(follows, input, listener, options, cancellation).ConfigureAwait(false);
            }

            engine.UseSinks(player.AudioSink, player.VideoSink);
            return await engine.OpenAsync(input, listener, options, cancellation).ConfigureAwait(false);
        }
        catch (PlaybackException error)
        {
            throw new MediaException(error.Message, error);
        }
        catch (InvalidOperationException)
        {
            input.Data?.Dispose();
            throw;
        }
    }

    /// <summary>Those on the network come once the item has started, so that a slow server does not hold it up.</summary>
    public Task AddRemoteSubtitlesAsync(MediaItem item, PlaybackSession session, CancellationToken cancellation) =>
        LocalSubtitlesOf(item) is null ? AddSubtitlesAsync(item, session, cancellation) : Task.CompletedTask;

    /// <summary>Adds and selects the item's subtitles. A failure is a warning.</summary>
    public async Task AddSubtitlesAsync(MediaItem item, PlaybackSession session, CancellationToken cancellation)
    {
        if (item.SubUri is not { } uri)
        {
            return;
        }

        try
        {
            var headers = item.Access.Offered is { } offered && offered.Uri == uri ? offered.Headers : [];
            var file = LocalSubtitlesOf(item) is { } path ? Local(path) : MediaInput.FromBytes(uri, await resolver.FetchAsync(uri, headers, cancellation).ConfigureAwait(false));
            await session.AddSubtitlesAsync(file, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or PlaybackException)
        {
            Warn(error is IOException ? $"the subtitles {UriText.Display(uri)} cannot be loaded: {error.Message}" : error.Message);
        }
        catch (Exception error) when (error is OperationCanceledException or ObjectDisposedException)
        {
            // The item has been closed meanwhile.
        }
    }

    private static string? LocalSubtitlesOf(MediaItem item) => item.SubUri is { } uri ? (UriText.SchemeOf(uri) is null ? Path.GetFullPath(uri) : FileUri.ToPath(uri)) : null;

    private static MediaInput Local(string path) => MediaInput.FromBytes(FileUri.FromPath(path), []) with { Data = null, LocalPath = path };

    private MediaInput WithDownload(MediaItem item, MediaInput input)
    {
        if (!player.DownloadEnabled || player.DownloadDir is not { } folder
            || input is not { Data: { } data, Length: > 0 and var length, Sound: null, IcyHeaders.Count: 0, MediaType: not (MediaInput.HlsType or MediaInput.DashType) })
        {
            return input;
        }

        try
        {
            return input with { Data = new DownloadStream(data, length, DownloadStream.NewPath(folder, input.Uri), Completed, Failed) };
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            Failed(error);
            return input;
        }

        void Completed(string path) => tell(nameof(IReactable.DownloadComplete), [item, item.CacheLocation = path]);

        void Failed(Exception error) => Warn($"{UriText.Display(item.Uri)} is not downloaded to {folder}: {error.Message}");
    }

    private void Warn(string message)
    {
        logger.LogWarning("{Message}", message);
        tell(nameof(IReactable.PlaybackWarning), [message]);
    }
}
