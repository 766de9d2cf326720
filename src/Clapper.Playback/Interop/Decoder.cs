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

    private AVCodecContext* _context;
    private bool _draining;

    /// <summary>Copies what it needs from the stream, and so may outlive it.</summary>
    public Decoder(MediaStream stream)
    {
        var codec = ffmpeg.avcodec_find_decoder(stream.CodecId);
        _context = Av.Allocated(ffmpeg.avcodec_alloc_context3(codec));
        var result = ffmpeg.avcodec_parameters_to_context(_context, stream.Parameters);
        Offsets.Field<AVRational>(_context, Offsets.AVCodecContext.PktTimebase) = new() { num = 1, den = (int)TimeSpan.TicksPerSecond };

        // Each thread holds back one frame, which in a slide show is a long time.
        var threaded = stream.IsVideo && stream.FrameRate is 0 or >= 2;
        ffmpeg.av_opt_set(_context, "threads", threaded ? "auto" : "1", 0);
        if (result < 0 || (result = ffmpeg.avcodec_open2(_context, codec, null)) < 0)
        {
            Dispose();
            Av.Check(result, $"start the {stream.CodecName} decoder");
        }
    }

    public DecodeResult Receive(Frame frame)
    {
        for (var errors = 0; errors < MaxErrorsInARow; errors++)
        {
            var result = ffmpeg.avcodec_receive_frame(_context, frame.Handle);
            if (result >= 0)
            {
                return DecodeResult.Frame;
            }

            if (result == Av.TryAgain || result == ffmpeg.AVERROR_EOF)
            {
                break;
            }
        }

        return _draining ? DecodeResult.Drained : DecodeResult.NeedsPacket;
    }

    /// <summary>Takes the packet's content, after <see cref="Receive"/> has asked for some.</summary>
    public void Send(Packet packet)
    {
        // An empty packet would be taken for the end.
        if (packet.Size > 0)
        {
            ffmpeg.avcodec_send_packet(_context, packet.Handle);
        }

        packet.Clear();
    }

    /// <summary>Asks for the frames that are held back. No packet may follow before <see cref="Reset"/>.</summary>
    public void Drain()
    {
        _draining = true;
        ffmpeg.avcodec_send_packet(_context, null);
    }

    public void Reset()
    {
        _draining = false;
        ffmpeg.avcodec_flush_buffers(_context);
    }

    public void Dispose()
    {
        var context = _context;
        _context = null;
        ffmpeg.avcodec_free_context(&context);
    }
}
