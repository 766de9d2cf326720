using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Clapper.Plugins;

/// <summary>Enhancers' HTTP. It runs in the player for every language, so that all share its rules and its connections.</summary>
/// <param name="stopped">Ends the requests in flight when their instance is released.</param>
internal sealed class EnhancerHttp(SharedServices services, CancellationToken stopped) : IEnhancerHttp
{
    private static readonly TimeSpan s_defaultTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan s_longestTimeout = TimeSpan.FromDays(1);

    public Task<HttpReply> GetAsync(
        string url, IReadOnlyDictionary<string, string>? headers, IReadOnlyDictionary<string, object?>? @params, TimeSpan? timeout, CancellationToken cancellation)
    {
        if (@params?.Count > 0)
        {
            var parts = UriText.Parse(url);
            url = (parts with { Query = (string.IsNullOrEmpty(parts.Query) ? "" : parts.Query + "&") + EncodeForm(@params) }).ToString();
        }

        return RequestAsync("GET", url, null, headers, timeout, followRedirects: true, cancellation);
    }

    public Task<HttpReply> PostAsync(
        string url, object? data, IReadOnlyDictionary<string, string>? headers, JsonNode? json, TimeSpan? timeout, CancellationToken cancellation) =>
        json is null ? RequestAsync("POST", url, data, headers, timeout, followRedirects: true, cancellation)
        : data is null ? SendAsync(new("POST", url, Check(headers)) { Body = (Encoding.UTF8.GetBytes(json.ToJsonString()), "application/json") }, timeout, cancellation)
        : throw new ArgumentException("give either data or json, not both");

    public Task<HttpReply> RequestAsync(
        string method, string url, object? data, IReadOnlyDictionary<string, string>? headers, TimeSpan? timeout, bool followRedirects, CancellationToken cancellation)
    {
        if (method is null or "" || !method.All(char.IsAsciiLetter))
        {
            throw new ArgumentException($"'{method}' is not an HTTP method");
        }

        (byte[], string?)? body = PlainValues.From(data) switch
        {
            null => null,
            byte[] bytes => (bytes, null),
            string text => (Encoding.UTF8.GetBytes(text), "text/plain;charset=UTF-8"),
            Dictionary<string, object?> form => (Encoding.UTF8.GetBytes(EncodeForm(form)), "application/x-www-form-urlencoded"),
            var other => throw new ApiException(ApiErrorKind.Type, $"'data' must be text, bytes or a map of form fields, not {PlainValues.Describe(other)}"),
        };
        return SendAsync(new(method.ToUpperInvariant(), url, Check(headers)) { Body = body, FollowRedirects = followRedirects }, timeout, cancellation);
    }

    private static List<KeyValuePair<string, string>> Check(IReadOnlyDictionary<string, string>? headers)
    {
        List<KeyValuePair<string, string>> list = [.. headers ?? new Dictionary<string, string>()];
        list.ForEach(header => HeaderRules.Check(header.Key, header.Value));
        return list;
    }

    private static string EncodeForm(IReadOnlyDictionary<string, object?> fields) => string.Join(
        '&',
        from field in fields
        let plain = PlainValues.From(field.Value)
        from value in (plain as List<object?> ?? [plain]).OfType<object>()
        select $"{Uri.EscapeDataString(field.Key)}={Uri.EscapeDataString(value switch
        {
            bool flag => flag ? "true" : "false",
            string or long or double => Convert.ToString(value, CultureInfo.InvariantCulture)!,
            _ => throw new ApiException(ApiErrorKind.Type, $"the field '{field.Key}' must be text or a number, not {PlainValues.Describe(value)}"),
        })}");

    private async Task<HttpReply> SendAsync(HttpCall call, TimeSpan? timeout, CancellationToken cancellation)
    {
        var limit = timeout switch
        {
            null => s_defaultTimeout,
            { Ticks: <= 0 } => throw new ArgumentOutOfRangeException(nameof(timeout), "the timeout must be above zero"),
            { } given => given < s_longestTimeout ? given : s_longestTimeout,
        };
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stopped);
        ended.CancelAfter(limit);
        try
        {
            using var reply = await services.Http.SendAsync(call with { Compressed = true }, ended.Token).ConfigureAwait(false);
            var body = await LimitedReader.ReadAllAsync(
                await HttpTransport.OpenBodyAsync(reply, ended.Token).ConfigureAwait(false), services.Options.Limits.DataBytes, "the reply", ended.Token).ConfigureAwait(false);
            var headers = reply.Headers.NonValidated.Concat(reply.Content.Headers.NonValidated).ToDictionary(
                header => header.Key.ToLowerInvariant(),
                header => string.Join(header.Key.Equals("set-cookie", StringComparison.OrdinalIgnoreCase) ? "\n" : ", ", header.Value));
            return new((int)reply.StatusCode, reply.ReasonPhrase ?? "", reply.RequestMessage!.RequestUri!.AbsoluteUri, headers, body);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested && !stopped.IsCancellationRequested)
        {
            throw new IOException($"{UriText.Display(call.Url)}: timed out: no whole reply within {Sizes.Format(limit)}");
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw new IOException($"{UriText.Display(call.Url)}: {error.Message}", error);
        }
    }
}
