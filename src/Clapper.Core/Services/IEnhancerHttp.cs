using System.Text.Json.Nodes;

namespace Clapper;

/// <summary>
/// HTTP and HTTPS. A reply with any status is returned; a request that gets none throws <see cref="IOException"/>.
/// Redirects are followed, and the default time limit is 30 seconds.
/// </summary>
[ScriptObject]
public interface IEnhancerHttp
{
    /// <param name="params">Added to the URL's query, escaped.</param>
    Task<HttpReply> GetAsync(
        string url,
        IReadOnlyDictionary<string, string>? headers = null,
        IReadOnlyDictionary<string, object?>? @params = null,
        TimeSpan? timeout = null,
        CancellationToken cancellation = default);

    /// <param name="data">Text, bytes, or a map of form fields.</param>
    /// <param name="json">A body to send as JSON, in place of <paramref name="data"/>.</param>
    Task<HttpReply> PostAsync(
        string url,
        object? data = null,
        IReadOnlyDictionary<string, string>? headers = null,
        JsonNode? json = null,
        TimeSpan? timeout = null,
        CancellationToken cancellation = default);

    /// <param name="data">Text, bytes, or a map of form fields.</param>
    Task<HttpReply> RequestAsync(
        string method,
        string url,
        object? data = null,
        IReadOnlyDictionary<string, string>? headers = null,
        TimeSpan? timeout = null,
        bool followRedirects = true,
        CancellationToken cancellation = default);
}
