using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

internal enum Supply
{
    Available,

    /// <summary>Nothing yet. The lane is woken when that changes.</summary>
    Waiting,

    /// <summary>Nothing, although the other stream has been read far ahead: this one has a hole here, or has ended early.</summary>
    Absent,
    Ended,
}

/// <summary>The bounded queues between the demuxer and the lanes.</summary>
internal sealed class PacketBuffer(Transport transport, MediaInfo info, Outputs outputs, bool isLocal) : IDisposable
{
    private const long EnoughBytes = 32 << 20;
    private const long MaxBytes = 256 << 20;

    // How much further one stream is read, in search of a packet for the other.
    private static readonly TimeSpan MaxSkew = TimeSpan.FromSeconds(10);

    // How much is gathered after running dry, before playback goes on.
    private static readonly TimeSpan Cushion = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private readonly TimeSpan _enough = TimeSpan.FromSeconds(isLocal ? 2 : 10);

    // The demuxer sleeps until this much has gone, and so works in bursts. Long ones also show a connection's real speed.
    private readonly TimeSpan _burst = TimeSpan.FromSeconds(isLocal ? 1 : 4);
    private readonly PacketQueue?[] _queues = [info.HasAudio ? new() : null, info.HasVideo ? new() : null];
    private readonly bool[] _laneWaits = new bool[2];
    private bool _demuxerWaits;
    private bool _ended;
    private int _serial = -1;

    // As last reported; null unless playback is being held.
    private int? _percent;

    /// <summary>Whether a wait for packets is worth holding playback for.</summary>
    public bool MayRunDry => !isLocal && !outputs.Untimed;

    /// <summary>Holds playback until there is a cushion, unless there is one or no more can come.</summary>
    public void BeginBuffering(int serial)
    {
        lock (_gate)
        {
            // A demuxer that is stuck in a read has not yet dropped what came before the seek.
            if (_percent is null && (serial == _serial ? Percent() : 0) is var percent and < 100)
            {
                _percent = percent;
                transport.SetBuffering(percent);
            }
        }
    }

    /// <summary>Drops everything, for the packets of another serial.</summary>
    public void Restart(int serial)
    {
        lock (_gate)
        {
            (_serial, _ended) = (serial, false);
            foreach (var queue in _queues)
            {
                queue?.Clear();
            }
        }
    }

    /// <summary>If this is false, the demuxer is woken when it should ask again.</summary>
    public bool HasRoom()
    {
        lock (_gate)
        {
            _demuxerWaits = IsFull(_enough);
            ReportBuffering();
            if (_demuxerWaits)
            {
                WakeWaitingLanes();
            }

            return !_demuxerWaits;
        }
    }

    /// <summary>Takes the packet's content.</summary>
    public void Add(TrackKind kind, Packet packet)
    {
        lock (_gate)
        {
            _queues[(int)kind]!.Add(packet);
            Wake(kind);
        }
    }

    public void End()
    {
        lock (_gate)
        {
            _ended = true;
            ReportBuffering();
            WakeWaitingLanes();
        }
    }

    public Supply Take(TrackKind kind, int serial, Packet destination)
    {
        lock (_gate)
        {
            if (serial == _serial && _queues[(int)kind]!.TryTake(destination))
            {
                if (_demuxerWaits && !IsFull(_enough - _burst))
                {
                    _demuxerWaits = false;
                    transport.DemuxerSignal.Set();
                }

                return Supply.Available;
            }

            _laneWaits[(int)kind] = true;
            return serial != _serial ? Supply.Waiting : _ended ? Supply.Ended : IsFull(_enough) ? Supply.Absent : Supply.Waiting;
        }
    }

    /// <summary>The time of a stream's next packet, and how far its packets have reached.</summary>
    public (TimeSpan? Next, TimeSpan? End) Extent(TrackKind kind, int serial)
    {
        lock (_gate)
        {
            return serial == _serial && _queues[(int)kind] is { } queue ? (queue.Oldest, queue.End) : default;
        }
    }

    /// <summary>Lanes that still ask find nothing.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _serial = -1;
            foreach (var queue in _queues)
            {
                queue?.Dispose();
            }
        }
    }

    private bool IsFull(TimeSpan enough)
    {
        var (bytes, shortest, longest, anyEmpty) = (0L, TimeSpan.MaxValue, TimeSpan.Zero, false);
        foreach (var queue in _queues)
        {
            if (queue is not null)
            {
                bytes += queue.Bytes;
                shortest = Times.Min(shortest, queue.Span);
                longest = Times.Max(longest, queue.Span);
                anyEmpty |= queue.IsEmpty;
            }
        }

        // Sound or subtitles that are moved need the streams read that much further.
        var settings = outputs.Settings;
        var early = Times.Max(settings.SubtitleOffset, TimeSpan.Zero);
        return shortest >= enough + early || longest >= _enough + early + MaxSkew + settings.AudioOffset.Duration() || bytes >= (anyEmpty ? MaxBytes : EnoughBytes);
    }

    /// <summary>In steps of ten, so that the listener hears of few.</summary>
    private int Percent() => _ended || IsFull(_enough)
        ? 100
        : 10 * (int)Math.Clamp(10 * (Times.Max(_queues[0]?.Span ?? TimeSpan.Zero, _queues[1]?.Span ?? TimeSpan.Zero) / Cushion), 0, 10);

    private void ReportBuffering()
    {
        if (_percent is not null && Percent() is var percent && percent != _percent)
        {
            _percent = percent < 100 ? percent : null;
            transport.SetBuffering(percent);
        }
    }

    private void WakeWaitingLanes()
    {
        Wake(TrackKind.Audio);
        Wake(TrackKind.Video);
    }

    private void Wake(TrackKind kind)
    {
        if (_laneWaits[(int)kind])
        {
            _laneWaits[(int)kind] = false;
            transport.SignalOf(kind).Set();
        }
    }
}
