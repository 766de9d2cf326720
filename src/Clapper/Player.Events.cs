using System.ComponentModel;
using Clapper.Plugins;

namespace Clapper;

// The application's events, which are made from those that Reactables get.
public sealed partial class Player
{
    public event PropertyChangedEventHandler? PropertyChanged;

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

    /// <summary>Something went wrong, and playback goes on. It has been logged as well.</summary>
    public event EventHandler<PlayerEventArgs<string>>? Warning;

    /// <summary>FFmpeg has no decoder for a stream that was to be played. The value names it, as in <c>avs2 video</c>.</summary>
    public event EventHandler<PlayerEventArgs<string>>? MissingPlugin;

    /// <inheritdoc cref="IReactable.DownloadComplete"/>
    public event EventHandler<DownloadCompleteEventArgs>? DownloadComplete;

    /// <summary>A message was posted to <see cref="MessageDestination.Application"/>.</summary>
    public event EventHandler<PlayerEventArgs<Message>>? MessageReceived;

    /// <summary>An enhancer wants text shown over the picture.</summary>
    public event EventHandler<ShowTextEventArgs>? TextRequested;

    /// <summary>Every event that Reactables get, in order with the others.</summary>
    internal event Action<PlayerEvent>? Published;

    IEnumerable<PlayerEvent> IReactablePlayer.Replay()
    {
        (bool Differs, string Callback, object? Value)[] state =
        [
            (Queue.ProgressionMode != QueueProgressionMode.None, nameof(IReactable.QueueProgressionChanged), Queue.ProgressionMode),
            (Speed != 1, nameof(IReactable.SpeedChanged), Speed),
            (Volume != 1, nameof(IReactable.VolumeChanged), Volume),
            (Mute, nameof(IReactable.MuteChanged), Mute),
            (_conductor.Playing is not null, nameof(IReactable.PlayedItemChanged), _conductor.Playing),
            (State != PlayerState.Stopped, nameof(IReactable.StateChanged), State),
            (Position != TimeSpan.Zero, nameof(IReactable.PositionChanged), Position),
        ];
        return Queue.Select((item, index) => new PlayerEvent(nameof(IReactable.QueueItemAdded), item, index))
            .Concat(state.Where(part => part.Differs).Select(part => new PlayerEvent(part.Callback, part.Value)));
    }

    void IReactablePlayer.ShowText(string text, TimeSpan duration) => _pump.Post(() => TextRequested?.Invoke(this, new(text, duration)));

    void IConductorOwner.Halted() => _pump.Post(() => Halted?.Invoke(this, EventArgs.Empty));

    void IConductorOwner.Failed(MediaItem item, MediaException error)
    {
        var message = EnhancerProxies.Host.Services.Reporter.Redact(error.Message);
        _reactables.Publish(new(nameof(IReactable.ItemFailed), item, message));
        _pump.Post(() => Error?.Invoke(this, new(item, new(message, error.InnerException) { Attempts = error.Attempts })));
    }

    void IConductorOwner.Publish(PlayerEvent change) => Publish(change);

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
            (nameof(IReactable.PlaybackWarning), [string message]) => () => Warning?.Invoke(this, new(message)),
            (nameof(MissingPlugin), [string codec]) => () => MissingPlugin?.Invoke(this, new(codec)),
            (nameof(DownloadComplete), [MediaItem item, string location]) => () => DownloadComplete?.Invoke(this, new(item, location)),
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

        PropertyChanged.Raise(this, _pump.Post, change.Callback switch { nameof(StateChanged) => [nameof(State)], nameof(PositionChanged) => [nameof(Position)], _ => [] });
    }
}
