using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;

namespace Clapper.Stock;

/// <summary>
/// The hub's routes. It runs on the enhancer's thread, where nothing waits for a client. It is not built on Kestrel, which
/// needs a second runtime, or HttpListener, which cannot pick a free port.
/// </summary>
internal sealed class Server(IPEndPoint endpoint, Gate gate, HubState state, Action<string> command) : IDisposable
{
    private const int MaxConnections = 128;
    private const string JsonType = "application/json";
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'";

    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(20);

    private readonly TcpListener _listener = new(endpoint);
    private readonly List<Socket> _connections = [];
    private readonly Dictionary<Socket, Client> _clients = [];

    public IEnumerable<Client> Clients => _clients.Values;

    /// <returns>The port.</returns>
    /// <exception cref="SocketException">The address cannot be had.</exception>
    public int Start()
    {
        _listener.Start();
        _ = AcceptAsync();
        return ((IPEndPoint)_listener.LocalEndpoint).Port;
    }

    public void Dispose()
    {
        _listener.Dispose();
        _connections.ForEach(socket => socket.Dispose());
    }

    private static Reply Refusal(HttpStatusCode status, string why) => new(status, "text/plain; charset=utf-8", Encoding.UTF8.GetBytes(why + "\n"));

    private static Reply Asset(string name, string type)
    {
        using var resource = new StreamReader(typeof(Server).Assembly.GetManifestResourceStream(name)!);
        return new(HttpStatusCode.OK, $"{type}; charset=utf-8", Encoding.UTF8.GetBytes(resource.ReadToEnd()));
    }

    private static ValueTask WriteHeadAsync(Stream stream, HttpStatusCode status, string headers, CancellationToken cancellation) =>
        stream.WriteAsync(Encoding.ASCII.GetBytes($"HTTP/1.1 {(int)status} {new HttpResponseMessage(status).ReasonPhrase}\r\nServer: ClapperControlHub\r\n{headers}\r\n\r\n"), cancellation);

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                _connections.Add(await _listener.AcceptSocketAsync());

                // Those that only hold a connection open make way for the newest.
                if (_connections.Count > MaxConnections)
                {
                    _connections.Find(socket => !_clients.ContainsKey(socket))!.Dispose();
                }

                _ = ServeAsync(_connections[^1]);
            }
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            // It has been disposed.
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        try
        {
            socket.NoDelay = true;
            using var stream = new NetworkStream(socket);
            using var patience = new CancellationTokenSource(s_patience);
            var request = await Request.ReadAsync(stream, patience.Token);
            if (Route(request) is not var (status, type, body))
            {
                await UpgradeAsync(stream, request!["Sec-WebSocket-Key"]!, patience.Token);
                return;
            }

            var content = type is null ? "" : $"Content-Type: {type}\r\nContent-Length: {body.Length}\r\n";
            await WriteHeadAsync(
                stream, status,
                $"{content}Content-Security-Policy: {Policy}\r\nX-Content-Type-Options: nosniff\r\nReferrer-Policy: no-referrer\r\nCache-Control: no-store\r\nConnection: close", patience.Token);
            await stream.WriteAsync(request?.Method == "HEAD" ? [] : body, patience.Token);
            socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error) when (error is IOException or SocketException or WebSocketException or OperationCanceledException or ObjectDisposedException)
        {
            // The client has gone, or is too slow.
        }
        finally
        {
            _clients.Remove(socket);
            _connections.Remove(socket);
            socket.Dispose();
        }
    }

    /// <returns>Null for a WebSocket that may open.</returns>
    private Reply? Route(Request? request) => request?.Path switch
    {
        null => Refusal(HttpStatusCode.BadRequest, "That is not an HTTP request."),
        _ when !gate.IsMeantForUs(request) => Refusal(HttpStatusCode.Forbidden, "The Host or the Origin is not this player's."),
        "/remote.js" => Asset("remote.js", "text/javascript"),
        "/remote.css" => Asset("remote.css", "text/css"),
        _ when !gate.HasToken(request) => Refusal(HttpStatusCode.Unauthorized, "The token is missing or wrong. Use the link that the player shows."),
        "/websocket" => request["Sec-WebSocket-Key"] is null || request["Sec-WebSocket-Version"] != "13" ? Refusal(HttpStatusCode.BadRequest, "This is for WebSockets.") : null,
        "/item" or "/tags" => Commands.Whole(request.Query.GetValueOrDefault("id")) is not { } id ? Refusal(HttpStatusCode.BadRequest, "The id must be a number.")
            : state.Find(id) is not { } item ? new(HttpStatusCode.NoContent, null, [])
            : request.Path == "/tags" ? new(HttpStatusCode.OK, "application/octet-stream", Encoding.UTF8.GetBytes(TagText.Of(item.Tags)))
            : new(HttpStatusCode.OK, JsonType, HubState.Json(request.Query.GetValueOrDefault("timeline") is "true" or "1" ? [.. HubState.FieldsOf(item), HubState.TimelineOf(item)] : HubState.FieldsOf(item))),
        var path when path == "/remote" || (path == "/" && request["Accept"]?.StartsWith("text/html", StringComparison.Ordinal) == true) => Asset("remote.html", "text/html"),
        _ => new(HttpStatusCode.OK, JsonType, HubState.Json(state.Snapshot())),
    };

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Security", "CA5350", Justification = "RFC 6455 prescribes SHA-1, and it guards nothing.")]
    private async Task UpgradeAsync(NetworkStream stream, string key, CancellationToken cancellation)
    {
        var accept = Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));
        await WriteHeadAsync(stream, HttpStatusCode.SwitchingProtocols, $"Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: {accept}", cancellation);
        using var socket = WebSocket.CreateFromStream(stream, new WebSocketCreationOptions { IsServer = true, KeepAliveInterval = 3 * s_patience, KeepAliveTimeout = 3 * s_patience });
        await (_clients[stream.Socket] = new(socket, state)).RunAsync(command);
    }

    private sealed record Reply(HttpStatusCode Status, string? Type, byte[] Body);
}
