using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>A thread that decodes one stream and plays it to a sink.</summary>
internal abstract class Lane(TrackKind kind, Decoder decoder, Transport transport, PacketBuffer packets)
    : Worker(kind == TrackKind.Audio ? "Clapper audio" : "Clapper video", transport, transport.SignalOf(kind))
{
    private readonly Packet _packet = new();
    private bool _fed;
    private bool _finished;

    protected int Serial { get; private set; } = -1;

    protected PacketBuffer Packets => packets;

    protected Decoder Decoder => decoder;

    public override void Dispose()
    {
        _packet.Dispose();
        decoder.Dispose();
    }

    protected sealed override TimeSpan Step(Cue cue)
    {
        if (cue.Serial != Serial)
        {
            // Resetting a decoder that has not begun would make it forget the samples that it is to skip.
            if (_fed)
            {
                decoder.Reset();
            }

            (Serial, _finished) = (cue.Serial, false);
            Restart(cue.Target);
        }

        return _finished ? UntilWoken : Advance(cue);
    }

    /// <summary>Forgets what was under way, to begin at <paramref name="target"/> or, if null, with the first frame.</summary>
    protected abstract void Restart(TimeSpan? target);

    /// <inheritdoc cref="Worker.Step"/>
    protected abstract TimeSpan Advance(Cue cue);

    /// <summary>Decodes the next frame, as far as that can be done without waiting.</summary>
    protected Supply Decode(Frame frame)
    {
        while (true)
        {
            switch (decoder.Receive(frame))
            {
                case DecodeResult.Frame:
                    return Supply.Available;
                case DecodeResult.Drained:
                    return Supply.Ended;
            }

            switch (packets.Take(kind, Serial, _packet))
            {
                case Supply.Available:
                    decoder.Send(_packet);
                    break;
                case Supply.Ended:
                    decoder.Drain();
                    break;
                case var nothing:
                    return nothing;
            }

            _fed = true;
        }
    }

    protected void Ready() => Transport.Ready(kind, Serial);

    /// <inheritdoc cref="Transport.Finished"/>
    protected TimeSpan Finish(TimeSpan? end)
    {
        _finished = true;
        Transport.Finished(kind, Serial, end);
        return UntilWoken;
    }
}
