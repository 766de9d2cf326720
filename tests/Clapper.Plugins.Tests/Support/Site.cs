using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Clapper.Plugins.Tests.Support;

internal sealed record Request(string Method, string Target, Dictionary<string, string> Headers, string Body)
{
    public string Path => Target.Split('?')[0];
}

internal sealed record Reply(int Status, byte[] Body, params string[] Headers)
{
    public string Protocol { get; init; } = "HTTP/1.1";

    /// <summary>Sends the body in place of the bytes, with no length given.</summary>
    public Func<Stream, Task>? Stream { get; init; }

    public static Reply Text(string text, params string[] headers) => new(200, Encoding.UTF8.GetBytes(text), headers);

    public static Reply Redirect(string to) => new(302, [], $"Location: {to}");
}

/// <summary>A web server on the loopback address. It takes ranges, and closes each connection after one reply.</summary>
internal sealed class Site : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<string, Func<Request, Reply>> _routes = [];

    public Site()
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            // Disposing the listener ends this with an exception that nobody needs.
            while (true)
            {
                _ = AnswerAsync(await _listener.AcceptTcpClientAsync());
            }
        });
    }

    public string Root => $"http://{_listener.LocalEndpoint}";

    public Feed<Request> Requests { get; } = new();

    /// <returns>Its URL.</returns>
    public string Serve(string path, Func<Request, Reply> answer)
    {
        _routes[path] = answer;
        return Root + path;
    }

    public string Serve(string path, string text, params string[] headers) => Serve(path, _ => Reply.Text(text, headers));

    /// <param name="token">What the header X-Token must be, if anything.</param>
    public string ServeFile(string file, string? token = null) => Serve(
        "/" + System.IO.Path.GetFileName(file), request => request.Headers.GetValueOrDefault("X-Token") == token ? new(200, File.ReadAllBytes(file)) : new(403, []));

    /// <summary>Answers nothing until the client hangs up.</summary>
    public string Stall(string path, Feed<string> closed) => Serve(path, _ => new(200, [])
    {
        Stream = async stream =>
        {
            await ((Task)stream.ReadAsync(new byte[1]).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            closed.Add(path);
        },
    });

    public void Dispose() => _listener.Dispose();

    private async Task AnswerAsync(TcpClient client)
    {
        using var stream = new NetworkStream(client.Client, ownsSocket: true);
        using var reader = new StreamReader(stream, Encoding.Latin1);
        var start = (await reader.ReadLineAsync())!.Split(' ');
        Dictionary<string, string> headers = new(StringComparer.OrdinalIgnoreCase);
        while ((await reader.ReadLineAsync())?.Split(": ", 2) is [var name, var value])
        {
            headers[name] = value;
        }

        var content = new char[int.Parse(headers.GetValueOrDefault("Content-Length", "0"), null)];
        _ = content.Length == 0 ? 0 : await reader.ReadBlockAsync(content);
        var request = new Request(start[0], start[1], headers, Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(content)));
        Requests.Add(request);
        var reply = _routes.GetValueOrDefault(request.Path)?.Invoke(request) ?? new(404, []);
        if (reply is { Status: 200, Stream: null, Body.Length: > 0 and var length } && headers.GetValueOrDefault("Range")?.Split('=', '-') is [_, var from, var to])
        {
            var (first, last) = (int.Parse(from, null), to == "" ? length - 1 : Math.Min(int.Parse(to, null), length - 1));
            reply = first > last ? new(416, []) : new(206, reply.Body[first..(last + 1)], [.. reply.Headers, $"Content-Range: bytes {first}-{last}/{length}"]);
        }

        string[] head =
        [
            $"{reply.Protocol} {reply.Status} {(reply.Status == 404 ? "Not Found" : $"{(HttpStatusCode)reply.Status}")}", "Connection: close", .. reply.Headers,
            .. reply.Stream is null ? new[] { $"Content-Length: {reply.Body.Length}" } : [], "", "",
        ];
        await stream.WriteAsync(Encoding.UTF8.GetBytes(string.Join("\r\n", head)));
        await (reply.Stream?.Invoke(stream) ?? stream.WriteAsync(request.Method == "HEAD" ? [] : reply.Body).AsTask());
    }
}
