using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace Clapper.Playback.Input;

/// <summary>
/// Brings the requests of FFmpeg's DASH demuxer back to the player's HTTP client. That demuxer opens URLs by itself, and
/// would repeat credentials to any origin that it is redirected to. It is therefore given loopback addresses instead: a
/// port for each origin, so that relative references resolve as they would have. Any thread may call it.
/// </summary>
/// <param name="open">Opens a URL from one byte to before another, or to its end. Each request calls it on a thread of its own.</param>
internal sealed class Relay(Func<string, long, long?, Stream> open) : IDisposable
{
    private const int MaxOrigins = 64;
    private const int MaxRequestBytes = 64 * 1024;
    private static readonly TimeSpan RequestTime = TimeSpan.FromSeconds(30);

    // Other programs can reach the ports, and must not be served with the user's credentials.
    private readonly string _keyLine = $"X-Relay-Key: {RandomNumberGenerator.GetHexString(32)}";

    // Guarded by itself.
    private readonly Dictionary<string, TcpListener> _origins = [];
    private bool _disposed;

    /// <summary>The header line that each request must have.</summary>
    public string Headers => _keyLine + "\r\n";

    /// <summary>The address that leads to an HTTP(S) URL by way of the relay. Anything else stays as it is.</summary>
    /// <exception cref="PlaybackException">No port can be had for it.</exception>
    public string Divert(string url)
    {
        if (!NetworkPolicy.IsHttp(url) || url.Split("://", 2) is not [var scheme, var rest])
        {
            return url;
        }

        // Cut by hand, since a template such as $Number%05d$ must not be escaped.
        var pathStart = rest.AsSpan().IndexOfAny("/?#") is var index and >= 0 ? index : rest.Length;
        var origin = $"{scheme}://{rest[..pathStart]}";
        lock (_origins)
        {
            if (!_origins.TryGetValue(origin, out var listener))
            {
                _origins.Add(origin, listener = Listen(origin));
            }

            return $"http://{listener.LocalEndpoint}{rest[pathStart..]}";
        }
    }

    public bool Serves(string url)
    {
        lock (_origins)
        {
            return _origins.Values.Any(listener => url.StartsWith($"http://{listener.LocalEndpoint}/", StringComparison.Ordinal));
        }
    }

    /// <summary>A request that is under way ends when FFmpeg hangs up, or its stream is closed.</summary>
    public void Dispose()
    {
        lock (_origins)
        {
            _disposed = true;
            _origins.Values.ToList().ForEach(listener => listener.Dispose());
            _origins.Clear();
        }
    }

    private static List<string> ReadHead(Stream connection)
    {
        var (bytes, length) = (new byte[MaxRequestBytes], 0);
        while (!bytes.AsSpan(0, length).EndsWith("\r\n\r\n"u8) && connection.Read(bytes.AsSpan(length)) is var count and > 0)
        {
            length += count;
        }

        return [.. Encoding.UTF8.GetString(bytes, 0, length).Split("\r\n")];
    }

    private static void WriteHead(Stream connection, string head) => connection.Write(Encoding.ASCII.GetBytes($"HTTP/1.1 {head}\r\nConnection: close\r\n\r\n"));

    private static long? Number(string text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private TcpListener Listen(string origin)
    {
        if (_disposed || _origins.Count == MaxOrigins)
        {
            throw new PlaybackException(_disposed ? "it was closed" : $"the DASH manifest refers to more than {MaxOrigins} servers");
        }

        var listener = new TcpListener(IPAddress.Loopback, 0);
        try
        {
            listener.Start();
        }
        catch (SocketException failure)
        {
            listener.Dispose();
            throw new PlaybackException($"DASH needs a port on the loopback address: {failure.Message}", failure);
        }

        _ = AcceptAsync(listener, origin);
        return listener;
    }

    private async Task AcceptAsync(TcpListener listener, string origin)
    {
        try
        {
            while (true)
            {
                var socket = await listener.AcceptSocketAsync().ConfigureAwait(false);
                new Thread(() => Answer(socket, origin)) { Name = "Clapper relay", IsBackground = true }.Start();
            }
        }
        catch (Exception failure) when (failure is SocketException or InvalidOperationException)
        {
            // It has been disposed.
        }
    }

    private void Answer(Socket socket, string origin)
    {
        try
        {
            using var connection = new NetworkStream(socket, ownsSocket: true) { ReadTimeout = (int)RequestTime.TotalMilliseconds };
            socket.NoDelay = true;
            var head = ReadHead(connection);
            if (!head.Contains(_keyLine) || head[0].Split(' ') is not ["GET", ['/', ..] target, _])
            {
                WriteHead(connection, "403 Forbidden");
                return;
            }

            var range = head.Find(line => line.StartsWith("Range: bytes=", StringComparison.Ordinal))?.Split('=', '-');
            Send(connection, origin + target, range is [_, var first, _] ? Number(first) ?? 0 : 0, range is [_, _, var last] ? Number(last) + 1 : null);
        }
        catch (Exception)
        {
            // Either side has hung up, or the stream has broken, which the demuxer sees as a short reply.
        }
    }

    private void Send(Stream connection, string url, long start, long? end)
    {
        Stream data;
        try
        {
            data = open(url, start, end);
        }
        catch (Exception failure) when (failure is IOException or PlaybackException)
        {
            WriteHead(connection, "502 Bad Gateway");
            return;
        }

        using (data)
        {
            WriteHead(connection, (end ?? (data.CanSeek ? data.Length : null)) is { } stop && stop > start
                ? FormattableString.Invariant($"206 Partial Content\r\nContent-Range: bytes {start}-{stop - 1}/{stop}\r\nContent-Length: {stop - start}")
                : "200 OK");
            var buffer = new byte[16 * 1024];
            while (data.Read(buffer.AsSpan()) is var count and > 0)
            {
                connection.Write(buffer, 0, count);
            }
        }
    }
}
