using Tmds.DBus.Protocol;

namespace Clapper.Stock;

/// <summary>Joins the session bus, and turns the player's events into MPRIS's signals.</summary>
internal sealed class ClapperMpris : IReactable, IDisposable
{
    // More edits at once than this are told as one new list.
    private const int MaxEdits = 50;

    private static readonly string[] s_interfaces = [Wire.Root, Wire.Player, Wire.TrackList];

    private readonly TrackMetadata _metadata;

    // The queue as far as its events have come, which is what the signals describe.
    private readonly List<MediaItem> _tracks = [];
    private readonly List<Action<DBusConnection>> _edits = [];
    private readonly Dictionary<string, Dictionary<string, object>> _announced = [];
    private (MediaItem? Item, Tags? Tags, TimeSpan? Duration, string? Redirect, string? Art) _described;
    private (bool Changed, bool Replaced) _list;
    private MprisObject? _object;
    private DBusConnection? _connection;
    private IEnhancerHandle? _flush;

    public ClapperMpris() => _metadata = new(this);

    [EnhancerProperty(EnhancerParamFlags.Local, Blurb = "The application's id, which names the folder of cover art")]
    public string? AppId { get; set; }

    [EnhancerProperty(EnhancerParamFlags.Local, Blurb = "The whole bus name, in place of org.mpris.MediaPlayer2.clapper")]
    public string? OwnName
    {
        get;
        set
        {
            field = value;
            _ = _object is null ? Task.CompletedTask : JoinAsync();
        }
    }

    [EnhancerProperty(EnhancerParamFlags.Local, Blurb = "The name that the desktop shows, in place of Clapper")]
    public string? Identity { get; set => Change(ref field, value); }

    [EnhancerProperty(EnhancerParamFlags.Local, Blurb = "The application's desktop file, without its extension")]
    public string? DesktopEntry { get; set => Change(ref field, value); }

    [EnhancerProperty(Blurb = "A picture for items that have none")]
    public string? FallbackArtUrl { get; set => Change(ref field, value); }

    [EnhancerProperty(Blurb = "Whether clients may skip to other items, and edit the queue")]
    public bool QueueControllable { get; set => Change(ref field, value); }

    public string? BusName { get; private set; }

    public async void PlayerAttached()
    {
        _object = new(this, _metadata, SynchronizationContext.Current!);
        await JoinAsync();
    }

    public void StateChanged(PlayerState state) => Refresh();

    public void SpeedChanged(double speed) => Refresh();

    public void VolumeChanged(double volume) => Refresh();

    public void PlayerPropertyChanged(string name, object? value) => Refresh();

    public void SeekDone() => _connection?.Signal(Wire.Player, "Seeked", Wire.Microseconds(this.Player.Position));

    public void QueueProgressionChanged(QueueProgressionMode mode)
    {
        _object!.Remember(mode);
        Refresh();
    }

    public void ItemUpdated(MediaItem item, ItemUpdatedFlags flags)
    {
        if (flags != ItemUpdatedFlags.Timeline)
        {
            Edit(bus => bus.Signal(Wire.TrackList, "TrackMetadataChanged", TrackMetadata.IdOf(item), _metadata.Of(item)), changesList: false);
            Refresh();
        }
    }

    public void QueueItemAdded(MediaItem item, int index)
    {
        _tracks.Insert(index, item);
        var after = index == 0 ? null : _tracks[index - 1];
        Edit(bus => bus.Signal(Wire.TrackList, "TrackAdded", _metadata.Of(item), TrackMetadata.IdOf(after)));
    }

    public void QueueItemRemoved(MediaItem item, int index)
    {
        _tracks.RemoveAt(index);
        _metadata.Forget(item);
        Edit(bus => bus.Signal(Wire.TrackList, "TrackRemoved", TrackMetadata.IdOf(item)));
    }

    public void QueueItemRepositioned(int before, int after)
    {
        var item = _tracks[before];
        _tracks.RemoveAt(before);
        _tracks.Insert(after, item);
        Edit(null);
    }

    public void QueueCleared()
    {
        _tracks.Clear();
        _metadata.Clear();
        Edit(null);
    }

    public ObjectPath[] Tracks()
    {
        // No signal may follow for an edit that this list has in it already.
        Flush();
        return [.. _tracks.Select(TrackMetadata.IdOf)];
    }

    /// <summary>Signals the properties that have changed since it last did.</summary>
    public void Refresh()
    {
        if (_connection is null)
        {
            return;
        }

        var item = this.Player.Queue.CurrentItem;
        var described = (item, item?.Tags, item?.Duration, item?.RedirectUri, FallbackArtUrl);
        foreach (var name in s_interfaces)
        {
            var (before, now) = (_announced.GetValueOrDefault(name), _announced[name] = _object!.Signalled(name));
            var changed = now.Where(property => !property.Value.Equals(before?[property.Key])).ToDictionary();
            if (name == Wire.Player && described != _described)
            {
                (changed["Metadata"], _described) = (_object.CurrentMetadata(), described);
            }

            if (changed.Count > 0)
            {
                _connection.Signal(Wire.Properties, "PropertiesChanged", name, changed, Array.Empty<string>());
            }
        }
    }

    public void Dispose()
    {
        _connection?.Dispose();
        _metadata.Dispose();
    }

    private void Change<T>(ref T setting, T value)
    {
        setting = value;
        Refresh();
    }

    private async Task JoinAsync()
    {
        _connection?.Dispose();
        _connection = null;
        try
        {
            var connection = new DBusConnection(DBusAddress.Session ?? throw new InvalidOperationException("DBUS_SESSION_BUS_ADDRESS is not set"));
            var name = OwnName is { Length: > 0 } own ? own : Wire.Root + ".clapper";
            try
            {
                // The library's endless loops are async void, which the host would await if they began on this thread.
                await Task.Run(() => connection.ConnectAsync().AsTask());
                connection.AddMethodHandler(_object!);

                // The specification's way for a second player of one kind. One process may have several.
                for (var tries = 0; !await connection.TryRequestNameAsync(BusName = tries == 0 ? name : $"{name}.instance{Environment.ProcessId}{(tries > 1 ? $"_{tries}" : "")}", RequestNameOptions.None); tries++)
                {
                    this.Log.Debug($"{BusName} is taken");
                }

                (connection, _connection) = (_connection, connection);
            }
            finally
            {
                connection?.Dispose();
            }

            Refresh();
        }
        catch (Exception error) when (error is DBusExceptionBase or InvalidOperationException or FormatException or ArgumentException)
        {
            this.Context.ReportError($"it cannot join the session bus: {error.Message}");
        }
    }

    /// <param name="signal">Null for an edit that only a new list can tell.</param>
    private void Edit(Action<DBusConnection>? signal, bool changesList = true)
    {
        _list = (_list.Changed || changesList, _list.Replaced || signal is null || _edits.Count == MaxEdits);
        if (!_list.Replaced)
        {
            _edits.Add(signal!);
        }

        _flush ??= this.Context.SetTimeout(TimeSpan.FromMilliseconds(20), Flush);
    }

    private void Flush()
    {
        var (edits, (changed, replaced)) = (_edits.ToList(), _list);
        _flush?.Cancel();
        _edits.Clear();
        (_flush, _list) = (null, default);
        if (_connection is not { } bus)
        {
            return;
        }

        if (replaced)
        {
            bus.Signal(Wire.TrackList, "TrackListReplaced", _tracks.Select(TrackMetadata.IdOf).ToArray(), TrackMetadata.IdOf(this.Player.Queue.CurrentItem));
        }
        else
        {
            edits.ForEach(signal => signal(bus));
        }

        if (changed)
        {
            bus.Signal(Wire.Properties, "PropertiesChanged", Wire.TrackList, new Dictionary<string, object>(), (string[])["Tracks"]);
            Refresh();
        }
    }
}
