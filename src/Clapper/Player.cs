using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper;

/// <summary>
/// Plays a queue of items through its enhancers. It is safe to use from any thread, and needs no main loop. Events
/// come in order: on the synchronisation context that it was made on or, where there is none, on the thread pool.
/// </summary>
public sealed class Player : IPlayer, IReactablePlayer, IAsyncDisposable
{
    // Upstream's threshold for a real change.
    private const double Epsilon = 1.2e-7;

    private readonly Lock _gate = new();
    private readonly PlaybackEngine _engine;
    private readonly Conductor _conductor;
    private readonly ReactableHub _reactables;
    private readonly EventPump _pump;
    private readonly EnhancerHost? _ownHost;
    private readonly IAudioSink? _ownAudio;
    private readonly Lazy<Task> _disposal;
    private double _volume = 1;
    private double _speed = 1;
    private bool _mute;

    public Player(PlayerOptions? options = null)
    {
        options ??= new();
        var logger = options.LoggerFactory.CreateLogger("Clapper");
        var host = options.Enhancers ?? (_ownHost = new(new() { LoggerFactory = options.LoggerFactory }));
        EnhancerProxies = host.Proxies.Copy();
        var resolver = new MediaResolver(EnhancerProxies);
        _pump = new(logger);
        _engine = new(options.AudioSink ?? (_ownAudio = AudioSinks.Auto(logger)), options.VideoSink ?? VideoSinks.Null(), options.Untimed, logger);
        _reactables = new(this, EnhancerProxies);
        _conductor = new(_gate, options.SkipFailedItems, (run, previous) => run.RunAsync(previous, resolver, _engine, _reactables), Publish, OnFailed);
        _conductor.Halted += () => _pump.Post(() => Halted?.Invoke(this, EventArgs.Empty));
        _disposal = new(CloseAsync);
    }

    public event EventHandler<PlayerEventArgs<PlayerState>>? StateChanged;

    /// <inheritdoc cref="IReactable.PositionChanged"/>
    public event EventHandler<PlayerEventArgs<TimeSpan>>? PositionChanged;

    /// <inheritdoc cref="IReactable.PlayedItemChanged"/>
    public event EventHandler<PlayerEventArgs<MediaItem>>? PlayedItemChanged;

    public event EventHandler? SeekDone;

    /// <inheritdoc cref="IReactable.QueueEnded"/>
    public event EventHandler? QueueEnded;

    /// <summary><see cref="IsHalted"/> has become true.</summary>
    public event EventHandler? Halted;

    /// <inheritdoc cref="IReactable.ItemFailed"/>
    public event EventHandler<PlayerErrorEventArgs>? Error;

    /// <summary>A message was posted to <see cref="MessageDestination.Application"/>.</summary>
    public event EventHandler<PlayerEventArgs<Message>>? MessageReceived;

    /// <summary>An enhancer wants text shown over the picture.</summary>
    public event EventHandler<ShowTextEventArgs>? TextRequested;

    /// <summary>Every event that Reactables get, in order with the others.</summary>
    internal event Action<PlayerEvent>? Published;

    public PlayerState State => _conductor.State;

    public TimeSpan Position => _conductor.Position;

    public IQueue Queue => _conductor.Queue;

    /// <summary>This player's own copy of the host's list.</summary>
    public EnhancerProxyList EnhancerProxies { get; }

    /// <summary>What its running Reactables offer to do.</summary>
    public IReadOnlyList<EnhancerAction> Actions => _reactables.Actions.All;

    /// <summary>Whether nothing more will play unasked: the queue has ended, or the player was stopped or its item removed.</summary>
    public bool IsHalted => _conductor.IsHalted;

    public bool Autoplay
    {
        get => _conductor.Autoplay;
        set => _conductor.Autoplay = value;
    }

    public double Volume
    {
        get => _volume;
        set => Change(ref _volume, InRange(value, 0, 2, "the volume"), nameof(IReactable.VolumeChanged));
    }

    public double Speed
    {
        get => _speed;
        set => Change(ref _speed, InRange(value, 0.01, 100, "the speed"), nameof(IReactable.SpeedChanged));
    }

    public bool Mute
    {
        get => _mute;
        set => Change(ref _mute, value, nameof(IReactable.MuteChanged));
    }

    IPlayer IReactablePlayer.Player => this;

    Lock IReactablePlayer.Gate => _gate;

    public void Play() => _conductor.Aim(PlayerState.Playing);

    public void Pause() => _conductor.Aim(PlayerState.Paused);

    public void Stop() => _conductor.Aim(PlayerState.Stopped);

    public void Seek(TimeSpan position) =>
        _conductor.Seek(position >= TimeSpan.Zero ? position : throw new ArgumentOutOfRangeException(nameof(position), "the position cannot be negative"));

    public void PostMessage(Message message, MessageDestination destination = MessageDestination.Reactables)
    {
        ArgumentNullException.ThrowIfNull(message);
        var copy = Messages.Copy(message);
        switch (destination)
        {
            case MessageDestination.Reactables:
                lock (_gate)
                {
                    Publish(new(nameof(IReactable.MessageReceived), copy));
                }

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

    IEnumerable<PlayerEvent> IReactablePlayer.Replay()
    {
        (bool Differs, string Callback, object? Value)[] state =
        [
            (Queue.ProgressionMode != QueueProgressionMode.None, nameof(IReactable.QueueProgressionChanged), Queue.ProgressionMode),
            (_speed != 1, nameof(IReactable.SpeedChanged), _speed),
            (_volume != 1, nameof(IReactable.VolumeChanged), _volume),
            (_mute, nameof(IReactable.MuteChanged), _mute),
            (_conductor.Playing is not null, nameof(IReactable.PlayedItemChanged), _conductor.Playing),
            (State != PlayerState.Stopped, nameof(IReactable.StateChanged), State),
            (Position != TimeSpan.Zero, nameof(IReactable.PositionChanged), Position),
        ];
        return Queue.Select((item, index) => new PlayerEvent(nameof(IReactable.QueueItemAdded), item, index))
            .Concat(state.Where(part => part.Differs).Select(part => new PlayerEvent(part.Callback, part.Value)));
    }

    void IReactablePlayer.ShowText(string text, TimeSpan duration) => _pump.Post(() => TextRequested?.Invoke(this, new(text, duration)));

    private static double InRange(double value, double least, double most, string what) => value >= least && value <= most
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), FormattableString.Invariant($"{what} must be from {least} to {most}, not {value}"));

    private void Change<T>(ref T setting, T value, string callback)
        where T : struct, IEquatable<T>
    {
        lock (_gate)
        {
            if ((setting, value) is (double before, double after) ? Math.Abs(before - after) > Epsilon : !setting.Equals(value))
            {
                setting = value;
                _engine.Gain = _mute ? 0 : _volume * _volume * _volume;
                _engine.Speed = _speed;
                Publish(new(callback, value));
            }
        }
    }

    private void OnFailed(MediaItem item, MediaException error)
    {
        var message = EnhancerProxies.Host.Services.Reporter.Redact(error.Message);
        _reactables.Publish(new(nameof(IReactable.ItemFailed), item, message));
        _pump.Post(() => Error?.Invoke(this, new(item, new(message, error.InnerException) { Attempts = error.Attempts })));
    }

    private void Publish(PlayerEvent change)
    {
        _reactables.Publish(change);
        Action? raise = (change.Callback, change.Arguments) switch
        {
            (nameof(StateChanged), [PlayerState state]) => () => StateChanged?.Invoke(this, new(state)),
            (nameof(PositionChanged), [TimeSpan position]) => () => PositionChanged?.Invoke(this, new(position)),
            (nameof(PlayedItemChanged), [MediaItem item]) => () => PlayedItemChanged?.Invoke(this, new(item)),
            (nameof(SeekDone), _) => () => SeekDone?.Invoke(this, EventArgs.Empty),
            (nameof(QueueEnded), _) => () => QueueEnded?.Invoke(this, EventArgs.Empty),
            _ => null,
        };
        if (Published is { } published)
        {
            _pump.Post(() => published(change));
        }

        if (raise is not null)
        {
            _pump.Post(raise);
        }
    }

    private async Task CloseAsync()
    {
        await Task.WhenAll(_conductor.DisposeAsync().AsTask(), _reactables.DisposeAsync().AsTask()).ConfigureAwait(false);
        _engine.Dispose();
        _ownAudio?.Dispose();
        await (_ownHost?.DisposeAsync().AsTask() ?? Task.CompletedTask).ConfigureAwait(false);
    }
}
