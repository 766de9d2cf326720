namespace Clapper.Playback.Input;

/// <summary>Keeps media from the network away from local files, and says so when it refuses.</summary>
internal sealed class NetworkPolicy(bool networkOnly)
{
    /// <summary>
    /// FFmpeg enforces this list on everything that it opens itself, including what <c>crypto</c> wraps. The checks
    /// here come earlier, to give a better message.
    /// </summary>
    public const string Protocols = "http,https,httpproxy,tcp,tls,udp,rtp,srtp,rtsp,rtsps,rtmp,rtmps,rtmpe,rtmpt,rtmpte,rtmpts,"
        + "ffrtmpcrypt,ffrtmphttp,mmsh,mmst,srt,rist,ftp,sftp,gopher,gophers,crypto,data";

    private static readonly string[] Schemes = Protocols.Split(',');

    public static PlaybackException Refusal(string what) =>
        new($"media from the network may refer only to the network, not to {what}");

    /// <summary>The lower-case scheme, or null for a relative reference or a path.</summary>
    public static string? SchemeOf(string reference) =>
        reference.AsSpan().IndexOfAny(":/?#") is var end and > 0 && reference[end] == ':' ? reference[..end].ToLowerInvariant() : null;

    public static bool IsHttp(string reference) => SchemeOf(reference) is "http" or "https";

    /// <summary>The address inside <c>crypto+…</c> or <c>crypto:…</c>, by which HLS asks for decryption; otherwise null.</summary>
    public static string? Unwrap(string url) =>
        url.StartsWith("crypto+", StringComparison.Ordinal) || url.StartsWith("crypto:", StringComparison.Ordinal) ? url["crypto+".Length..] : null;

    /// <param name="relativeTo">The address of the manifest in which the reference stands; null if it stands alone.</param>
    /// <exception cref="PlaybackException">It may not be opened.</exception>
    public void Check(string reference, string? relativeTo = null)
    {
        if (!networkOnly)
        {
            return;
        }

        var address = Unwrap(reference) ?? reference;
        var allowed = SchemeOf(address) is { } scheme ? scheme != "crypto" && Schemes.Contains(scheme) : relativeTo is not null && IsHttp(relativeTo);
        if (!allowed)
        {
            throw Refusal("a local file or device");
        }
    }
}
