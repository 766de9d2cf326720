using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper;

/// <summary>One opening of one item, from its extraction to its closing. The player's lock guards its fields.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Its token source has no timer.")]
internal sealed class ItemRun(Conductor conductor, MediaItem item) : IPlaybackListener
{
    private readonly CancellationTokenSource _closing = new();

    // The engine may report before the conductor has been given the session.
    private readonly TaskCompletionSource _adopted = new();

    public MediaItem Item => item;

    /// <summary>Null while the item is opening.</summary>
    public PlaybackSession? Session { get; set; }

    /// <summary>The last position asked for while it was opening.</summary>
    public TimeSpan? HeldSeek { get; set; }

    public IReadOnlyList<Extraction> Extractions { get; private set; } = [];

    public void Close() => _ = _closing.CancelAsync();

    /// <summary>Ends when the run has been closed, and has let go of the engine.</summary>
    /// <param name="previous">The run before, which must let go of the engine first.</param>
    public async Task RunAsync(Task previous, MediaResolver resolver, PlaybackEngine engine, ReactableHub reactables)
    {
        var closing = _closing.Token;
        try
        {
            TimeSpan? start = null;
            var opened = await resolver.OpenAsync(item, entries => conductor.Expand(item, entries), OpenAsync, closing).ConfigureAwait(false);
            using var session = opened.Result;
            Extractions = opened.Extractions;
            await reactables.WaitForStartAsync(closing).ConfigureAwait(false);
            conductor.Opened(this, session, start);
            _adopted.SetResult();
            await Task.Delay(Timeout.Infinite, closing).ConfigureAwait(false);

            async Task<PlaybackSession> OpenAsync(MediaInput input)
            {
                await previous.ConfigureAwait(false);
                try
                {
                    start = conductor.HeldSeekOf(this);
                    return await engine.OpenAsync(input, this, start ?? TimeSpan.Zero, closing).ConfigureAwait(false);
                }
                catch (PlaybackException error)
                {
                    throw new MediaException(error.Message, error);
                }
            }
        }
        catch (Exception error) when (!closing.IsCancellationRequested)
        {
            conductor.Failed(this, error as MediaException ?? MediaException.About(item.Uri, error));
        }
        catch (Exception)
        {
            // Closing is how every run ends, and whatever it interrupted is of no more interest.
        }

        await previous.ConfigureAwait(false);
    }

    void IPlaybackListener.SeekDone() => WhenAdopted(() => conductor.SeekDone(this));

    void IPlaybackListener.Ended() => WhenAdopted(() => conductor.Ended(this));

    void IPlaybackListener.Failed(PlaybackException error) => WhenAdopted(() =>
    {
        Extractions.ToList().ForEach(extraction => extraction.Cache.Evict());
        conductor.Failed(this, MediaException.About(item.Uri, error));
    });

    private void WhenAdopted(Action report) =>
        _adopted.Task.ContinueWith(_ => report(), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
}
