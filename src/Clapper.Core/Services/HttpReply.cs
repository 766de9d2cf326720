using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Clapper;

/// <param name="Url">The address that answered, after redirects.</param>
/// <param name="Headers">By lower-case name. Repeated headers are joined with commas, except <c>set-cookie</c>, with line feeds.</param>
[ScriptRecord]
public sealed record HttpReply(int Status, string Reason, string Url, IReadOnlyDictionary<string, string> Headers, ReadOnlyMemory<byte> Body)
{
    public bool Ok => Status is >= 200 and < 300;

    /// <summary>The body in the encoding that the server declared, or else in UTF-8.</summary>
    public string Text
    {
        get
        {
            _ = MediaTypeHeaderValue.TryParse(Headers.GetValueOrDefault("content-type"), out var type);
            return TextEncodings.Decode(Body.Span, TextEncodings.Find(type?.CharSet?.Trim('"')) ?? Encoding.UTF8);
        }
    }

    /// <exception cref="IOException">The body is not JSON.</exception>
    public JsonNode Json()
    {
        try
        {
            return JsonNode.Parse(Text) ?? throw new JsonException("it is null");
        }
        catch (JsonException error)
        {
            throw new IOException($"the reply from {Url} (HTTP {Status} {Reason}) is not JSON: {error.Message}", error);
        }
    }

    /// <exception cref="IOException">The status is 400 or above.</exception>
    public HttpReply RaiseForStatus() => Status < 400 ? this : throw new IOException($"HTTP {Status} {Reason} from {Url}");
}
