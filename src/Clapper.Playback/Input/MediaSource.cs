using System.Text;
using Clapper.Playback.Interop;
using Microsoft.Extensions.Logging;

namespace Clapper.Playback.Input;

/// <summary>
/// Turns a <see cref="MediaInput"/> into the packets of one audio and one video stream. One thread uses it at a time,
/// except for <see cref="Abort"/>.
/// </summary>
internal sealed class MediaSource : IDisposable
{
    private const string NotMedia = "this is not audio or video that FFmpeg knows";

    // Demuxers that draw any text file as a picture, going by its name.
    private static readonly string[] TextArt = ["tty", "bin", "adf", "idf"];

    private readonly MediaInput _input;
    private readonly ILogger _logger;
    private readonly Resources _resources;
    private readonly long _bitrate;
    private Container? _container;
    private Timestamps? _timestamps;
    private MediaInfo? _info;
    private TimeSpan _origin;
    private string? _readProblem;

    // The address and the text of the top HLS playlist, from which every seek opens the media again.
    private (string Url, string Text)? _hls;

    public MediaSource(MediaInput input, long bitrate, ILogger logger)
    {
        (_input, _bitrate, _logger) = (input, bitrate, logger);
        _resources = new(input, logger);
    }

    public MediaInfo Info => _info ?? throw new InvalidOperationException("The source is not open.");

    public MediaStream? Audio { get; private set; }

    public MediaStream? Video { get; private set; }

    public bool IsLocal => _input.LocalPath is not null;

    /// <summary>Why <see cref="Read"/> gave nothing, if that was not the end of the media.</summary>
    public PlaybackException? ReadError => _resources.LastError ?? (_readProblem is null ? null : new(_readProblem));

    /// <exception cref="PlaybackException">There is nothing to play.</exception>
    public void Open()
    {
        if (FFmpegLibrary.Problem is { } problem)
        {
            throw new PlaybackException(problem);
        }

        var (url, data) = _resources.OpenMedia();
        var kind = data is null ? ContentKind.Other : Sniffer.Identify(data, _input.MediaType);
        var container = kind switch
        {
            ContentKind.Hls => OpenHls(url, Sniffer.ReadText(data!)),
            ContentKind.Dash => OpenContainer(url, FromText(DashManifest.Prepare(Sniffer.ReadText(data!), url, _bitrate, _resources.Policy)), "dash"),
            ContentKind.ConcatScript when _input.NetworkOnly => throw NetworkPolicy.Refusal("the files of a concat script"),
            _ => OpenContainer(url, data, null),
        };
        ChooseStreams(container, warn: true);

        // A slightly negative start is a codec's priming, which is never heard.
        _origin = container.StartTime is { } start && (start > TimeSpan.Zero || start < TimeSpan.FromSeconds(-1)) ? start : TimeSpan.Zero;
        var duration = container.Duration;
        var seekable = kind is ContentKind.Hls or ContentKind.Dash || container.HasSeekableBytes is null
            ? duration is not null
            : container.HasSeekableBytes == true && (duration is not null || container.HasTimestamps);
        _timestamps = new(_origin, duration, container.MayJump);
        _info = new(duration, seekable, Metadata.ReadTags(container, Audio, Video), Metadata.ReadChapters(container, _origin), Video is not null, Audio is not null);
    }

    /// <summary>Reads the next packet of the chosen streams into an empty one, with its times in ticks from the start.</summary>
    /// <returns>Null at the end.</returns>
    public TrackKind? Read(Packet packet)
    {
        while (_container!.Read(packet, out _readProblem))
        {
            if ((packet.StreamIndex == Audio?.Index ? Audio : packet.StreamIndex == Video?.Index ? Video : null) is { } stream)
            {
                var kind = stream == Audio ? TrackKind.Audio : TrackKind.Video;
                _timestamps!.Restamp(packet, kind, stream.TimeBase);
                return kind;
            }

            packet.Clear();
        }

        return null;
    }

    /// <summary>Goes to somewhere near a position, before it if the format allows. A negative one asks for the very first packet.</summary>
    public bool MoveTo(TimeSpan position)
    {
        if (_hls is var (url, text))
        {
            // FFmpeg's own HLS seeking loses the first key frame, and before 7.1 it garbles fragmented MP4.
            _container!.Dispose();
            _container = null;
            _resources.Playlists!.StartAt(position);
            ChooseStreams(OpenHls(url, text), warn: false);
            _timestamps!.Reset(_resources.Playlists.StartAfterDiscontinuity);
            return true;
        }

        // Reordered pictures and primed sound begin before the start time, but some demuxers refuse to go there,
        // and the DASH one would count back to a segment that does not exist.
        var lead = Video ?? Audio!;
        var moved = position < TimeSpan.Zero
            ? (_container!.FormatName != "dash" && _container.Seek(lead, _origin - TimeSpan.FromSeconds(1))) || _container.Seek(lead, _origin)
            : _container!.Seek(lead, _origin + position);
        if (moved)
        {
            _timestamps!.Reset(null);
        }

        return moved;
    }

    /// <summary>Ends the I/O that is under way, and fails all that follows. Any thread may call it.</summary>
    public void Abort() => _resources.Abort();

    public void Dispose()
    {
        _resources.Abort();
        _container?.Dispose();
        _container = null;
    }

    private static MemoryStream FromText(string text) => new(Encoding.UTF8.GetBytes(text));

    private Container OpenHls(string url, string text)
    {
        _hls = (url, text);
        _resources.Playlists ??= new(_bitrate, _resources.Policy);
        return OpenContainer(url, FromText(_resources.Playlists.Prepare(text, url)), "hls");
    }

    private Container OpenContainer(string url, Stream? data, string? format)
    {
        Dictionary<string, string> options = new()
        {
            // Kept-alive connections would bypass Resources, and must be FFmpeg's own.
            ["http_persistent"] = "0",
            ["http_multiple"] = "0",

            // Real segments have all sorts of names. What may be opened is for NetworkPolicy to say.
            ["allowed_extensions"] = "ALL",
            ["allowed_segment_extensions"] = "ALL",
            ["extension_picky"] = "0",
        };
        if (_input.NetworkOnly)
        {
            options["protocol_whitelist"] = NetworkPolicy.Protocols;
        }

        _resources.ForgetErrors();
        var headers = string.Concat(_input.Headers.Select(header => $"{header.Key}: {header.Value}\r\n"));
        _container = new Container(_resources);
        if (_container.Open(url, data, format, headers, options) is { } failure)
        {
            throw _resources.FirstError ?? new PlaybackException(
                !failure.Unrecognised ? failure.Reason
                : format is null ? NotMedia
                : $"the {format.ToUpperInvariant()} manifest leads to nothing that can be played");
        }

        return _container;
    }

    private void ChooseStreams(Container container, bool warn)
    {
        var streams = TextArt.Contains(container.FormatName) ? [] : container.GetStreams();
        var (audio, video) = (Best(streams.Where(stream => stream.IsAudio)), Best(streams.Where(stream => stream.IsVideo)));
        MediaStream[] best = [.. new[] { video, audio }.OfType<MediaStream>()];
        var undecodable = string.Join(" or ", best.Where(stream => !stream.HasDecoder).Select(Describe));
        if (!best.Any(stream => stream.HasDecoder && stream.IsProbed))
        {
            throw _resources.FirstError ?? new PlaybackException(undecodable.Length > 0 ? $"no decoder for {undecodable}" : NotMedia);
        }

        if (warn && undecodable.Length > 0)
        {
            _logger.LogWarning("no decoder for {Streams}; playing the rest", undecodable);
        }

        // Once the session has its lanes, a stream that turns up on reopening has nowhere to go.
        Audio = audio is { HasDecoder: true } && _info?.HasAudio != false ? audio : null;
        Video = video is { HasDecoder: true } && _info?.HasVideo != false ? video : null;
        streams.ForEach(stream => stream.SetWanted(stream == Audio || stream == Video));

        static MediaStream? Best(IEnumerable<MediaStream> candidates) =>
            candidates.MaxBy(stream => (stream.HasDecoder ? 4 : 0) + (stream.IsProbed ? 2 : 0) + (stream.IsDefault ? 1 : 0));

        static string Describe(MediaStream stream) =>
            $"{(stream.CodecName == "none" ? "an unknown kind of" : stream.CodecName)} {(stream.IsAudio ? "audio" : "video")}";
    }
}
