using System.IO.Compression;
using System.Net;
using System.Text;

namespace Clapper.Plugins;

internal sealed record HttpCall(string Method, string Url, IReadOnlyList<KeyValuePair<string, string>> Headers)
{
    /// <summary>The type is used unless the headers give one.</summary>
    public (byte[] Data, string? Type)? Body { get; init; }

    public bool FollowRedirects { get; init; } = true;

    /// <summary>Whether to ask for compression. Media must not: ranges would then count compressed bytes.</summary>
    public bool Compressed { get; init; }

    /// <summary>The first byte wanted.</summary>
    public long? From { get; init; }
}

/// <summary>The host's one HTTP client. It follows redirects itself, to keep credentials with the origin they were meant for.</summary>
/// <param name="handler">Takes the place of the network.</param>
internal sealed class HttpTransport(EnhancerLimits limits, HttpMessageHandler? handler = null) : IDisposable
{
    private const int MaxRedirects = 20;
    private static readonly string s_userAgent = $"Clapper.Plugins/{typeof(HttpTransport).Assembly.GetName().Version!.ToString(2)}";

    // A header's name is all there is to go by, and sites invent their own.
    private static readonly string[] s_credentialWords = ["auth", "cookie", "token", "key", "secret", "session", "password", "signature", "credential"];

    private readonly HttpMessageInvoker _client = new(handler ?? new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
        PlaintextStreamFilter = (connection, _) => new(new ShoutcastFilter(connection.PlaintextStream)),

        // A reply that is dropped half read may be a film: close the connection, do not read on to reuse it.
        MaxResponseDrainSize = 0,
    });

    public EnhancerLimits Limits => limits;

    /// <summary>The headers that may go to one URL, of those that were meant for another.</summary>
    public static IReadOnlyList<KeyValuePair<string, string>> HeadersFor(string url, string meantFor, IReadOnlyList<KeyValuePair<string, string>> headers) =>
        headers.Count == 0 || (Uri.TryCreate(meantFor, UriKind.Absolute, out var from) && Uri.TryCreate(url, UriKind.Absolute, out var to) && from.Host == to.Host
            && ((from.Scheme, from.Port) == (to.Scheme, to.Port) || (from.Scheme, from.Port, to.Scheme, to.Port) == ("http", 80, "https", 443)))
            ? headers
            : [.. headers.Where(header => !header.Key.Equals("Host", StringComparison.OrdinalIgnoreCase)
                && !s_credentialWords.Any(word => header.Key.Contains(word, StringComparison.OrdinalIgnoreCase)))];

    /// <summary>The reply's body, decompressed if the server compressed it, asked or not.</summary>
    public static async Task<Stream> OpenBodyAsync(HttpResponseMessage reply, CancellationToken cancellation)
    {
        var body = await reply.Content.ReadAsStreamAsync(cancellation).ConfigureAwait(false);
        return reply.Content.Headers.ContentEncoding.LastOrDefault()?.ToLowerInvariant() switch
        {
            "gzip" or "x-gzip" => new GZipStream(body, CompressionMode.Decompress),
            "deflate" => new ZLibStream(body, CompressionMode.Decompress),
            "br" => new BrotliStream(body, CompressionMode.Decompress),
            _ => body,
        };
    }

    /// <summary>Returns once the last reply's headers are in, whatever its status.</summary>
    /// <exception cref="IOException">There is no reply. The message gives the cause and not the URL.</exception>
    public async Task<HttpResponseMessage> SendAsync(HttpCall call, CancellationToken cancellation)
    {
        if (!Uri.TryCreate(call.Url, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            throw new IOException("it is not a valid http or https URL");
        }

        for (var redirects = 0; ; redirects++)
        {
            HttpResponseMessage reply;
            try
            {
                reply = await _client.SendAsync(Build(call, url), cancellation).ConfigureAwait(false);
            }
            catch (HttpRequestException error)
            {
                throw new IOException(
                    error.HttpRequestError switch
                    {
                        HttpRequestError.NameResolutionError => $"the host {url.Host} was not found",
                        HttpRequestError.ConnectionError => $"cannot connect to {url.Authority}: {error.GetBaseException().Message}",
                        HttpRequestError.SecureConnectionError => $"no secure connection to {url.Authority}: {error.GetBaseException().Message}",
                        _ => error.GetBaseException().Message,
                    },
                    error);
            }

            if (!call.FollowRedirects || (int)reply.StatusCode is not (301 or 302 or 303 or 307 or 308) || reply.Headers.Location is not { } location)
            {
                return reply;
            }

            reply.Dispose();
            if (!Uri.TryCreate(url, location.OriginalString, out var next) || next.Scheme is not ("http" or "https") || redirects == MaxRedirects)
            {
                throw new IOException(redirects == MaxRedirects
                    ? $"the server redirected more than {MaxRedirects} times"
                    : $"the server redirected to {location.OriginalString}, but content from the network may point only at the network");
            }

            var becomesGet = reply.StatusCode == HttpStatusCode.SeeOther ? call.Method != "HEAD" : (int)reply.StatusCode <= 302 && call.Method == "POST";
            call = (becomesGet ? call with { Method = "GET", Body = null } : call) with { Headers = HeadersFor(next.AbsoluteUri, url.AbsoluteUri, call.Headers) };
            url = next;
        }
    }

    public void Dispose() => _client.Dispose();

    private static HttpRequestMessage Build(HttpCall call, Uri url)
    {
        var request = new HttpRequestMessage(new HttpMethod(call.Method), url) { Content = call.Body is { } body ? new ByteArrayContent(body.Data) : null };
        (string Name, string? Value)[] defaults =
        [
            ("User-Agent", s_userAgent),
            ("Accept", "*/*"),
            ("Content-Type", call.Body?.Type),
            ("Authorization", url.UserInfo == "" ? null : "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo)))),
        ];
        foreach (var (name, value) in call.Headers.Where(header => header.Key.ToLowerInvariant() is not ("accept-encoding" or "content-length") && !(call.From is not null && Is(header.Key, "Range"))))
        {
            Add(name, value);
        }

        foreach (var (name, value) in defaults.Where(header => !call.Headers.Any(given => Is(given.Key, header.Name))))
        {
            Add(name, value);
        }

        Add("Accept-Encoding", call.Compressed ? "gzip, br" : "identity");
        Add("Range", call.From is { } from ? $"bytes={from}-" : null);
        return request;

        void Add(string name, string? value)
        {
            if (value is not null && !request.Headers.TryAddWithoutValidation(name, value))
            {
                request.Content?.Headers.TryAddWithoutValidation(name, value);
            }
        }

        static bool Is(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);
    }
}
