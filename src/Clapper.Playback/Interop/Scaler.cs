using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

/// <summary>Turns pictures of any pixel format into RGBA, with libswscale.</summary>
internal sealed unsafe class Scaler : IDisposable
{
    private const string Action = "convert the picture";

    private readonly Frame _rgba = new();
    private SwsContext* _context;
    private (int Width, int Height, int Format, ColorMatrix Matrix, bool FullRange) _input;

    /// <returns>A frame that is valid until the next call.</returns>
    public Frame Convert(Frame source, ColorMatrix matrix, bool fullRange)
    {
        var input = (source.Width, source.Height, source.Format, matrix, fullRange);
        if (_context is null || input != _input)
        {
            _input = input;
            Prepare();
        }

        Av.Check(Libav.sws_scale_frame(_context, _rgba.Handle, source.Handle), Action);
        return _rgba;
    }

    public void Dispose()
    {
        FreeContext();
        _rgba.Dispose();
    }

    private void Prepare()
    {
        const int One = 1 << 16;
        FreeContext();
        var (width, height, format, matrix, fullRange) = _input;
        var rgba = Libav.av_get_pix_fmt("rgba");
        _rgba.Clear();
        (_rgba.Width, _rgba.Height, _rgba.Format) = (width, height, (int)rgba);
        Av.Check(Libav.av_frame_get_buffer(_rgba.Handle, 0), Action);

        _context = Libav.sws_getContext(width, height, (AVPixelFormat)format, width, height, rgba, ffmpeg.SWS_BILINEAR, null, null, null);
        if (_context is null)
        {
            throw new PlaybackException($"cannot {Action} from {Libav.av_get_pix_fmt_name((AVPixelFormat)format)}");
        }

        var weights = Libav.sws_getCoefficients((int)matrix);
        _ = Libav.sws_setColorspaceDetails(_context, weights, fullRange ? 1 : 0, weights, 1, 0, One, One);
    }

    private void FreeContext()
    {
        if (_context is not null)
        {
            Libav.sws_freeContext(_context);
            _context = null;
        }
    }
}
