using System.Net;

namespace Clapper.Cli;

/// <summary>The network as one test sees it. It answers before it returns, so that a virtual clock has nothing to wait for.</summary>
/// <param name="fetch">Under <c>--record</c>, gets the replies that are not canned.</param>
internal sealed class CannedHttp(IReadOnlyList<CannedReply> replies, Func<SentRequest, CannedReply>? fetch = null) : HttpMessageHandler
{
    private readonly Lock _gate = new();
    private readonly HashSet<CannedReply> _used = new(ReferenceEqualityComparer.Instance);
    private readonly List<(SentRequest Request, CannedReply? Reply)> _exchanges = [];

    /// <summary>In order. A request that nothing answers has no reply.</summary>
    public List<(SentRequest Request, CannedReply? Reply)> Exchanges
    {
        get
        {
            lock (_gate)
            {
                return [.. _exchanges];
            }
        }
    }

    /// <summary>Replies that fit the same request are given in turn, and the last one from then on.</summary>
    public CannedReply? Answer(SentRequest request)
    {
        lock (_gate)
        {
            var fitting = replies.Where(reply => reply.Answers(request)).ToList();
            var reply = fitting.Find(_used.Add) ?? fitting.LastOrDefault() ?? (request.Method == HttpMethod.Connect.Method ? null : fetch?.Invoke(request));
            _exchanges.Add((request, reply));
            return reply;
        }
    }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var headers = request.Headers.NonValidated.Concat(request.Content?.Headers.NonValidated ?? []).ToDictionary(header => header.Key.ToLowerInvariant(), header => $"{header.Value}");
        var body = request.Content is null ? [] : await request.Content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false);
        var canned = Answer(new(request.Method.Method, request.RequestUri!.GetLeftPart(UriPartial.Query), headers, body));
        if (canned is not { Error: null })
        {
            throw new HttpRequestException(canned?.Error ?? "there is no network here, and no canned reply");
        }

        var reply = new HttpResponseMessage((HttpStatusCode)canned.Status) { RequestMessage = request, Content = new ByteArrayContent(canned.Content) };
        foreach (var (name, value) in canned.Headers)
        {
            _ = reply.Headers.TryAddWithoutValidation(name, value.Split('\n')) || reply.Content.Headers.TryAddWithoutValidation(name, value);
        }

        return reply;
    }
}
