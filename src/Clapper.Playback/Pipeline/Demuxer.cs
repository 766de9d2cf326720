using Clapper.Playback.Input;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>The thread that reads and seeks. It is the only one that waits for I/O, and it owns the source.</summary>
internal sealed class Demuxer(IMediaSource source, Transport transport, PacketBuffer packets, Catalog catalog, Outputs outputs)
    : Worker("Clapper demux", transport, transport.DemuxerSignal)
{
    // With what is read ahead, the next item has four seconds or more to open.
    private static readonly TimeSpan Notice = TimeSpan.FromSeconds(3);

    // How far the streams of one moment may lie apart.
    private static readonly TimeSpan Interleave = TimeSpan.FromSeconds(2);

    private readonly Packet _packet = new();
    private readonly Seeker _seeker = new(source, transport, outputs);
    private int _serial = -1;
    private bool _nearEnd;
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
        if (catalog.Selection is var selection && selection != source.Selection)
        {
            source.Select(selection);
        }

        if (cue.Serial != _serial)
        {
            Restart(cue);
            return TimeSpan.Zero;
        }

        if (_ended || !packets.HasRoom())
        {
            return UntilWoken;
        }

        var settings = outputs.Settings;
        var kind = source.Read(_packet, mayAdapt: true);
        if (kind == TrackKind.Subtitle)
        {
            // A paused picture may be waiting for it.
            Transport.SignalOf(TrackKind.Video).Set();
        }
        else if (kind is null || _packet.Order > source.End + Interleave + settings.AudioOffset.Duration())
        {
            _packet.Clear();
            End(kind is null ? source.ReadError : null);
        }
        else
        {
            if (source.TakeNewTags() is { } tags)
            {
                catalog.ExpectTags(_packet.Start, tags);
            }

            if (_packet.Order > source.Info.Duration - (Notice * Math.Max(1, settings.Speed)))
            {
                NearEnd();
            }

            packets.Add(kind.Value, _packet);
        }

        return TimeSpan.Zero;
    }

    private void Restart(Cue cue)
    {
        (_serial, _ended, _nearEnd) = (cue.Serial, false, false);
        packets.Restart(_serial);
        catalog.ForgetComingTags();
        if (cue.Target is not { } target)
        {
            return;
        }

        if (_seeker.Seek(target, cue.Mode, _serial) is { } landing && Transport.Land(_serial, landing) is { } serial)
        {
            packets.Restart(_serial = serial);
        }

        _seeker.Deliver(packets);
    }

    private void End(PlaybackException? error)
    {
        if (error is null)
        {
            NearEnd();
        }
        else
        {
            Transport.FailAtEnd(_serial, error);
        }

        _ended = true;
        packets.End();
    }

    private void NearEnd()
    {
        if (!_nearEnd)
        {
            _nearEnd = true;
            Transport.NearEnd(_serial);
        }
    }
}
