using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Clapper.Playback.Tests.Support;

/// <summary>Serves a folder on the loopback address, to requests that carry its token. <c>/moved/x</c> redirects to <c>/files/x</c>.</summary>
internal sealed class Server : IDisposable
{
    private static readonly KeyValuePair<string, string> Token = new("X-Token", "sesame");

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ConcurrentQueue<string> _served = new();
    private readonly string _folder;
    private int _refused;

    /// <param name="member">Any file in the folder.</param>
    public Server(string member)
    {
        _folder = Path.GetDirectoryName(member)!;
        _listener.Start();
        _ = Task.Run(AcceptAsync);
    }

    public string Root => $"http://{_listener.LocalEndpoint}/";

    /// <summary>Served in place of the folder's files; null for a 404.</summary>
    public ConcurrentDictionary<string, string?> Overrides { get; } = new();

    /// <summary>The bytes a second at which a file is sent, given its name; null for no limit.</summary>
    public Func<string, int?> Throttle { get; set; } = _ => null;

    /// <summary>Which files, by name, are never answered.</summary>
    public Func<string, bool> Stalls { get; set; } = _ => false;

    /// <summary>How long the host waits for an answer.</summary>
    public TimeSpan Timeout { get; set; } = Tool.Patience;

    public string[] Served => [.. _served];

    /// <summary>How many requests came without the token.</summary>
    public int Refused => _refused;

    /// <summary>Media at an address on this server, already open, as the resolver hands it over.</summary>
    public MediaInput Open(string name, bool seekable = true)
    {
        var resource = Fetch($"{Root}files/{name}", seekable, CancellationToken.None);
        return Input(resource.Uri, resource.Data, seekable);
    }

    public MediaInput FromHarvest(string manifest, string type) =>
        Input("data:,", new MemoryStream(Encoding.UTF8.GetBytes(manifest)), seekable: true) with { MediaType = type };

    public void Dispose()
    {
        _listener.Dispose();
        _client.Dispose();
    }

    private MediaInput Input(string uri, Stream data, bool seekable) => new()
    {
        Uri = uri,
        Data = data,
        NetworkOnly = true,
        OpenHttp = (url, cancellation) => Fetch(url, seekable, cancellation),
    };

    private OpenedResource Fetch(string url, bool seekable, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, url) { Headers = { { Token.Key, Token.Value } } };
        var answer = _client.SendAsync(request, seekable ? HttpCompletionOption.ResponseContentRead : HttpCompletionOption.ResponseHeadersRead, cancellation);
        var response = answer.Wait(Timeout, cancellation) ? answer.Result : throw new IOException("timed out");
        return response.IsSuccessStatusCode
            ? new(response.RequestMessage!.RequestUri!.AbsoluteUri, response.Content.ReadAsStream(cancellation), null)
            : throw new IOException($"the server answered {(int)response.StatusCode}");
    }

    private async Task AcceptAsync()
    {
        // Disposing the listener ends this with an exception that nobody needs.
        while (true)
        {
            _ = AnswerAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task AnswerAsync(TcpClient client)
    {
        using (client)
        {
            client.NoDelay = true;
            using var reader = new StreamReader(client.GetStream());
            List<string> lines = [];
            while (await reader.ReadLineAsync() is { Length: > 0 } line)
            {
                lines.Add(line);
            }

            var name = Path.GetFileName(lines[0].Split(' ')[1]);
            if (Stalls(name))
            {
                await reader.ReadToEndAsync();
                return;
            }

            var (status, body) = Answer(lines);
            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"HTTP/1.1 {status}\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n"));
            var rate = Throttle(name);
            var (start, sent) = (Stopwatch.GetTimestamp(), 0);
            foreach (var piece in body.Chunk(rate / 50 ?? int.MaxValue))
            {
                // This wait is the slow connection. Each piece has its own deadline, so lateness does not add up.
                sent += piece.Length;
                await Task.Delay(Times.Max(TimeSpan.FromSeconds((double)sent / rate ?? 0) - Stopwatch.GetElapsedTime(start), TimeSpan.Zero));
                await client.GetStream().WriteAsync(piece);
            }
        }
    }

    private (string Status, byte[] Body) Answer(List<string> request)
    {
        var path = request[0].Split(' ')[1];
        var name = Path.GetFileName(path);
        if (!request.Contains($"{Token.Key}: {Token.Value}"))
        {
            Interlocked.Increment(ref _refused);
            return ("403 Forbidden", []);
        }

        if (path.StartsWith("/moved/", StringComparison.Ordinal))
        {
            return ($"302 Found\r\nLocation: {Root}files/{name}", []);
        }

        var file = Path.Combine(_folder, name);
        if (!path.StartsWith("/files/", StringComparison.Ordinal) || (Overrides.TryGetValue(name, out var text) ? text is null : !File.Exists(file)))
        {
            return ("404 Not Found", []);
        }

        _served.Enqueue(name);
        var body = text is null ? File.ReadAllBytes(file) : Encoding.UTF8.GetBytes(text);
        if (request.Find(line => line.StartsWith("Range: bytes=", StringComparison.Ordinal))?.Split('=', '-') is not [_, var from, var to])
        {
            return ("200 OK", body);
        }

        var (first, last) = (int.Parse(from, CultureInfo.InvariantCulture), to.Length == 0 ? body.Length - 1 : int.Parse(to, CultureInfo.InvariantCulture));
        return ($"206 Partial Content\r\nContent-Range: bytes {first}-{last}/{body.Length}", body[first..(last + 1)]);
    }
}
