using System.Net;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>What <c>--record</c> captured for each test. It has a file of its own, so that the author's is never rewritten.</summary>
internal sealed class Recordings
{
    public const string Extension = ".recorded.json";

    // They say how the bytes travelled, or differ every time.
    private static readonly string[] s_unrecorded = ["connection", "keep-alive", "transfer-encoding", "content-encoding", "content-length", "date"];

    private static readonly Lazy<HttpClient> s_network = new(() =>
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, AutomaticDecompression = DecompressionMethods.All })
        {
            Timeout = TimeSpan.FromSeconds(30),
            MaxResponseContentBufferSize = 64 << 20,
        });

    private readonly TestFile _tests;
    private readonly Dictionary<string, List<CannedReply>> _replies = [];

    /// <exception cref="FindingException">The file is malformed.</exception>
    public Recordings(TestFile tests)
    {
        _tests = tests;
        if (File.Exists(Path) && new JsonFile(Path, text => text).Root is var root)
        {
            _replies = root.Values.Keys.ToDictionary(name => name, name => root.Maps(name).ConvertAll(CannedReply.Read));
        }
    }

    public string Path => _tests.Stem + Extension;

    /// <summary>Asks the real server, and blocks until it has answered.</summary>
    public static CannedReply Fetch(SentRequest sent)
    {
        var asked = new CannedReply(sent.Method, sent.Url, sent.Body.Length > 0 ? sent.Text : null, 0, [], []);
        try
        {
            using var request = new HttpRequestMessage(new(sent.Method), sent.Url) { Content = sent.Body.Length > 0 ? new ByteArrayContent(sent.Body) : null };
            foreach (var (name, value) in sent.Headers.Where(header => header.Key is not ("accept-encoding" or "content-length")))
            {
                _ = request.Headers.TryAddWithoutValidation(name, value) || request.Content?.Headers.TryAddWithoutValidation(name, value) == true;
            }

            using var reply = s_network.Value.Send(request);
            var content = new MemoryStream();
            reply.Content.CopyTo(content, null, CancellationToken.None);
            var headers = reply.Headers.NonValidated.Concat(reply.Content.Headers.NonValidated).Select(header => (Name: header.Key.ToLowerInvariant(), header.Value))
                .Where(header => !s_unrecorded.Contains(header.Name)).ToDictionary(header => header.Name, header => string.Join(header.Name == "set-cookie" ? "\n" : ", ", header.Value));
            return asked with { Status = (int)reply.StatusCode, Headers = headers, Content = content.ToArray() };
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException or FormatException or NotSupportedException or IOException or InvalidDataException)
        {
            return asked with { Error = error.GetBaseException().Message };
        }
    }

    public List<CannedReply> Of(TestCase test) => _replies.GetValueOrDefault(test.Name, []);

    /// <summary>Replaces one test's replies. The file may be published, so secret properties and cookies are left out of it.</summary>
    public void Save(TestCase test, IEnumerable<CannedReply> replies, Reporter secrets)
    {
        _replies[test.Name] = [.. replies.Select(reply => reply with
        {
            Url = Mask(reply.Url)!,
            Body = Mask(reply.Body),
            Headers = reply.Headers.ToDictionary(header => header.Key, header => header.Key == "set-cookie"
                ? string.Join('\n', header.Value.Split('\n').Select(cookie => cookie.Split('=')[0] + "=recorded"))
                : secrets.Redact(header.Value)),
            Content = System.Text.Unicode.Utf8.IsValid(reply.Content) ? System.Text.Encoding.UTF8.GetBytes(secrets.Redact(System.Text.Encoding.UTF8.GetString(reply.Content))) : reply.Content,
        })];
        var all = _replies.Where(named => named.Value.Count > 0).ToDictionary(named => named.Key, object? (named) => named.Value.Select(reply => reply.ToFields()));
        if (all.Count > 0 || File.Exists(Path))
        {
            AtomicFile.Write(Path, file => file.Write(JsonLines.Encode(all, indented: true)), durable: false);
        }

        string? Mask(string? text) => text is null ? null : secrets.Redact(text).Replace(EnhancerProperty.Hidden, "*");
    }
}
