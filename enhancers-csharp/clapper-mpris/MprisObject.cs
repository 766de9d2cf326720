using Tmds.DBus.Protocol;

namespace Clapper.Stock;

/// <summary>The properties and methods of MPRIS's three interfaces. Calls are answered on the enhancer's thread.</summary>
internal sealed class MprisObject(ClapperMpris owner, TrackMetadata metadata, SynchronizationContext thread) : IPathMethodHandler
{
    private const double MinRate = 0.01;
    private const double MaxRate = 100;

    private static readonly string[] s_schemes = ["file", "http", "https", "ftp", "rtsp", "rtmp", "rtp", "srt", "udp", "mms"];
    private static readonly string[] s_types =
    [
        "audio/mpeg", "audio/mp4", "audio/aac", "audio/flac", "audio/ogg", "audio/x-wav", "audio/x-matroska", "audio/x-mpegurl", "audio/x-scpls",
        "video/mp4", "video/webm", "video/x-matroska", "video/mp2t", "video/x-flv", "video/quicktime", "video/x-msvideo",
        "application/vnd.apple.mpegurl", "application/dash+xml", "application/xspf+xml", "application/x-cue",
    ];

    // What switching off the loop, or the shuffle, goes back to.
    private QueueProgressionMode _plainMode = QueueProgressionMode.Consecutive;
    private QueueProgressionMode _unshuffledMode = QueueProgressionMode.Consecutive;

    public string Path => Wire.Path;

    public bool HandlesChildPaths => false;

    private IPlayer Player => owner.Player;

    private IQueue Queue => Player.Queue;

    public void Remember(QueueProgressionMode mode)
    {
        _plainMode = mode is QueueProgressionMode.None or QueueProgressionMode.Consecutive ? mode : _plainMode;
        _unshuffledMode = mode == QueueProgressionMode.Shuffle ? _unshuffledMode : mode;
    }

    /// <summary>The properties whose changes are signalled with their values.</summary>
    public Dictionary<string, object> Signalled(string name) => name switch
    {
        Wire.Root => new()
        {
            ["CanQuit"] = false,
            ["CanRaise"] = false,
            ["Fullscreen"] = false,
            ["CanSetFullscreen"] = false,
            ["HasTrackList"] = true,
            ["Identity"] = owner.Identity ?? "Clapper",
            ["DesktopEntry"] = owner.DesktopEntry ?? "",
            ["SupportedUriSchemes"] = s_schemes,
            ["SupportedMimeTypes"] = s_types,
        },
        Wire.Player => new()
        {
            ["PlaybackStatus"] = Player.State switch { PlayerState.Playing => "Playing", PlayerState.Stopped => "Stopped", _ => "Paused" },
            ["LoopStatus"] = Queue.ProgressionMode switch { QueueProgressionMode.RepeatItem => "Track", QueueProgressionMode.Carousel => "Playlist", _ => "None" },
            ["Shuffle"] = Queue.ProgressionMode == QueueProgressionMode.Shuffle,
            ["Rate"] = Player.Speed,
            ["MinimumRate"] = MinRate,
            ["MaximumRate"] = MaxRate,
            ["Volume"] = Player.Volume,
            ["CanGoNext"] = Neighbour(1) is not null,
            ["CanGoPrevious"] = Neighbour(-1) is not null,
            ["CanPlay"] = Queue.CurrentItem is not null,
            ["CanPause"] = Queue.CurrentItem is not null,
            ["CanSeek"] = Player.Seekable,
        },
        Wire.TrackList => new() { ["CanEditTracks"] = owner.QueueControllable },
        _ => throw Wire.Error("UnknownInterface", $"there is no interface {name}"),
    };

    public Dictionary<string, object> CurrentMetadata() => Queue.CurrentItem is { } item ? metadata.Of(item) : [];

    public ValueTask HandleMethodAsync(MethodContext context)
    {
        context.DisposesAsynchronously = true;
        thread.Post(_ => Answer(context), null);
        return default;
    }

    private static string Address(string uri) => uri.IndexOf(':', StringComparison.Ordinal) is var colon and > 0 && Uri.CheckSchemeName(uri[..colon])
        ? uri
        : throw Wire.Error("InvalidArgs", "that is not a URI");

    private void Answer(MethodContext call)
    {
        using (call)
        {
            try
            {
                if (call.IsDBusIntrospectRequest)
                {
                    using var xml = new StreamReader(typeof(MprisObject).Assembly.GetManifestResourceStream("interfaces")!);
                    call.ReplyIntrospectXml([System.Text.Encoding.UTF8.GetBytes(xml.ReadToEnd())]);
                }
                else
                {
                    call.ReplyWith(Ask(call.Request) is { } answer ? [answer] : []);
                }
            }
            catch (Exception error) when (error is DBusExceptionBase or ArgumentException or InvalidOperationException)
            {
                var refusal = error as DBusErrorReplyException ?? Wire.Error("InvalidArgs", error.Message);
                call.ReplyError(refusal.ErrorName, refusal.ErrorMessage);
            }
        }
    }

    private object? Ask(Tmds.DBus.Protocol.Message request)
    {
        var body = request.GetBodyReader();
        switch (request.MemberAsString, request.SignatureAsString ?? "")
        {
            case ("GetAll", "s"):
                return All(body.ReadString());
            case ("Get", "ss"):
                return new Variant(All(body.ReadString()).GetValueOrDefault(body.ReadString()) ?? throw Wire.Error("UnknownProperty", "there is no such property"));
            case ("GetTracksMetadata", "ao"):
                var items = Queue.Items.ToDictionary(item => TrackMetadata.IdOf(item).ToString());
                return body.ReadArrayOfObjectPath().Select(id => items.GetValueOrDefault(id.ToString())).OfType<MediaItem>().Select(metadata.Of).ToList();
            default:
                Act(request);
                owner.Refresh();
                return null;
        }
    }

    private void Act(Tmds.DBus.Protocol.Message request)
    {
        var body = request.GetBodyReader();
        switch (request.MemberAsString, request.SignatureAsString ?? "")
        {
            case ("Set", "ssv"):
                body.ReadString();
                Set(body.ReadString(), body.ReadVariantValue());
                break;
            case ("Raise" or "Quit", ""):
                break;
            case ("Pause", ""):
            case ("PlayPause", "") when Player.State is PlayerState.Playing or PlayerState.Buffering:
                Pause();
                break;
            case ("Play" or "PlayPause", ""):
                Player.Play();
                break;
            case ("Stop", ""):
                Player.Stop();
                break;
            case ("Next" or "Previous", ""):
                RequireControl();
                Skip(request.MemberAsString == "Next" ? 1 : -1);
                break;
            case ("Seek", "x"):
                SeekBy(body.ReadInt64() / 1e6);
                break;
            case ("SetPosition", "ox"):
                SeekTo(Find(body.ReadObjectPathAsString()), body.ReadInt64() / 1e6);
                break;
            case ("OpenUri", "s"):
                RequireControl();
                Add(Address(body.ReadString()), Queue.GetItem(Queue.Count - 1), play: true);
                break;
            case ("AddTrack", "sob"):
                RequireControl();
                var (uri, id) = (Address(body.ReadString()), body.ReadObjectPathAsString());
                if (Find(id) is var after && (after is not null || id == TrackMetadata.IdOf(null).ToString()))
                {
                    Add(uri, after, body.ReadBool());
                }

                break;
            case ("RemoveTrack" or "GoTo", "o"):
                RequireControl();
                if (Find(body.ReadObjectPathAsString()) is { } item)
                {
                    (request.MemberAsString == "GoTo" ? Start : (Action<MediaItem>)Queue.RemoveItem)(item);
                }

                break;
            default:
                throw Wire.Error("UnknownMethod", $"there is no method {request.MemberAsString}({request.SignatureAsString})");
        }
    }

    private Dictionary<string, object> All(string name)
    {
        var properties = Signalled(name);
        if (name == Wire.Player)
        {
            (properties["Metadata"], properties["Position"], properties["CanControl"]) = (CurrentMetadata(), Wire.Microseconds(Player.Position), true);
        }
        else if (name == Wire.TrackList)
        {
            properties["Tracks"] = owner.Tracks();
        }

        return properties;
    }

    private void Set(string property, VariantValue value)
    {
        var shuffling = Queue.ProgressionMode == QueueProgressionMode.Shuffle;
        switch (property)
        {
            case "Volume":
                Player.Volume = Math.Clamp(value.GetDouble(), 0, 2);
                break;
            case "Rate" when value.GetDouble() == 0:
                Pause();
                break;
            case "Rate":
                Player.Speed = value.GetDouble();
                break;
            case "Shuffle":
                Queue.ProgressionMode = value.GetBool() ? QueueProgressionMode.Shuffle : shuffling ? _unshuffledMode : Queue.ProgressionMode;
                break;
            case "LoopStatus":
                Queue.ProgressionMode = value.GetString() switch
                {
                    "Track" => QueueProgressionMode.RepeatItem,
                    "Playlist" => QueueProgressionMode.Carousel,
                    "None" => shuffling ? QueueProgressionMode.Shuffle : _plainMode,
                    _ => throw Wire.Error("InvalidArgs", "LoopStatus must be None, Track or Playlist"),
                };
                break;
            case not "Fullscreen":
                throw Wire.Error("PropertyReadOnly", $"{property} cannot be set");
        }

        Remember(Queue.ProgressionMode);
    }

    // Pausing a stopped player would open its item.
    private void Pause()
    {
        if (Player.State != PlayerState.Stopped)
        {
            Player.Pause();
        }
    }

    private MediaItem? Neighbour(int direction)
    {
        var (index, count) = (Queue.CurrentIndex, Queue.Count);
        return !owner.QueueControllable || index < 0 ? null
            : Queue.GetItem(Queue.ProgressionMode == QueueProgressionMode.Carousel && count > 1 ? (index + direction + count) % count : index + direction);
    }

    /// <summary>A player that is paused or stopped stays so, whatever its autoplay says.</summary>
    private void Skip(int direction)
    {
        if (Neighbour(direction) is { } item)
        {
            var state = Player.State;
            Queue.SelectItem(item);
            (state switch { PlayerState.Paused => Player.Pause, PlayerState.Stopped => Player.Stop, _ => (Action)Player.Play })();
        }
    }

    private void SeekBy(double seconds)
    {
        var (item, target) = (Queue.CurrentItem, Math.Max(0, Player.Position.TotalSeconds + seconds));
        if (Player.Seekable && item?.Duration.TotalSeconds is > 0 and var end && target > end)
        {
            Skip(1);
        }
        else
        {
            SeekTo(item, target);
        }
    }

    private void SeekTo(MediaItem? item, double seconds)
    {
        if (Player.Seekable && item is not null && Queue.ItemIsCurrent(item) && seconds >= 0 && seconds <= (item.Duration > TimeSpan.Zero ? item.Duration.TotalSeconds : int.MaxValue))
        {
            Player.Seek(TimeSpan.FromSeconds(seconds), PlayerSeekMethod.Accurate);
        }
    }

    private void Add(string uri, MediaItem? after, bool play)
    {
        var item = new MediaItem(uri);
        Queue.InsertItemAfter(item, after);
        if (play)
        {
            Start(item);
        }
    }

    private void Start(MediaItem item)
    {
        Queue.SelectItem(item);
        Player.Play();
    }

    private MediaItem? Find(string id) => Queue.Items.FirstOrDefault(item => TrackMetadata.IdOf(item).ToString() == id);

    private void RequireControl() => _ = owner.QueueControllable ? 0 : throw Wire.Error("NotSupported", "the queue is not controllable: set clapper-mpris.queue-controllable");
}
