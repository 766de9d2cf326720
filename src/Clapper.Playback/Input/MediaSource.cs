using Clapper.Playback.Interop;
using Clapper.Playback.Subtitling;

namespace Clapper.Playback.Input;

/// <summary>Reads one <see cref="MediaInput"/>.</summary>
internal sealed class MediaSource : IMediaSource
{
    // The variant is weighed again at the first key frame after this much has been read.
    private static readonly TimeSpan ReviewInterval = TimeSpan.FromSeconds(0.9);

    // A manifest's duration is rounded, and its streams differ a little in length.
    private static readonly TimeSpan MaxShortfall = TimeSpan.FromSeconds(3);

    private readonly MediaInput _input;
    private readonly OpenOptions _options;
    private readonly Func<Settings> _settings;
    private readonly Reporter _reporter;
    private readonly TextDecoder _text;
    private readonly IcyStream? _radio;
    private readonly Resources _resources;
    private readonly Opener _opener;
    private readonly BandwidthMeter _meter = new(TimeProvider.System);

    // Set by opening.
    private Container? _container;
    private StreamTable _streams = null!;
    private Timestamps _timestamps = null!;
    private EmbeddedSubtitles? _subtitles;
    private TimeSpan _origin;

    private string? _readProblem;
    private Tags? _newTags;
    private Splice? _splice;
    private TimeSpan? _reviewedAt;

    public MediaSource(MediaInput input, OpenOptions options, Func<Settings> settings, Reporter reporter)
    {
        (_input, _options, _settings, _reporter) = (input, options, settings, reporter);
        _text = new(settings().DecodeLegacyText);
        _radio = IcyStream.Wrap(input, _text);
        _resources = new(_radio is null ? input : input with { Data = _radio }, reporter);
        _opener = new(input, _resources, _meter, settings);
    }

    public event Action<long>? Measured;

    public MediaInfo Info { get; private set; } = null!;

    public Selection Selection { get; private set; } = null!;

    public TimeSpan? End { get; private set; }

    public TimeSpan Earliest => -_options.SpanStart;

    /// <summary>The container's own time at the item's start.</summary>
    public TimeSpan Origin => _origin;

    public IReadOnlyList<SubtitleTrack> SubtitleTracks => _subtitles!.Tracks;

    public bool ReadsSubtitles => _streams[TrackKind.Subtitle] is not null;

    public bool IsLocal => _input.LocalPath is not null;

    public PlaybackException? ReadError => _resources.LastError ?? (_readProblem is null ? null : new(_readProblem));

    public Codec? CodecOf(TrackKind kind) => _streams[kind]?.Codec;

    public void Open(bool toPlay)
    {
        if (FFmpegLibrary.Problem is { } problem)
        {
            throw new PlaybackException(problem);
        }

        var container = _container = _opener.Open();
        _streams = new(container, _opener.Variants);
        CheckCodecs(toPlay);
        _streams.Activate(Selection = _streams.InitialChoice);

        // A slightly negative start is a codec's priming, which is never heard.
        _origin = container.StartTime is { } start && (start > TimeSpan.Zero || start < TimeSpan.FromSeconds(-1)) ? start : TimeSpan.Zero;
        var seekable = _opener.Variants is not null || container.HasSeekableBytes is null
            ? container.Duration is not null
            : container.HasSeekableBytes == true && (container.Duration is not null || container.HasTimestamps);
        var (audio, video) = (_streams[TrackKind.Audio]?.Stream, _streams[TrackKind.Video]?.Stream);
        var length = toPlay && video is null && audio is not null && _opener.Data is { } data ? Mp4Sound.FindLength(container, audio, data) : null;
        End = Times.Earlier(_options.SpanEnd, length) - _options.SpanStart;
        var duration = Times.Earlier(container.Duration - _options.SpanStart, End);
        if (duration <= TimeSpan.Zero)
        {
            throw new PlaybackException("the part that is to be played lies beyond the end");
        }

        _origin += _options.SpanStart;
        _timestamps = new(_origin, container.Duration - _options.SpanStart, container.MayJump);
        var tags = _opener.Id3.Merge(Metadata.ReadTags(container, audio, video), _settings().PreferId3v1).FillGaps(IcyStream.ReadStation(_input));

        // An MP3's start time is its encoder's delay, which its chapters do not count.
        var chapters = Metadata.ReadChapters(container, container.FormatName == "mp3" ? _options.SpanStart : _origin, _options.SpanEnd - _options.SpanStart);
        Info = _streams.Describe(new(duration, seekable, tags, chapters, video is not null, audio is not null));
        _subtitles = new(Info.SubtitleStreams.Count, _text, _reporter);
    }

    public void Select(Selection selection)
    {
        Selection = selection;
        _opener.Variants?.WantSound(selection.Audio);
        Activate();
    }

    public TrackKind? Read(Packet packet, bool mayAdapt)
    {
        while (true)
        {
            if (!ReadAny(packet))
            {
                if (_splice is not { HasSwitched: false })
                {
                    return null;
                }

                Switch(_splice);
            }
            else if (_streams.Find(packet.StreamIndex) is var (stream, codec) && Admit(packet, codec.Kind, stream.TimeBase, mayAdapt))
            {
                if (codec.Kind == TrackKind.Subtitle)
                {
                    packet.Retime(stream.TimeBase, _timestamps.ShiftOf(TrackKind.Video));
                    _subtitles!.Add(packet, codec, _streams);
                    return codec.Kind;
                }

                _newTags = _radio?.TakeTags(packet.BytePosition) ?? (Info.HasVideo ? null : Metadata.ReadNewTags(packet)) ?? _newTags;
                _timestamps.Restamp(packet, codec.Kind, stream.TimeBase);
                packet.Codec = codec;

                // FFmpeg 7.1 drops the encoder's delay at the start of every DASH segment, and not just of the first.
                if (_opener.Kind == ContentKind.Dash && codec.Kind == TrackKind.Audio && packet.Start > Earliest)
                {
                    packet.KeepAllSamples();
                }

                return codec.Kind;
            }

            packet.Clear();
        }
    }

    public Tags? TakeNewTags() => Interlocked.Exchange(ref _newTags, null);

    public bool MoveTo(TimeSpan position)
    {
        (_splice, _reviewedAt) = (null, null);
        _subtitles!.Reset();
        _opener.Variants?.Reconsider(_meter.Estimate);
        if (!Go(position))
        {
            return false;
        }

        _timestamps.Reset(_resources.Playlists?.StartAfterDiscontinuity + Earliest);
        return true;
    }

    public void Abort() => _resources.Abort();

    public void Dispose()
    {
        _resources.Abort();
        _subtitles?.Dispose();
        _container?.Dispose();
        _container = null;
    }

    private void CheckCodecs(bool toPlay)
    {
        var missing = _streams.FindMissingCodecs();
        if (!_streams.IsPlayable && (missing.Count == 0 || _resources.FirstError is not null))
        {
            throw _resources.FirstError ?? new PlaybackException(Opener.NotMedia);
        }

        if (toPlay && missing.Count > 0)
        {
            missing.ForEach(codec => _reporter.Tell(listener => listener.MissingPlugin(codec)));
            var message = $"no decoder for {string.Join(" or ", missing)}";
            _reporter.Warn(_streams.IsPlayable ? $"{message}; playing the rest" : throw new PlaybackException(message));
        }
    }

    /// <summary>Subtitles beyond the media's own are external, whatever streams a reopened manifest may have.</summary>
    private void Activate() => _streams.Activate(Selection with { Subtitle = Selection.Subtitle < SubtitleTracks.Count ? Selection.Subtitle : -1 });

    private bool ReadAny(Packet packet)
    {
        // The relay fetches at its own pace, so what counts for DASH is the wait for its packets.
        var start = _opener.Kind == ContentKind.Dash && !IsLocal ? _meter.Now : (long?)null;
        var requests = _opener.RelayedRequests;
        var read = _container!.Read(packet, out _readProblem);
        if (read && start is not null)
        {
            _meter.Record(start.Value, packet.Size, askedServer: _opener.RelayedRequests != requests);
        }

        // The demuxer passes over the segments that it cannot get, and takes running out of them for the end.
        if (!read && start is not null)
        {
            var shortfall = Info.Duration - _timestamps.EndOf(Info.HasVideo ? TrackKind.Video : TrackKind.Audio);
            _readProblem = _container.TimedOut ? Opener.TimedOut
                : shortfall > MaxShortfall && shortfall > Info.Duration / 50 ? "the stream broke off before its end"
                : _readProblem;
        }

        return read;
    }

    /// <summary>Changes variant if this is the place to, and says whether the packet belongs to what is played.</summary>
    private bool Admit(Packet packet, TrackKind kind, double timeBase, bool mayAdapt)
    {
        if (_opener.Variants is not { } variants || kind == TrackKind.Subtitle)
        {
            return true;
        }

        var start = Av.Time(packet.Pts, timeBase) + _timestamps.ShiftOf(kind);
        var isCutPoint = !Info.HasVideo || (kind == TrackKind.Video && packet.IsKey);
        if (_splice is null && mayAdapt && isCutPoint && start is { } at && _timestamps.Follows(kind, at) && (at - (_reviewedAt ??= at)).Duration() >= ReviewInterval)
        {
            _reviewedAt = at;
            if (_meter.Sample())
            {
                Measured?.Invoke(_meter.Estimate!.Value);
            }

            variants.Reconsider(_meter.Estimate);
            _splice = variants.IsOutdated ? new(at, _timestamps.EndOf(TrackKind.Audio) ?? at, Info.HasVideo, Info.HasAudio) : null;
        }

        var step = _splice?.Judge(kind, start, Av.Time(packet.Duration, timeBase) ?? TimeSpan.Zero, packet.IsKey) ?? SpliceStep.Keep;
        if (step == SpliceStep.Switch)
        {
            Switch(_splice!);
        }

        _splice = _splice is { IsDone: false } ? _splice : null;
        return step == SpliceStep.Keep;
    }

    private void Switch(Splice splice)
    {
        // A live playlist has no fixed start to count from. FFmpeg opens it a few segments before its end.
        splice.HasSwitched = true;
        Go(Info.Seekable ? splice.ResumeAt : Earliest);
    }

    private bool Go(TimeSpan position)
    {
        // FFmpeg's own HLS seeking loses the first key frame, and before 7.1 it garbles fragmented MP4.
        if (_resources.Playlists is { } playlists)
        {
            playlists.StartAt(position - Earliest);
            Reopen();
            return true;
        }

        if (_opener.Variants is { IsOutdated: true })
        {
            Reopen();
        }

        // Reordered pictures and primed sound begin before the start time, but some demuxers refuse to go there,
        // and the DASH one would count back to a segment that does not exist.
        var (lead, first) = ((_streams[TrackKind.Video] ?? _streams[TrackKind.Audio])!.Value.Stream, _origin + Earliest);
        return position < Earliest
            ? (_opener.Kind != ContentKind.Dash && _container!.Seek(lead, first - TimeSpan.FromSeconds(1))) || _container!.Seek(lead, first)
            : _container!.Seek(lead, _origin + position);
    }

    private void Reopen()
    {
        var variants = _opener.Variants!;
        var (changes, variant, sound) = (variants.IsOutdated, variants.Current, variants.Sound);
        try
        {
            OpenManifest();
        }
        catch (PlaybackException problem) when (changes && !_resources.Aborted)
        {
            _reporter.Warn($"another variant cannot be played: {problem.Message}");
            variants.Revert(variant, sound);
            OpenManifest();
        }

        void OpenManifest()
        {
            _container?.Dispose();
            _container = null;
            _streams = new(_container = _opener.OpenManifest(), variants);
            Activate();
            if (!_streams.IsPlayable || (_streams[TrackKind.Video] ?? _streams[TrackKind.Audio]) is null)
            {
                throw _resources.FirstError ?? new PlaybackException(Opener.NotMedia);
            }
        }
    }
}
