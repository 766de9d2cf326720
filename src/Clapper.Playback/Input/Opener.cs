using System.Diagnostics;
using System.Text;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Input;

/// <summary>Opens media as a container: a plain file once, and a manifest again for each seek or variant.</summary>
internal sealed class Opener(MediaInput input, Resources resources, BandwidthMeter meter, Func<Settings> settings)
{
    public const string NotMedia = "this is not audio or video that FFmpeg knows";
    public const string TimedOut = "timed out: the server stopped sending";

    private static readonly TimeSpan MinUpdateInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RepeatDelay = TimeSpan.FromMilliseconds(100);

    private (string Url, string Text) _manifest;

    // A live DASH manifest as the relay's threads last fetched it.
    private volatile Update? _update;
    private int _relayedRequests;

    public ContentKind Kind { get; private set; }

    /// <summary>Null unless the media is HLS or DASH.</summary>
    public Variants? Variants { get; private set; }

    /// <summary>How many parts of a DASH stream have been asked for. The relay's threads count them.</summary>
    public int RelayedRequests => Volatile.Read(ref _relayedRequests);

    /// <summary>The bytes of media that is not a manifest, unless FFmpeg fetches them. They are the container's.</summary>
    public PeekableStream? Data { get; private set; }

    public Id3 Id3 { get; private set; } = Id3.None;

    /// <exception cref="PlaybackException">It cannot be opened.</exception>
    public Container Open()
    {
        var (url, data) = resources.OpenMedia();
        Kind = data is null ? ContentKind.Other : Sniffer.Identify(data, input.MediaType);
        if (Kind is ContentKind.Hls or ContentKind.Dash)
        {
            (_manifest, Variants) = ((url, Sniffer.ReadText(data!)), new(settings));
            if (Kind == ContentKind.Hls)
            {
                (resources.Playlists, resources.Meter) = (new(Variants, resources.Policy), meter);
            }
            else
            {
                resources.Relay = new(OpenForRelay);
            }

            return OpenManifest();
        }

        if (Kind == ContentKind.ConcatScript && input.NetworkOnly)
        {
            throw NetworkPolicy.Refusal("the files of a concat script");
        }

        (Data, Id3) = (data, data is null ? Id3.None : Id3.Read(data, cheapSeeks: input.LocalPath is not null || !NetworkPolicy.IsHttp(url)));
        return OpenContainer(url, data, null);
    }

    /// <summary>Opens what <see cref="Variants"/> now wants. HLS begins where its playlists have been told to.</summary>
    public Container OpenManifest()
    {
        // DASH is timed by its packets, the first of which opening reads ahead.
        meter.Interrupt();
        var (url, text) = _manifest;
        return Kind == ContentKind.Hls
            ? OpenContainer(url, Bytes(resources.Playlists!.Prepare(text, url)), "hls")
            : OpenContainer(resources.Relay!.Divert(url), Bytes(PrepareDash(text)), "dash");
    }

    private static MemoryStream Bytes(string text) => new(Encoding.UTF8.GetBytes(text));

    private string PrepareDash(string text, bool isUpdate = false) =>
        DashManifest.Prepare(text, _manifest.Url, isUpdate ? null : Variants, settings().StartBitrate, resources.Policy, resources.Relay!);

    private Stream OpenForRelay(string url, long start, long? end)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var asked) || !asked.Equals(_manifest.Url))
        {
            Interlocked.Increment(ref _relayedRequests);
            return resources.OpenPart(url, start, end);
        }

        // At the live edge FFmpeg asks for the manifest in a loop with no pause, which must reach neither the server nor a whole core.
        if (_update is var (time, text) && Stopwatch.GetElapsedTime(time) < MinUpdateInterval)
        {
            Thread.Sleep(RepeatDelay);
            return Bytes(text);
        }

        _update = new(Stopwatch.GetTimestamp(), PrepareDash(Sniffer.ReadText(resources.OpenPart(url, 0, null)), isUpdate: true));
        return Bytes(_update.Text);
    }

    private Container OpenContainer(string url, Stream? data, string? format)
    {
        Dictionary<string, string> options = new()
        {
            ["rw_timeout"] = FormattableString.Invariant($"{(long)Math.Max(0, input.NetworkTimeout.TotalMicroseconds)}"),

            // Kept-alive connections would bypass Resources, and must be FFmpeg's own.
            ["http_persistent"] = "0",
            ["http_multiple"] = "0",

            // Real segments have all sorts of names. What may be opened is for NetworkPolicy to say.
            ["allowed_extensions"] = "ALL",
            ["allowed_segment_extensions"] = "ALL",
            ["extension_picky"] = "0",
        };
        if (input.NetworkOnly)
        {
            options["protocol_whitelist"] = NetworkPolicy.Protocols;
        }

        resources.ForgetErrors();

        // The DASH demuxer would wait out a timeout for each segment that is left, and then claim to have ended.
        var container = new Container(resources) { Patience = format == "dash" && input.NetworkTimeout > TimeSpan.Zero ? input.NetworkTimeout : null };
        if (container.Open(url, data, format, resources.Relay?.Headers, options) is not { } failure)
        {
            return container;
        }

        var error = resources.FirstError ?? new PlaybackException(
            container.TimedOut ? TimedOut
            : !failure.Unrecognised ? failure.Reason
            : format is null ? NotMedia
            : $"the {format.ToUpperInvariant()} manifest leads to nothing that can be played");
        container.Dispose();
        throw error;
    }

    private sealed record Update(long Time, string Text);
}
