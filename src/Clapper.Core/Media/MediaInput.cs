namespace Clapper;

/// <summary>What the resolver hands to the engine: media that needs no more extracting or parsing.</summary>
internal sealed record MediaInput
{
    public const string HlsType = "application/x-hls";
    public const string DashType = "application/dash+xml";

    /// <summary>Where the media is, after redirects; <c>data:,</c> for bytes that came from a harvest.</summary>
    public required string Uri { get; init; }

    /// <summary>
    /// The media's bytes from their start, already open, so that sniffing and playing share one request. Whoever
    /// is given the input disposes it, and disposing from another thread ends a blocked read. When null, FFmpeg
    /// opens <see cref="LocalPath"/> or else <see cref="Uri"/> itself.
    /// </summary>
    public Stream? Data { get; init; }

    /// <summary>Sound that is served apart from the picture, and replaces the media's own. It has no <see cref="Data"/>.</summary>
    public MediaInput? Sound { get; init; }

    /// <summary>Of <see cref="Data"/>, when that is a file on a web server that has said how long it is.</summary>
    public long? Length { get; init; }

    /// <summary>The file that a <c>file:</c> URI names.</summary>
    public string? LocalPath { get; init; }

    /// <summary>The type that a harvest or a server declared. Servers are often wrong, so it is only a hint.</summary>
    public string? MediaType { get; init; }

    /// <summary>
    /// The <c>icy-*</c> headers of the reply that <see cref="Data"/> is the body of. With <c>icy-metaint</c> among them,
    /// the body has titles woven in, which the engine takes out; it must then be handed over from its very first byte.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> IcyHeaders { get; init; } = [];

    /// <summary>For a live radio station: makes the request for <see cref="Data"/> again, blocking as <see cref="OpenHttp"/> does.</summary>
    public Func<CancellationToken, Stream>? Retune { get; init; }

    /// <summary>Whether whatever this media refers to must be on the network, and never a local file.</summary>
    public bool NetworkOnly { get; init; }

    /// <summary>How long a server may stay silent on the connections that FFmpeg makes itself, as it does for DASH and RTMP.</summary>
    public TimeSpan NetworkTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Opens an HTTP(S) URL that the media refers to, with its request headers, as a stream like <see cref="Data"/>.</summary>
    /// <remarks>Blocks until the reply starts, and throws <see cref="IOException"/> with a message for users.</remarks>
    public required Func<string, CancellationToken, OpenedResource> OpenHttp { get; init; }

    /// <summary>Content that is all there already and refers to nothing else, such as a subtitle file's.</summary>
    /// <param name="uri">Only its last part counts, as a name.</param>
    public static MediaInput FromBytes(string uri, byte[] data) => new()
    {
        Uri = uri,
        Data = new MemoryStream(data, writable: false),
        NetworkOnly = true,
        OpenHttp = (_, _) => throw new IOException("it may not refer to other media"),
    };
}

/// <param name="Uri">The address after redirects, against which relative references resolve.</param>
internal sealed record OpenedResource(string Uri, Stream Data, string? MediaType);
