using System.ComponentModel;
using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper;

/// <summary>
/// Plays a queue of items through its enhancers. It is safe to use from any thread, and needs no main loop. Events
/// come in order: on the synchronisation context that it was made on or, where there is none, on the thread pool.
/// </summary>
public sealed partial class Player : IPlayer, IReactablePlayer, IConductorOwner, INotifyPropertyChanged, IAsyncDisposable
{
    private readonly Lock _gate = new();
    private readonly PlaybackEngine _engine;
    private readonly Conductor _conductor;
    private readonly MediaOpener _opener;
    private readonly ReactableHub _reactables;
    private readonly EventPump _pump;
    private readonly EnhancerHost? _ownHost;
    private readonly IAudioSink _defaultAudio;
    private readonly IVideoSink _defaultVideo = VideoSinks.Null();
    private readonly Lazy<Task> _disposal;
    private readonly IPlayer _seenAs;

    public Player(PlayerOptions? options = null)
    {
        options ??= new();
        var logger = options.LoggerFactory.CreateLogger("Clapper");
        var host = options.Enhancers ?? (_ownHost = new(new() { LoggerFactory = options.LoggerFactory }));
        EnhancerProxies = host.Proxies.Copy();
        StreamVolume = new StreamVolume(this);
        _pump = new(logger);
        _defaultAudio = AudioSinks.Auto(logger);
        (_audioSink, _videoSink) = (options.AudioSink, options.VideoSink);
        _engine = new(AudioSink, VideoSink, options.Untimed, logger) { DecodeLegacyText = bytes => TextDetection.Decode(bytes) };
        _reactables = new(this, EnhancerProxies);
        _conductor = new(_gate, this, _pump.Post, options.SkipFailedItems);
        _opener = new(this, new(EnhancerProxies), _engine, logger, _conductor.Tell) { FindsSubtitles = options.FindSubtitles };
        VideoStreams = ListOf(TrackKind.Video, nameof(VideoStreams));
        AudioStreams = ListOf(TrackKind.Audio, nameof(AudioStreams));
        SubtitleStreams = ListOf(TrackKind.Subtitle, nameof(SubtitleStreams));
        _disposal = new(CloseAsync);
        _seenAs = options.SeenAs?.Invoke(this) ?? this;

        StreamList ListOf(TrackKind kind, string name) => new(kind, _gate, _pump.Post, index => Publish(new(nameof(IReactable.PlayerPropertyChanged), Names.Snake(name), index)));
    }

    public PlayerState State => _conductor.State;

    public TimeSpan Position => _conductor.Position;

    /// <inheritdoc cref="IPlayer.Queue"/>
    public Queue Queue => _conductor.Queue;

    /// <inheritdoc cref="IPlayer.VideoStreams"/>
    public StreamList VideoStreams { get; }

    /// <inheritdoc cref="IPlayer.AudioStreams"/>
    public StreamList AudioStreams { get; }

    /// <inheritdoc cref="IPlayer.SubtitleStreams"/>
    public StreamList SubtitleStreams { get; }

    /// <summary>This player's own copy of the host's list.</summary>
    public EnhancerProxyList EnhancerProxies { get; }

    /// <summary>What its running Reactables offer to do.</summary>
    public IReadOnlyList<EnhancerAction> Actions => _reactables.Actions.All;

    /// <summary>Whether nothing more will play unasked: the queue has ended, or the player was stopped or its item removed.</summary>
    public bool IsHalted => _conductor.IsHalted;

    IQueue IPlayer.Queue => Queue;

    IStreamList IPlayer.VideoStreams => VideoStreams;

    IStreamList IPlayer.AudioStreams => AudioStreams;

    IStreamList IPlayer.SubtitleStreams => SubtitleStreams;

    IEnhancerProxyList IPlayer.EnhancerProxies => EnhancerProxies;

    IPlayer IReactablePlayer.Player => _seenAs;

    Lock IReactablePlayer.Gate => _gate;

    ReactableHub IConductorOwner.Reactables => _reactables;

    MediaOpener IConductorOwner.Opener => _opener;

    public void Play() => _conductor.Aim(PlayerState.Playing);

    public void Pause() => _conductor.Aim(PlayerState.Paused);

    public void Stop() => _conductor.Aim(PlayerState.Stopped);

    public void Seek(TimeSpan position, PlayerSeekMethod method = PlayerSeekMethod.Normal) => _conductor.Seek(
        position >= TimeSpan.Zero ? position : throw new ArgumentOutOfRangeException(nameof(position), "the position cannot be negative"),
        Enum.IsDefined(method) ? (SeekMode)method : throw new ArgumentOutOfRangeException(nameof(method), "there is no such seek method"));

    public void SeekCustom(TimeSpan position, PlayerSeekMethod method) => Seek(position, method);

    public void AdvanceFrame() => _conductor.AdvanceFrame();

    public string MakePipelineGraph() => _conductor.Session?.MakeGraph() ?? _engine.MakeIdleGraph();

    public async Task ScanAsync(MediaItem item, TimeSpan? timeout = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(item);
        var limit = timeout ?? TimeSpan.FromSeconds(10);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        ended.CancelAfter(limit);
        try
        {
            if (!_conductor.IsOpening(item))
            {
                var info = await Task.Run(() => MediaDescription.ReadAsync(item, Expand, EnhancerProxies, PreferId3v1, keepTags: true, ended.Token))
                    .WaitAsync(ended.Token).ConfigureAwait(false);
                item.SetDuration(info.Duration ?? item.Duration);
            }
        }
        catch (Exception error) when (error is MediaException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new IOException(ended.IsCancellationRequested ? $"{UriText.Display(item.Uri)}: timed out after {Sizes.Format(limit)}" : error.Message, error);
        }

        // The entries of one that has been removed meanwhile have no place in the queue.
        void Expand(IReadOnlyList<MediaItem> entries) => _conductor.Expand(item, Queue.FindItem(item) < 0 ? [entries[0]] : entries);
    }

    public void PostMessage(Message message, MessageDestination destination = MessageDestination.Reactables)
    {
        ArgumentNullException.ThrowIfNull(message);
        var copy = Messages.Copy(message);
        switch (destination)
        {
            case MessageDestination.Reactables:
                _conductor.Tell(nameof(IReactable.MessageReceived), copy);
                break;
            case MessageDestination.Application:
                _pump.Post(() => MessageReceived?.Invoke(this, new(copy)));
                break;
            default:
                // An item that has been expanded already, by playing it perhaps, must not be expanded twice.
                if (Messages.ReadParsedPlaylist(copy) is ({ RedirectUri: null } item, var entries))
                {
                    _conductor.Expand(item, entries);
                }

                break;
        }
    }

    /// <summary>Ends when the Reactables and the application have handled every event so far. A stuck Reactable holds it up until its time limit.</summary>
    public async Task FlushEventsAsync(CancellationToken cancellation = default)
    {
        await _reactables.FlushAsync().WaitAsync(cancellation).ConfigureAwait(false);
        await _pump.FlushAsync().WaitAsync(cancellation).ConfigureAwait(false);
    }

    /// <summary>Stops, and gives Reactables a moment to hear of it and clean up. It never waits for a stuck one.</summary>
    public ValueTask DisposeAsync() => new(_disposal.Value);

    private async Task CloseAsync()
    {
        await Task.WhenAll(_conductor.DisposeAsync().AsTask(), _reactables.DisposeAsync().AsTask()).ConfigureAwait(false);
        _engine.Dispose();
        _defaultAudio.Dispose();
        await (_ownHost?.DisposeAsync().AsTask() ?? Task.CompletedTask).ConfigureAwait(false);
    }
}
