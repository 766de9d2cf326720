using System.Collections.Concurrent;
using System.Collections.Specialized;
using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>
/// What a Reactable under test takes for its player. The queue, the settings and the events are a real player's, which
/// is never told to play; the state, the position and the streams are made up here, under that player's lock.
/// </summary>
internal sealed class SimulatedPlayer : IAsyncDisposable
{
    private readonly IClock _clock;
    private readonly Dictionary<string, object> _parts = [];
    private readonly Dictionary<StreamType, SimulatedStreams> _streams = [];
    private readonly HashSet<MediaItem> _followed = [];
    private MediaItem? _open;
    private TimeSpan _reported;
    private bool _autoplay;
    private int _published;

    public SimulatedPlayer(EnhancerHost host, IClock clock)
    {
        _clock = clock;

        // With handlers run at once, text and markers are noted in order with the calls around them.
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(new Immediately());
        Real = new(new() { Enhancers = host, AudioSink = AudioSinks.Null(), SeenAs = real => Spy.On<IPlayer>(real, "", Note, Intercept) });
        SynchronizationContext.SetSynchronizationContext(context);

        _parts["get_Queue"] = Spy.On<IQueue>(Real.Queue, "queue.", Note);
        _parts["get_StreamVolume"] = Spy.On(Real.StreamVolume, "stream_volume.", Note);
        foreach (var kind in (StreamType[])[StreamType.Video, StreamType.Audio, StreamType.Subtitle])
        {
            var name = Names.Snake($"{kind}Streams");
            _streams[kind] = new(index => Publish(nameof(IReactable.PlayerPropertyChanged), name, index));
            _parts[$"get_{kind}Streams"] = Spy.On<IStreamList>(_streams[kind], name + ".", Note);
        }

        Real.Published += _ => Interlocked.Increment(ref _published);
        Real.TextRequested += (_, text) => Note("show_text", [("text", text.Text), ("duration", text.Duration)]);
        Real.Queue.CollectionChanged += (_, change) => change.NewItems?.Cast<MediaItem>().ToList().ForEach(Follow);
        Real.Queue.PropertyChanged += (_, change) => (change.PropertyName == nameof(Queue.CurrentItem) ? FollowSelection : (Action?)null)?.Invoke();
    }

    public Player Real { get; }

    public PlayerState State { get; private set; }

    public TimeSpan Position { get; private set; }

    public ConcurrentQueue<Dictionary<string, object?>> Actions { get; } = [];

    /// <summary>Grows with all that happens.</summary>
    public int Activity => _published + Actions.Count;

    public ConcurrentDictionary<MediaItem, List<MediaStream>> StreamsOf { get; } = [];

    /// <summary>Set while the test itself changes things, whose markers are then no actions.</summary>
    public bool IsDirected { get; set; }

    /// <summary>Held while the test or the enhancer changes anything.</summary>
    public Lock Gate => ((IReactablePlayer)Real).Gate;

    public void Publish(string callback, params object?[] arguments)
    {
        lock (Gate)
        {
            ((IConductorOwner)Real).Publish(new(callback, arguments));
        }
    }

    /// <summary>Leaves the item paused at its start or, if another was playing, playing.</summary>
    public void Open(MediaItem item)
    {
        if (item != _open)
        {
            var target = State == PlayerState.Playing || _autoplay ? PlayerState.Playing : PlayerState.Paused;
            SetState(PlayerState.Stopped);
            Publish(nameof(IReactable.PlayedItemChanged), _open = item);
            foreach (var (kind, streams) in _streams)
            {
                streams.Replace(StreamsOf.GetValueOrDefault(item, []).FindAll(stream => stream.StreamType == kind));
            }

            SetState(PlayerState.Paused);
            SetState(target);
        }
    }

    public void SetState(PlayerState state)
    {
        if (state == PlayerState.Stopped)
        {
            (_open, Position) = (null, TimeSpan.Zero);
        }

        if (state != State)
        {
            ReportPosition();
            Publish(nameof(IReactable.StateChanged), State = state);
        }
    }

    public void MoveTo(TimeSpan position) => Position = _open?.Duration is { Ticks: > 0 } length && position > length ? length : position;

    public void Pass(TimeSpan time) => MoveTo(Position + (State == PlayerState.Playing ? time * Real.Speed : TimeSpan.Zero));

    public void ReportPosition(bool evenIfSame = false)
    {
        if (Position != _reported || evenIfSame)
        {
            Publish(nameof(IReactable.PositionChanged), _reported = Position);
        }
    }

    public void Seek(TimeSpan position)
    {
        MoveTo(position);
        ReportPosition();
        Publish(nameof(IReactable.SeekDone));
    }

    /// <summary>Changes the player as the user or the application would, which is no action of the enhancer's.</summary>
    public void Set(string name, object? value)
    {
        var (player, queue) = (ApiCatalog.Find(typeof(IPlayer))!, ApiCatalog.Find(typeof(IQueue))!);
        var isQueues = queue.Members.Any(member => member.WireName == name);
        var member = (isQueues ? queue : player).Member(name);
        if (name == "autoplay")
        {
            SetAutoplay((bool)TypedValues.Convert(value, typeof(bool), "the value"));
        }
        else if (member is { IsProperty: true, CanWrite: false })
        {
            Publish(nameof(IReactable.PlayerPropertyChanged), name, value);
        }
        else
        {
            member.Set(isQueues ? Real.Queue : Real, value);
        }
    }

    public ValueTask DisposeAsync() => Real.DisposeAsync();

    private void Note(string action, IEnumerable<(string, object?)> fields) => Actions.Enqueue(
        fields.Select(field => (field.Item1, field.Item2 is MediaItem item ? JobTest.Describe(item) : field.Item2)).Prepend(("action", action)).Prepend(("at", _clock.Now)).ToDictionary());

    private void Follow(MediaItem item)
    {
        if (_followed.Add(item))
        {
            item.Timeline.CollectionChanged += (_, change) =>
            {
                if (!(IsDirected && Gate.IsHeldByCurrentThread))
                {
                    Note(change.Action == NotifyCollectionChangedAction.Add ? "insert_marker" : "remove_marker", [("marker", (change.NewItems ?? change.OldItems)![0]), ("uri", item.Uri)]);
                }
            };
        }
    }

    private void FollowSelection()
    {
        lock (Gate)
        {
            if (Real.Queue.CurrentItem is not { } item)
            {
                SetState(PlayerState.Stopped);
            }
            else if (State != PlayerState.Stopped || _autoplay)
            {
                Open(item);
            }
        }
    }

    private void SetAutoplay(bool on) => Publish(nameof(IReactable.PlayerPropertyChanged), "autoplay", _autoplay = on);

    private object? Intercept(string method, object?[] arguments, Func<object?> passOn)
    {
        lock (Gate)
        {
            switch (method)
            {
                case nameof(IPlayer.Play) or nameof(IPlayer.Pause) or nameof(IPlayer.AdvanceFrame):
                    if (Real.Queue.CurrentItem is { } item && State == PlayerState.Stopped)
                    {
                        Open(item);
                    }

                    SetState(State == PlayerState.Stopped ? State : method == nameof(IPlayer.Play) ? PlayerState.Playing : PlayerState.Paused);
                    return null;
                case nameof(IPlayer.Stop):
                    SetState(PlayerState.Stopped);
                    return null;
                case nameof(IPlayer.Seek) or nameof(IPlayer.SeekCustom):
                    // The real player is stopped, so it only checks the arguments.
                    passOn();
                    (State == PlayerState.Stopped ? null : (Action<TimeSpan>)Seek)?.Invoke((TimeSpan)arguments[0]!);
                    return null;
                case "set_Autoplay":
                    SetAutoplay((bool)arguments[0]!);
                    return null;
                default:
                    return method switch
                    {
                        nameof(IPlayer.ScanAsync) => Task.CompletedTask,
                        "get_Autoplay" => _autoplay,
                        "get_State" => State,
                        "get_Position" => Position,
                        "get_Seekable" => State != PlayerState.Stopped && _open?.Duration != TimeSpan.Zero,
                        _ => _parts.GetValueOrDefault(method) ?? passOn(),
                    };
            }
        }
    }

    private sealed class Immediately : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object? state) => d(state);
    }
}
