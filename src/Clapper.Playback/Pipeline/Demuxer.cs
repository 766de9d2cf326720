using Clapper.Playback.Input;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>The thread that reads and seeks. It is the only one that waits for I/O, and it owns the source.</summary>
internal sealed class Demuxer(MediaSource source, Transport transport, PacketBuffer packets)
    : Worker("Clapper demux", transport, transport.DemuxerSignal)
{
    private readonly Packet _packet = new();
    private readonly Seeker _seeker = new(source, transport);
    private int _serial = -1;
    private bool _ended;

    public override void Dispose()
    {
        _packet.Dispose();
        _seeker.Dispose();
        packets.Dispose();
        source.Dispose();
    }

    protected override TimeSpan Step(Cue cue)
    {
        if (cue.Serial != _serial)
        {
            (_serial, _ended) = (cue.Serial, false);
            packets.Restart(_serial);
            if (cue.Target is { } target)
            {
                _seeker.Seek(target, _serial, packets);
            }

            return TimeSpan.Zero;
        }

        if (_ended || !packets.HasRoom())
        {
            return UntilWoken;
        }

        if (source.Read(_packet) is { } kind)
        {
            packets.Add(kind, _packet);
            return TimeSpan.Zero;
        }

        if (source.ReadError is { } error)
        {
            Transport.FailAtEnd(_serial, error);
        }

        _ended = true;
        packets.End();
        return UntilWoken;
    }
}
