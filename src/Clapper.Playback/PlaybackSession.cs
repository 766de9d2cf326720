using Clapper.Playback.Input;
using Clapper.Playback.Interop;
using Clapper.Playback.Pipeline;

namespace Clapper.Playback;

/// <summary>One item being played. Any thread may use it, and only <see cref="Dispose"/> waits for anything.</summary>
internal sealed class PlaybackSession : IDisposable
{
    // Aborting ends every read that can be ended. A pipe or a dead mount cannot, and its thread cleans up when it returns.
    private static readonly TimeSpan StuckReadPatience = TimeSpan.FromMilliseconds(500);

    private readonly MediaSource _source;
    private readonly Transport _transport;
    private readonly Worker _demuxer;
    private readonly List<Worker> _lanes = [];
    private int _disposed;

    /// <param name="source">Open. It is the session's if this succeeds.</param>
    public PlaybackSession(MediaSource source, Outputs outputs, IPlaybackListener listener, TimeSpan start)
    {
        _source = source;
        Info = source.Info;
        if (!Info.HasVideo)
        {
            outputs.Video.Clear();
        }

        // Media that cannot seek but does end can still be read through to the start.
        var reachable = start > TimeSpan.Zero && (Info.Seekable || Info.Duration is not null);
        _transport = new Transport(Info, listener, reachable ? start : null);

        var videoDecoder = source.Video is null ? null : new Decoder(source.Video);
        Decoder? audioDecoder;
        try
        {
            audioDecoder = source.Audio is null ? null : new Decoder(source.Audio);
        }
        catch
        {
            videoDecoder?.Dispose();
            throw;
        }

        var packets = new PacketBuffer(_transport, Info, source.IsLocal);
        _demuxer = new Demuxer(source, _transport, packets);
        if (audioDecoder is not null)
        {
            _lanes.Add(new AudioLane(source.Audio!, audioDecoder, _transport, packets, outputs, Info.HasVideo));
        }

        if (videoDecoder is not null)
        {
            _lanes.Add(new VideoLane(source.Video!, videoDecoder, _transport, packets, outputs));
        }
    }

    public MediaInfo Info { get; }

    /// <summary>What is being heard or shown, counted from the item's start. Straight after a seek, its target.</summary>
    public TimeSpan Position => _transport.Position;

    public void Play() => _transport.SetPlaying(true);

    public void Pause() => _transport.SetPlaying(false);

    /// <summary>Goes to the very frame and sample. Media that cannot seek plays on, and still reports the seek as done.</summary>
    public void Seek(TimeSpan position) => _transport.Seek(position);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) != 0)
        {
            return;
        }

        _transport.Stop();
        _source.Abort();
        foreach (var lane in _lanes)
        {
            lane.Join(Timeout.InfiniteTimeSpan);
        }

        _demuxer.Join(StuckReadPatience);
    }

    internal void Start()
    {
        _demuxer.Start();
        _lanes.ForEach(lane => lane.Start());
    }

    internal void BeginReporting() => _transport.BeginReporting();

    internal void NoticeSettings() => _transport.WakeLanes();
}
