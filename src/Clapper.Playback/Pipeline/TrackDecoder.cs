using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>
/// Turns the packets of one kind into frames, with whatever decoder they call for. It never waits. One thread uses it
/// at a time.
/// </summary>
internal sealed class TrackDecoder(Codec first, PacketBuffer packets, Catalog catalog, Transport transport, bool hardware) : IDisposable
{
    private readonly Packet _packet = new();
    private Decoder? _decoder;
    private (Codec?, int, int, int, int, int) _described;
    private bool _hardware = hardware;

    // The packet is for the next decoder, and waits until the present one has given up its last frames.
    private bool _holdsPacket;
    private bool _needsKey;

    public int Serial { get; private set; } = -1;

    /// <summary>Of the newest packet.</summary>
    public Codec Codec { get; private set; } = first;

    public void Restart(int serial)
    {
        (Serial, _holdsPacket, _needsKey) = (serial, false, false);
        _packet.Clear();
        _decoder?.Reset();
    }

    public Supply Decode(Frame frame)
    {
        while (true)
        {
            var result = _decoder?.Receive(frame);
            if (result == DecodeResult.Frame)
            {
                Describe(frame);
                return Supply.Available;
            }

            if (_decoder is { DeviceFailed: true })
            {
                FallBack();
            }

            if (result == DecodeResult.Drained && !_holdsPacket)
            {
                return Supply.Ended;
            }

            if (_holdsPacket)
            {
                _holdsPacket = false;
                Close();
            }
            else if (packets.Take(Codec.Kind, Serial, _packet) is var supply and not Supply.Available)
            {
                if (supply != Supply.Ended || _decoder is null)
                {
                    return supply;
                }

                _decoder.Drain();
                continue;
            }

            Send();
        }
    }

    /// <summary>Takes a packet without decoding it, for a kind that is switched off, and tells where it lies.</summary>
    public Supply Skip(out TimeSpan start, out TimeSpan length)
    {
        Close();
        catalog.SetDecoder(Codec.Kind, null);
        var supply = _holdsPacket ? Supply.Available : packets.Take(Codec.Kind, Serial, _packet);
        (start, length, _holdsPacket, _needsKey) = (_packet.Order, new(_packet.Duration), false, Codec.Kind == TrackKind.Video);
        _packet.Clear();
        return supply;
    }

    /// <summary>Gets a frame that the decoder is holding back, at the cost of its memory of earlier ones.</summary>
    public bool ForceOut(Frame frame)
    {
        _decoder?.Drain();
        var found = _decoder?.Receive(frame) == DecodeResult.Frame;
        if (found)
        {
            Describe(frame);
        }

        return found;
    }

    /// <summary>Lets packets follow <see cref="ForceOut"/>, once <see cref="Decode"/> has given the last of its frames.</summary>
    public void Resume() => _decoder?.Reset();

    public void Dispose()
    {
        _packet.Dispose();
        Close();
    }

    private void Send()
    {
        if (_needsKey && !_packet.IsKey)
        {
            _packet.Clear();
            return;
        }

        var codec = _packet.Codec!;
        if (_decoder is not null && codec != _decoder.Codec && !codec.Continues(_decoder.Codec))
        {
            _holdsPacket = true;
            _decoder.Drain();
            return;
        }

        _decoder ??= new(codec, _hardware);
        (Codec, _decoder.Codec, _needsKey) = (codec, codec, false);
        _decoder.Send(_packet);
    }

    private void Describe(Frame frame)
    {
        catalog.SetDecoder(Codec.Kind, _decoder!.Name);
        if ((Codec, frame.Format, frame.Width, frame.Height, frame.SampleRate, frame.Channels) is var shape && shape != _described)
        {
            _described = shape;
            catalog.Describe(Codec, frame);
        }
    }

    private void FallBack()
    {
        (_hardware, _needsKey) = (false, true);
        Close();
        transport.Reporter.Warn("hardware decoding failed; going on in software");
        transport.Resync();
    }

    private void Close()
    {
        _decoder?.Dispose();
        _decoder = null;
    }
}
