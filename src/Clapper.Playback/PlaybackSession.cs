using Clapper.Playback.Input;
using Clapper.Playback.Pipeline;
using Clapper.Playback.Subtitling;

namespace Clapper.Playback;

/// <summary>One item being played. Any thread may use it, and only <see cref="Dispose"/> waits for anything.</summary>
internal sealed class PlaybackSession : IDisposable
{
    // Aborting ends every read that can be ended. A pipe or a dead mount cannot, and its thread cleans up when it returns.
    private static readonly TimeSpan StuckReadPatience = TimeSpan.FromMilliseconds(500);

    private readonly IMediaSource _source;
    private readonly Outputs _outputs;
    private readonly Handover? _arrival;
    private readonly Transport _transport;
    private readonly Catalog _catalog;
    private readonly Worker _demuxer;
    private readonly AudioLane? _audio;
    private readonly AudioFeed? _sound;
    private readonly List<Worker> _lanes = [];

    // It has no timer, and so needs no disposing, which would race with its users.
    private readonly CancellationTokenSource _disposing = new();
    private int _disposed;

    /// <param name="source">Open. It is the session's from now on.</param>
    /// <param name="arrival">By which it is to follow another session; null if the sinks are free.</param>
    public PlaybackSession(IMediaSource source, Catalog catalog, Outputs outputs, Reporter reporter, TimeSpan start, Handover? arrival)
    {
        (_source, _catalog, _outputs, _arrival) = (source, catalog, outputs, arrival);

        // Media that cannot seek but does end can still be read through to the start.
        var seeks = (start > TimeSpan.Zero && (Info.Seekable || Info.Duration is not null)) || source.Earliest < TimeSpan.Zero;
        _transport = new(Info, reporter, seeks ? start : null, arrival);
        var packets = new PacketBuffer(_transport, Info, outputs, source.IsLocal);
        _demuxer = new Demuxer(source, _transport, packets, catalog, outputs);
        if (source.CodecOf(TrackKind.Audio) is { } audio)
        {
            _sound = new(new(audio, packets, catalog, _transport, hardware: false), packets, outputs, reporter, Info.HasVideo, source.End);
            _lanes.Add(_audio = new(_sound, _transport, packets, catalog, outputs, arrival, source.End));
        }

        if (source.CodecOf(TrackKind.Video) is { } video)
        {
            var feed = new VideoFeed(new(video, packets, catalog, _transport, outputs.Settings.HardwareDecoding), outputs, reporter, source.End);
            _lanes.Add(new VideoLane(feed, _transport, packets, catalog, outputs));
        }
    }

    /// <summary>A snapshot. Its tags and streams change, which the listener is told of.</summary>
    public MediaInfo Info => _catalog.Info;

    /// <summary>What is being heard or shown, counted from the item's start. Straight after a seek, its target.</summary>
    public TimeSpan Position => _transport.Position;

    public bool IsDisposed => Volatile.Read(ref _disposed) != 0;

    public void Play() => _transport.SetPlaying(true);

    public void Pause() => _transport.SetPlaying(false);

    /// <summary>Media that cannot seek plays on, and still reports the seek as done.</summary>
    public void Seek(TimeSpan position, SeekMode mode = SeekMode.Accurate) => _transport.Seek(position, mode);

    /// <summary>Pauses, and shows the next frame. Without video it only pauses, and reports nothing.</summary>
    public void StepFrame() => _transport.Step();

    /// <summary>The selected stream's place in <see cref="Info"/>'s list of that kind; -1 if none can be played.</summary>
    public int SelectedStream(TrackKind kind) => _catalog.Selection[kind];

    /// <summary>
    /// Switches to another stream at the present position. In media that cannot seek, the change comes after what has
    /// been read ahead.
    /// </summary>
    /// <returns>False if there is no such stream, or no decoder for it, which the listener is then told of.</returns>
    public bool SelectStream(TrackKind kind, int index)
    {
        var stream = Info.StreamsOf(kind).ElementAtOrDefault(index);
        if (stream is { IsPlayable: false })
        {
            _transport.Reporter.Tell(listener => listener.MissingPlugin(StreamTable.NameCodec(stream.Codec, kind)));
        }
        else if (stream is not null && _catalog.Select(kind, index) && stream is not SubtitleStreamInfo { ExternalUri: not null })
        {
            _transport.Resync();
        }

        _transport.WakeAll();
        return stream is { IsPlayable: true };
    }

    /// <summary>Such as <c>h264</c> or <c>h264 (vaapi)</c>. Null before the first frame, while the kind is disabled, and for subtitles.</summary>
    public string? DecoderName(TrackKind kind) =>
        IsDisposed || !(kind == TrackKind.Audio ? _outputs.Settings.AudioEnabled : _outputs.Settings.VideoEnabled) ? null : _catalog.DecoderOf(kind);

    /// <summary>Reads a subtitle file, adds it to the streams and selects it, while playback goes on.</summary>
    /// <param name="input">Its data belongs to the engine from now on, whatever the outcome.</param>
    /// <returns>Its index.</returns>
    /// <exception cref="PlaybackException">It cannot be read.</exception>
    public async Task<int> AddSubtitlesAsync(MediaInput input, CancellationToken cancellation)
    {
        var file = new SubtitleFile(input, new(_outputs.Settings.DecodeLegacyText), _transport.Reporter);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _disposing.Token);
        var (description, track) = await BlockingWork.RunAsync(file.Read, file.Abort, either.Token).ConfigureAwait(false);
        var index = _catalog.AddSubtitles(description, track);
        _catalog.Select(TrackKind.Subtitle, index);
        _transport.Reporter.Tell(listener => listener.StreamsChanged());
        _transport.WakeAll();
        return index;
    }

    /// <summary>
    /// For a session that was opened as the next: stops the one before now, rather than at its end. It does nothing
    /// if this one has started already or was withdrawn.
    /// </summary>
    public void TakeOver() => _arrival?.Offer(atOnce: true);

    /// <summary>Keeps the session that is being opened as the next, or is waiting, from ever starting. It must still be disposed.</summary>
    /// <returns>False if it is too late: this session has stopped, and the next one's <see cref="IPlaybackListener.Started"/> is on its way.</returns>
    public bool TryWithdrawNext() => _transport.TryWithdrawSuccessor();

    /// <summary>The stages from the demuxer to the sinks, as Graphviz dot text.</summary>
    public string MakeGraph() => PipelineGraph.Of(_catalog, _outputs, _audio?.Format);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) != 0)
        {
            return;
        }

        _transport.Stop();
        _source.Abort();
        _disposing.Cancel();
        foreach (var lane in _lanes)
        {
            lane.Join(Timeout.InfiniteTimeSpan);
        }

        _demuxer.Join(StuckReadPatience);
    }

    internal Handover ExpectNext() => _transport.Successor = new(_transport);

    internal void Start()
    {
        _arrival?.Connect(_transport, _sound);
        _demuxer.Start();
        _lanes.ForEach(lane => lane.Start());
        _arrival?.Offer(atOnce: false);
    }

    /// <summary>Applies new settings. Those that concern what is on screen or in the sink's queue need a fresh start.</summary>
    internal void NoticeSettings(Settings before, Settings after)
    {
        var picture = after.VideoEnabled && (!before.VideoEnabled || (before.VideoFilter != after.VideoFilter && !_transport.Cue.Playing));
        if ((Info.HasVideo && picture) || (Info.HasAudio && after.AudioEnabled && !before.AudioEnabled))
        {
            _transport.Resync();
        }

        _transport.WakeAll();
    }
}
