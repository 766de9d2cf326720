using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>One stream's packets in order, kept in wrappers that are used again. Its owner does the locking.</summary>
internal sealed class PacketQueue : IDisposable
{
    // Roughly what FFmpeg spends on a packet besides its data, so that a flood of tiny ones is bounded too.
    private const int Overhead = 512;

    private readonly Queue<Packet> _packets = new();
    private readonly Stack<Packet> _spare = new();
    private TimeSpan _newest;

    public bool IsEmpty => _packets.Count == 0;

    public long Bytes { get; private set; }

    public TimeSpan? Oldest => _packets.TryPeek(out var first) ? first.Order : null;

    public TimeSpan Span => _newest - (Oldest ?? _newest);

    /// <summary>The furthest point that the packets added since <see cref="Clear"/> reach.</summary>
    public TimeSpan? End { get; private set; }

    /// <summary>Takes the packet's content.</summary>
    public void Add(Packet packet)
    {
        Bytes += packet.Size + Overhead;
        _newest = packet.Order;
        End = Times.Max(End ?? packet.End, packet.End);
        var kept = _spare.TryPop(out var spare) ? spare : new Packet();
        packet.MoveTo(kept);
        _packets.Enqueue(kept);
    }

    public bool TryTake(Packet destination)
    {
        if (!_packets.TryDequeue(out var first))
        {
            return false;
        }

        Bytes -= first.Size + Overhead;
        first.MoveTo(destination);
        _spare.Push(first);
        return true;
    }

    public void DropOldest()
    {
        var first = _packets.Dequeue();
        Bytes -= first.Size + Overhead;
        first.Clear();
        _spare.Push(first);
    }

    public void Clear()
    {
        (Bytes, End) = (0, null);
        while (_packets.TryDequeue(out var packet))
        {
            packet.Clear();
            _spare.Push(packet);
        }
    }

    public void Dispose()
    {
        Clear();
        while (_spare.TryPop(out var packet))
        {
            packet.Dispose();
        }
    }
}
