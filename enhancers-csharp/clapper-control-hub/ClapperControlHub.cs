using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace Clapper.Stock;

/// <summary>Starts and stops the server, and turns the player's events into upstream's.</summary>
internal sealed class ClapperControlHub : IReactable, IDisposable
{
    private const string TokenKey = "token";

    private readonly HubState _state = new();
    private Server? _server;

    [EnhancerProperty(Blurb = "Whether the server runs")]
    public bool Active { get; set => Change(ref field, value); }

    [EnhancerProperty(Blurb = "The IP address to listen on; 0.0.0.0 lets in other machines")]
    public string Address { get; set => Change(ref field, value); } = "127.0.0.1";

    [EnhancerProperty(Minimum = 0, Maximum = ushort.MaxValue, Blurb = "The port to listen on; 0 takes any that is free")]
    public int Port { get; set => Change(ref field, value); }

    [EnhancerProperty(EnhancerParamFlags.Global | EnhancerParamFlags.Local | EnhancerParamFlags.Secret, Blurb = "A token of your own, in place of a random one")]
    public string? Token { get; set => Change(ref field, value); }

    [EnhancerProperty(Blurb = "Whether clients may select items, and edit the queue")]
    public bool QueueControllable
    {
        get => _state.Controllable;
        set
        {
            _state.Controllable = value;
            _server?.Clients.ToList().ForEach(client => client.SendSnapshot());
        }
    }

    public void PlayerAttached()
    {
        Restart();
        if (!Active)
        {
            this.Log.Info("it serves nothing until its property 'active' is true");
        }
    }

    public void StateChanged(PlayerState state) => Changed("state", _state.State = state);

    public void SpeedChanged(double speed) => Changed("speed", _state.Speed = speed);

    public void VolumeChanged(double volume) => Changed("volume", _state.Volume = volume);

    public void MuteChanged(bool mute) => Changed("mute", _state.Mute = mute);

    public void QueueProgressionChanged(QueueProgressionMode mode) => Changed("progression", _state.Progression = mode);

    public void PositionChanged(TimeSpan position)
    {
        (var before, _state.Position) = (_state.Position, position);
        if ((long)before.TotalSeconds != (long)position.TotalSeconds)
        {
            Changed("position", position);
        }
    }

    public void PlayedItemChanged(MediaItem item) => MovePlayed(_state.Items.IndexOf(item));

    public void ItemUpdated(MediaItem item, ItemUpdatedFlags flags)
    {
        if ((flags & ~(ItemUpdatedFlags.RedirectUri | ItemUpdatedFlags.CacheLocation)) is not 0 and var shown)
        {
            Send(("event", "item_updated"), ("id", item.Id), ("flags", shown));
        }
    }

    public void QueueItemAdded(MediaItem item, int index)
    {
        _state.Items.Insert(index, item);
        Send(("event", "item_added"), ("id", item.Id), ("index", index));
        MovePlayed(_state.PlayedIndex + (index <= _state.PlayedIndex ? 1 : 0));
    }

    public void QueueItemRemoved(MediaItem item, int index)
    {
        _state.Items.RemoveAt(index);
        Send(("event", "item_removed"), ("id", item.Id), ("index", index));
        MovePlayed(index == _state.PlayedIndex ? -1 : _state.PlayedIndex - (index < _state.PlayedIndex ? 1 : 0));
    }

    public void QueueItemRepositioned(int before, int after)
    {
        var (item, played) = (_state.Items[before], _state.Items.ElementAtOrDefault(_state.PlayedIndex));
        _state.Items.RemoveAt(before);
        _state.Items.Insert(after, item);
        Send(("event", "item_repositioned"), ("before", before), ("after", after));
        MovePlayed(played is null ? -1 : _state.Items.IndexOf(played));
    }

    public void QueueCleared()
    {
        _state.Items.Clear();
        Send(("event", "queue_cleared"));
        MovePlayed(-1);
    }

    public void Dispose() => _server?.Dispose();

    private void Change<T>(ref T setting, T value)
    {
        setting = value;
        if (this.Context.Player is not null)
        {
            Restart();
        }
    }

    private void Restart()
    {
        _server?.Dispose();
        _server = null;
        if (!Active)
        {
            return;
        }

        try
        {
            var address = Address == "localhost" ? IPAddress.Loopback : IPAddress.TryParse(Address, out var given) ? given : throw new FormatException("that is not an IP address");
            var token = !string.IsNullOrEmpty(Token) ? Token : IPAddress.IsLoopback(address) ? null : StoredToken();
            _server = new(new(address, Port), new(address, token), _state, command => Commands.Run(command, this.Player, _state));
            Invite(address, _server.Start(), token);
        }
        catch (Exception error) when (error is SocketException or FormatException or IOException)
        {
            var message = $"it cannot listen on {Address}, port {Port}: {error.Message}";
            this.Context.PostMessage("enhancer-error", new Dictionary<string, object?> { ["message"] = message }, MessageDestination.Application);
            this.Context.ReportError(message);
        }
    }

    // It is kept, so that a phone's bookmark goes on working.
    private string StoredToken()
    {
        if (this.Store.Get(TokenKey)?.ToString() is not { Length: > 0 } token)
        {
            this.Store.Set(TokenKey, token = RandomNumberGenerator.GetHexString(32, lowercase: true));
        }

        return token;
    }

    private void Invite(IPAddress address, int port, string? token)
    {
        // A token that the user has chosen is a secret, and they know it already.
        var isShown = token != Token;
        var link = Invitation.Link(address, port, isShown ? token : null);
        if (isShown && token is not null)
        {
            Invitation.QrLines(link).ToList().ForEach(this.Log.Info);
        }

        this.Context.ShowText($"Remote control: {link}{(isShown || token is null ? "" : "?token=YOUR-TOKEN")}", TimeSpan.FromSeconds(10));
        this.Context.PostMessage("control-hub-listening", new Dictionary<string, object?> { ["url"] = link, ["port"] = port }, MessageDestination.Application);
    }

    private void MovePlayed(int index)
    {
        if (index != _state.PlayedIndex)
        {
            Changed("played_index", (uint)(_state.PlayedIndex = index));
        }
    }

    private void Changed(string name, object value) => Send(("event", name + "_changed"), (name, value));

    private void Send(params (string, object?)[] fields)
    {
        byte[]? frame = null;
        foreach (var client in _server?.Clients ?? [])
        {
            client.Send(frame ??= HubState.Json(fields));
        }
    }
}
