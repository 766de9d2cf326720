using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Clapper.Cli;

/// <summary>
/// The web proxy of a worker under test, for libraries that bring an HTTP client of their own. Plain HTTP gets the
/// canned replies. HTTPS cannot be read, so it is refused.
/// </summary>
internal sealed class LoopbackProxy : IDisposable
{
    private const int MaxBodyBytes = 64 << 20;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CannedHttp _http;

    public LoopbackProxy(CannedHttp http)
    {
        _http = http;
        _listener.Start();
        _ = ListenAsync();
    }

    public IEnumerable<(string Name, string Value)> Variables =>
        from scheme in (string[])["http", "https", "all", "no"]
        from name in (string[])[$"{scheme}_proxy", $"{scheme}_proxy".ToUpperInvariant()]
        select (name, scheme == "no" ? "" : $"http://{_listener.LocalEndpoint}");

    public void Dispose() => _listener.Dispose();

    private async Task ListenAsync()
    {
        try
        {
            while (true)
            {
                _ = AnswerAsync(await _listener.AcceptSocketAsync().ConfigureAwait(false));
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException or InvalidOperationException)
        {
            // The test is over.
        }
    }

    private async Task AnswerAsync(Socket client)
    {
        await using var stream = new NetworkStream(client, ownsSocket: true);
        using var reader = new StreamReader(stream, Encoding.Latin1);
        try
        {
            if ((await reader.ReadLineAsync().ConfigureAwait(false))?.Split(' ') is not [var method, var url, _])
            {
                return;
            }

            Dictionary<string, string> headers = [];
            while ((await reader.ReadLineAsync().ConfigureAwait(false))?.Split(':', 2, StringSplitOptions.TrimEntries) is [var name, var value])
            {
                headers[name.ToLowerInvariant()] = value;
            }

            var body = new char[uint.TryParse(headers.GetValueOrDefault("content-length"), out var length) ? Math.Min(length, MaxBodyBytes) : 0];
            _ = body.Length == 0 ? 0 : await reader.ReadBlockAsync(body).ConfigureAwait(false);
            if (_http.Answer(new(method, url, headers, Encoding.Latin1.GetBytes(body))) is { Error: null } reply)
            {
                var lines = reply.Headers.SelectMany(header => header.Value.Split('\n').Select(value => $"{header.Key}: {value}\r\n"));
                var head = $"HTTP/1.1 {reply.Status} {(HttpStatusCode)reply.Status}\r\n{string.Concat(lines)}Connection: close\r\nContent-Length: {reply.Content.Length}\r\n\r\n";
                await stream.WriteAsync((byte[])[.. Encoding.UTF8.GetBytes(head), .. method == "HEAD" ? [] : reply.Content]).ConfigureAwait(false);
            }
        }
        catch (IOException)
        {
            // The script has hung up.
        }
    }
}
