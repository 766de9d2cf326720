using System.Text;

namespace Clapper.Plugins;

/// <summary>
/// A URI split as RFC 3986 does it, with nothing checked or decoded. <see cref="Uri"/> refuses addresses that
/// enhancers are written for, such as <c>lbry://@channel:1/video:2</c>, and rewrites others.
/// </summary>
/// <param name="Scheme">In lower case. A single letter is a Windows drive, unless two slashes follow.</param>
internal readonly record struct UriText(string? Scheme, string? Authority, string Path, string? Query, string? Fragment)
{
    // What FFmpeg opens itself and can only be on the network. Its file-like protocols are never offered.
    private static readonly HashSet<string> s_streamingSchemes =
        ["rtsp", "rtsps", "rtmp", "rtmps", "rtmpt", "rtmpe", "rtmpte", "rtmpts", "rtp", "srtp", "udp", "tcp", "srt", "rist", "mms", "mmsh", "mmst", "ftp", "sftp"];

    public bool IsHttp => Scheme is "http" or "https";

    public bool IsNetwork => IsHttp || (Scheme is not null && s_streamingSchemes.Contains(Scheme));

    /// <summary>Without the user and the port.</summary>
    public string? Host => Authority?[(Authority.LastIndexOf('@') + 1)..] is not { } host ? null
        : host.LastIndexOf(':') is >= 0 and var colon && colon > host.LastIndexOf(']') ? host[..colon]
        : host;

    public static string? SchemeOf(string text)
    {
        var length = 0;
        while (length < text.Length && (char.IsAsciiLetter(text[length]) || (length > 0 && text[length] is '+' or '-' or '.' or (>= '0' and <= '9'))))
        {
            length++;
        }

        return length > 0 && text.AsSpan(length).StartsWith(length == 1 ? "://" : ":") ? Lower(text.AsSpan(0, length)) : null;

        // A playlist has a million of these.
        static string Lower(ReadOnlySpan<char> scheme) => scheme switch { "file" => "file", "http" => "http", "https" => "https", _ => scheme.ToString().ToLowerInvariant() };
    }

    public static UriText Parse(string text)
    {
        var scheme = SchemeOf(text);
        var rest = text[(scheme is null ? 0 : scheme.Length + 1)..];
        var fragment = CutAt('#');
        var query = CutAt('?');
        if (!rest.StartsWith("//", StringComparison.Ordinal))
        {
            return new(scheme, null, rest, query, fragment);
        }

        var end = rest.IndexOf('/', 2) is >= 0 and var slash ? slash : rest.Length;
        return new(scheme, rest[2..end], rest[end..], query, fragment);

        string? CutAt(char delimiter)
        {
            var at = rest.IndexOf(delimiter);
            (rest, var cut) = at < 0 ? (rest, null) : (rest[..at], rest[(at + 1)..]);
            return cut;
        }
    }

    /// <summary>For messages: a file as its path, and anything else without its password.</summary>
    public static string Display(string uri) => FileUri.ToPath(uri) ?? (Parse(uri) switch
    {
        { Authority: { } authority, IsNetwork: true } parts when authority.LastIndexOf('@') is > 0 and var at && authority.AsSpan(0, at).IndexOf(':') is >= 0 and var colon =>
            (parts with { Authority = $"{authority[..colon]}:***{authority[at..]}" }).ToString(),
        _ => uri.Length > 500 ? uri[..500] + "…" : uri,
    });

    /// <summary>The nearest <see cref="Uri"/>. An authority that it refuses moves, escaped, to the start of the path.</summary>
    public static Uri ToClr(string text) => Uri.TryCreate(text, UriKind.Absolute, out var uri) ? uri : Parse(text) switch
    {
        { Authority: { } authority } parts when Uri.TryCreate((parts with { Authority = "", Path = $"/{authority}{parts.Path}" }).ToString(), UriKind.Absolute, out uri) => uri,
        _ => throw new ApiException(ApiErrorKind.Range, $"'{Display(text)}' is not a valid URI"),
    };

    /// <summary>Escapes what a URI cannot hold, and leaves its delimiters and its valid escapes alone.</summary>
    public static string EscapeStrays(string reference)
    {
        var bytes = Encoding.UTF8.GetBytes(reference);
        var escaped = new StringBuilder(bytes.Length);
        for (var i = 0; i < bytes.Length; i++)
        {
            var isStray = bytes[i] == '%'
                ? i + 2 >= bytes.Length || !char.IsAsciiHexDigit((char)bytes[i + 1]) || !char.IsAsciiHexDigit((char)bytes[i + 2])
                : bytes[i] is <= 32 or >= 127 || "\"<>\\^`{|}"u8.Contains(bytes[i]);
            _ = isStray ? escaped.Append('%').Append(Convert.ToHexString(bytes, i, 1)) : escaped.Append((char)bytes[i]);
        }

        return escaped.ToString();
    }

    /// <summary>The URI that a reference means when it is found at this one.</summary>
    public UriText Resolve(UriText reference)
    {
        var target = reference switch
        {
            { Scheme: not null } => reference,
            { Authority: not null } => reference with { Scheme = Scheme },
            { Path: "" } => this with { Query = reference.Query ?? Query, Fragment = reference.Fragment },
            _ => reference with
            {
                Scheme = Scheme,
                Authority = Authority,
                Path = reference.Path[0] == '/' ? reference.Path : (Path == "" ? "/" : Path[..(Path.LastIndexOf('/') + 1)]) + reference.Path,
            },
        };
        return target.WithoutDotSegments();
    }

    public UriText WithoutDotSegments()
    {
        if (!Path.StartsWith('/') || !Path.Contains("/.", StringComparison.Ordinal))
        {
            return this;
        }

        List<string> kept = [];
        var segments = Path[1..].Split('/');
        foreach (var segment in segments)
        {
            if (segment == ".." && kept.Count > 0)
            {
                kept.RemoveAt(kept.Count - 1);
            }
            else if (segment is not ("." or ".."))
            {
                kept.Add(segment);
            }
        }

        return this with { Path = "/" + string.Join('/', segments[^1] is "." or ".." ? [.. kept, ""] : kept) };
    }

    public override string ToString() =>
        $"{(Scheme is null ? "" : Scheme + ":")}{(Authority is null ? "" : "//" + Authority)}{Path}{(Query is null ? "" : "?" + Query)}{(Fragment is null ? "" : "#" + Fragment)}";
}
