using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

internal enum DecodeResult
{
    Frame,
    NeedsPacket,
    Drained,
}

/// <summary>An <c>AVCodecContext</c> that takes packets timed in ticks, and passes over damaged ones.</summary>
internal sealed unsafe class Decoder : IDisposable
{
    private const int MaxErrorsInARow = 64;
    private const int MaxDeviceErrors = 3;

    private readonly string _name;
    private readonly string? _device;
    private AVCodecContext* _context;
    private Frame? _copy;
    private int _deviceErrors;
    private bool _usesDevice;
    private bool _draining;

    /// <param name="hardware">Whether to offer FFmpeg a device. It decodes in software whatever the device cannot.</param>
    public Decoder(Codec codec, bool hardware)
    {
        Codec = codec;
        var implementation = Libav.avcodec_find_decoder(codec.Id);
        _context = codec.CreateContext(implementation);
        _name = implementation is null ? "" : Offsets.Text(implementation, Offsets.AVCodec.Name)!;
        _device = hardware && implementation is not null ? HardwareDevices.Attach(_context, implementation) : null;

        // Each thread holds back one frame, which in a slide show is a long time.
        var threaded = codec.Kind == TrackKind.Video && codec.FrameRate is 0 or >= 2;
        Libav.av_opt_set(_context, "threads", threaded ? "auto" : "1", 0);
        if (Libav.avcodec_open2(_context, implementation, null) is var result and < 0)
        {
            Dispose();
            Av.Check(result, $"start the {codec.Name} decoder");
        }

        Name = _name;
    }

    /// <summary>May be set to one that <see cref="Codec.Continues"/> the present one.</summary>
    public Codec Codec { get; set; }

    /// <summary>FFmpeg's name for the decoder, and the device if the last frame came from one: <c>h264 (vaapi)</c>.</summary>
    public string Name { get; private set; }

    /// <summary>Whether the device keeps failing, so that a decoder without one should take over.</summary>
    public bool DeviceFailed => _device is not null && _deviceErrors >= MaxDeviceErrors;

    public DecodeResult Receive(Frame frame)
    {
        for (var errors = 0; errors < MaxErrorsInARow; errors++)
        {
            var result = Libav.avcodec_receive_frame(_context, frame.Handle);
            if (result >= 0 && (_device is null || Download(frame)))
            {
                _deviceErrors = 0;
                return DecodeResult.Frame;
            }

            if (result == Av.TryAgain || result == Av.EndOfFile)
            {
                break;
            }

            _deviceErrors++;
        }

        return _draining ? DecodeResult.Drained : DecodeResult.NeedsPacket;
    }

    /// <summary>Takes the packet's content, after <see cref="Receive"/> has asked for some.</summary>
    public void Send(Packet packet)
    {
        // An empty packet would be taken for the end.
        if (packet.Size > 0 && Libav.avcodec_send_packet(_context, packet.Handle) < 0)
        {
            _deviceErrors++;
        }

        packet.Clear();
    }

    /// <summary>Asks for the frames that are held back. No packet may follow before <see cref="Reset"/>.</summary>
    public void Drain()
    {
        _draining = true;
        _ = Libav.avcodec_send_packet(_context, null);
    }

    public void Reset()
    {
        _draining = false;
        Libav.avcodec_flush_buffers(_context);
    }

    public void Dispose()
    {
        var context = _context;
        _context = null;
        Libav.avcodec_free_context(&context);
        _copy?.Dispose();
    }

    /// <summary>Brings a frame's pixels to main memory, where filters and sinks can read them.</summary>
    private bool Download(Frame frame)
    {
        if (frame.IsOnDevice != _usesDevice)
        {
            _usesDevice = frame.IsOnDevice;
            Name = _usesDevice ? $"{_name} ({_device})" : _name;
        }

        if (!_usesDevice)
        {
            return true;
        }

        (_copy ??= new()).Clear();
        if (Libav.av_hwframe_transfer_data(_copy.Handle, frame.Handle, 0) < 0 || Libav.av_frame_copy_props(_copy.Handle, frame.Handle) < 0)
        {
            return false;
        }

        frame.Take(_copy);
        return true;
    }
}
