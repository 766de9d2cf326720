using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <param name="Headers">By lower-case name.</param>
internal sealed record SentRequest(string Method, string Url, Dictionary<string, string> Headers, byte[] Body)
{
    public string Text => Encoding.UTF8.GetString(Body);
}

/// <summary>The answer to the requests that match a URL, and perhaps a method and a body. In the URL and the body, a <c>*</c> is any text.</summary>
/// <param name="Error">Why there is no reply at all.</param>
internal sealed record CannedReply(string? Method, string Url, string? Body, int Status, Dictionary<string, string> Headers, byte[] Content, string? Error = null)
{
    /// <exception cref="FindingException">It is malformed.</exception>
    public static CannedReply Read(Fields fields)
    {
        fields.Only("method", "url", "body", "status", "headers", "json", "text", "base64", "file", "error");
        Dictionary<string, string> headers = new(StringComparer.OrdinalIgnoreCase);
        var content = fields.Content("text");
        if (fields.Has("json"))
        {
            headers["content-type"] = "application/json";
            content = content is null ? JsonLines.Encode(fields["json"]) : throw fields.Error("json", "the reply has two bodies", "remove one");
        }

        foreach (var (name, value) in fields.Get<IReadOnlyDictionary<string, string>>("headers") ?? new Dictionary<string, string>())
        {
            // As in a reply that a script sees, line feeds part the values of a repeated header.
            Array.ForEach(value.Split('\n'), line => fields.Attempt("headers", () => HeaderRules.Check(name, line)));
            headers[name] = value;
        }

        var status = (fields.Get<int?>("status") ?? 200) is >= 200 and < 600 and var given ? given : throw fields.Error("status", "that is no HTTP status", "give one from 200 to 599");
        return new(fields.Get<string>("method")?.ToUpperInvariant(), fields.Need<string>("url"), fields.Get<string>("body"), status, headers, content ?? [], fields.Get<string>("error"));
    }

    public bool Answers(SentRequest request) =>
        (Method is null || Method == request.Method) && Fits(Uri.UnescapeDataString(request.Url).TrimEnd('/'), Uri.UnescapeDataString(Url).TrimEnd('/'))
        && (Body is null || Fits(request.Text, Body));

    /// <summary>What <see cref="Read"/> reads.</summary>
    public Dictionary<string, object?> ToFields() => new Dictionary<string, object?>
    {
        ["method"] = Method,
        ["url"] = Url,
        ["body"] = Body,
        ["error"] = Error,
        ["status"] = Error is null ? (long)Status : null,
        ["headers"] = Headers.Count == 0 ? null : PlainValues.From(Headers),
        [Utf8.IsValid(Content) ? "text" : "base64"] = Content.Length == 0 ? null : Utf8.IsValid(Content) ? Encoding.UTF8.GetString(Content) : Convert.ToBase64String(Content),
    }.Where(field => field.Value is not null).ToDictionary();

    private static bool Fits(string text, string pattern) => pattern.Contains('*')
        ? Regex.IsMatch(text, $@"\A{string.Join(".*?", pattern.Split('*').Select(Regex.Escape))}\z", RegexOptions.Singleline)
        : text == pattern;
}
