using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper;

/// <summary>One opening of one item, from its extraction to its closing. The player's lock guards its fields.</summary>
/// <param name="follows">The session that it is to take over from with no stop between; null if the sinks are its own.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Its token source has no timer.")]
internal sealed class ItemRun(Conductor conductor, MediaOpener opener, MediaItem item, PlaybackSession? follows) : IPlaybackListener
{
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // What the engine reports before the conductor has been given the session. It guards the flag too.
    private readonly Queue<Action> _early = [];
    private bool _adopted;
    private PlaybackSession? _follows = follows;
    private IReadOnlyList<Extraction> _extractions = [];

    public MediaItem Item => item;

    /// <summary>Null until the item has started.</summary>
    public PlaybackSession? Session { get; set; }

    /// <summary>The last position asked for before it started.</summary>
    public TimeSpan? HeldSeek { get; set; }

    /// <summary>For one that follows another: whether it has been selected, and so does not wait for that one's end.</summary>
    public bool IsInstant { get; init; }

    /// <summary>For one that follows another: why it could not be opened, to be reported when its turn comes.</summary>
    public MediaException? Failure { get; set; }

    public bool IsNearItsEnd { get; set; }

    public bool HasEnded { get; set; }

    public int BufferPercent { get; set; } = 100;

    /// <summary>Ends when the run has been closed, and has let go of the engine.</summary>
    public Task Done { get; private set; } = Task.CompletedTask;

    /// <param name="previous">The runs closed so far, which must let go of the engine first.</param>
    public ItemRun Start(Task previous)
    {
        Done = Task.Run(() => RunAsync(previous));
        return this;
    }

    public void Close()
    {
        Session?.Pause();
        _ = _closing.CancelAsync();
    }

    public void LoadSubtitles() => _ = Task.Run(() => opener.AddSubtitlesAsync(item, Session!, _closing.Token));

    /// <summary>Gives the item the tags, chapters and duration that opening it has found.</summary>
    public void Describe(MediaInfo info)
    {
        MediaResolver.Describe(item, [.. _extractions.Select(extraction => extraction.Harvest)], info.Tags, info.Chapters);
        item.SetDuration(info.Duration ?? TimeSpan.Zero);
    }

    void IPlaybackListener.Started() => _started.TrySetResult();

    void IPlaybackListener.SeekDone() => WhileCurrent(conductor.SeekDone);

    void IPlaybackListener.FrameStepped() => WhileCurrent(conductor.ReportPosition);

    void IPlaybackListener.AboutToFinish() => WhileCurrent(conductor.AboutToFinish);

    void IPlaybackListener.Ended() => WhileCurrent(conductor.Ended);

    void IPlaybackListener.Buffering(int percent) => WhileCurrent(() => conductor.Buffering(percent));

    void IPlaybackListener.StreamsChanged() => WhileCurrent(conductor.SessionChanged);

    void IPlaybackListener.DecodersChanged() => WhileCurrent(conductor.SessionChanged);

    void IPlaybackListener.BandwidthMeasured(long bandwidth) => WhileCurrent(conductor.SessionChanged);

    void IPlaybackListener.TagsChanged(Tags tags) => WhenAdopted(() => item.OverwriteTags(tags));

    void IPlaybackListener.MissingPlugin(string codec) => conductor.Tell(nameof(IReactable.MissingPlugin), codec);

    void IPlaybackListener.Warning(string message) => conductor.Tell(nameof(IReactable.PlaybackWarning), message);

    void IPlaybackListener.Failed(PlaybackException error)
    {
        _extractions.ToList().ForEach(extraction => extraction.Cache.Evict());
        var failure = MediaException.About(item.Uri, error);

        // One that is waiting to follow another will now never start.
        if (!_started.TrySetException(failure))
        {
            WhenAdopted(() => conductor.Failed(this, failure));
        }
    }

    private async Task RunAsync(Task previous)
    {
        var closing = _closing.Token;
        try
        {
            TimeSpan? start = null;
            var opened = await opener.Resolver.OpenAsync(item, entries => conductor.Expand(item, entries), OpenAsync, closing).ConfigureAwait(false);
            using var session = opened.Result;
            _extractions = opened.Extractions;
            if (Interlocked.Exchange(ref _follows, null) is null)
            {
                await conductor.Reactables.WaitForStartAsync(closing).ConfigureAwait(false);
                _started.TrySetResult();
            }
            else if (IsInstant)
            {
                session.TakeOver();
            }

            await _started.Task.WaitAsync(closing).ConfigureAwait(false);
            conductor.Started(this, session, start);
            Adopt();
            await opener.AddRemoteSubtitlesAsync(item, session, closing).ConfigureAwait(false);
            await Task.Delay(Timeout.Infinite, closing).ConfigureAwait(false);

            async Task<PlaybackSession> OpenAsync(MediaInput input)
            {
                await previous.ConfigureAwait(false);
                start = conductor.HeldSeekOf(this);
                return await opener.OpenAsync(item, input, _follows, this, start ?? TimeSpan.Zero, closing).ConfigureAwait(false);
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
    }

    private void WhileCurrent(Action report) => WhenAdopted(() => conductor.WhileCurrent(this, report));

    private void WhenAdopted(Action report)
    {
        lock (_early)
        {
            if (!_adopted)
            {
                _early.Enqueue(report);
                return;
            }
        }

        report();
    }

    private void Adopt()
    {
        while (true)
        {
            Action? report;
            lock (_early)
            {
                if (!_early.TryDequeue(out report))
                {
                    _adopted = true;
                    return;
                }
            }

            report();
        }
    }
}
