namespace Clapper.Playback.Interop;

/// <summary>Three planes of Y, U and V. Samples of more than eight bits take the low bits of two bytes.</summary>
/// <param name="ShiftX">The chroma planes are narrower by this power of two.</param>
/// <param name="Paired">U and V take turns in one plane, and deep samples take the high bits: hardware decoders' layout.</param>
internal readonly record struct YuvLayout(int ShiftX, int ShiftY, int Bits, bool Paired = false);

/// <summary>A reusable video frame, with what is needed to show it. One thread uses it at a time.</summary>
internal sealed class Picture : IDisposable
{
    private Scaler? _scaler;
    private (int Number, YuvLayout? Layout, bool IsJpeg) _format = (-1, null, false);

    public Frame Frame { get; } = new();

    public TimeSpan Time { get; set; }

    public double PixelAspect { get; set; } = 1;

    /// <summary>Clockwise, in degrees: 0, 90, 180 or 270.</summary>
    public int Rotation { get; set; }

    /// <summary>The size at which it is meant to be seen, once stretched and turned.</summary>
    public (double Width, double Height) DisplaySize =>
        Rotation % 180 == 0 ? (Frame.Width * PixelAspect, Frame.Height) : (Frame.Height, Frame.Width * PixelAspect);

    public ColorMatrix Matrix => Frame.Matrix;

    public bool IsFullRange => Frame.IsFullRange || Format.IsJpeg;

    /// <summary>Null unless the planes are plain YUV, stored from the top down.</summary>
    public YuvLayout? Yuv => Frame.Stride(0) > 0 ? Format.Layout : null;

    private (int Number, YuvLayout? Layout, bool IsJpeg) Format
    {
        get
        {
            if (_format.Number != Frame.Format)
            {
                var name = Frame.PixelFormatName ?? "";
                var plain = name.Replace("yuvj", "yuv", StringComparison.Ordinal);
                _format = (Frame.Format, ParseLayout(plain), plain != name);
            }

            return _format;
        }
    }

    /// <summary>Makes this the same picture as another, without copying its pixels.</summary>
    public void Share(Picture source)
    {
        Frame.Share(source.Frame);
        (Time, PixelAspect, Rotation) = (source.Time, source.PixelAspect, source.Rotation);
    }

    /// <summary>Takes another picture's content, and leaves it empty.</summary>
    public void Take(Picture source)
    {
        Frame.Take(source.Frame);
        (Time, PixelAspect, Rotation) = (source.Time, source.PixelAspect, source.Rotation);
    }

    /// <returns>A frame that is valid until the next call.</returns>
    public Frame ToRgba() => (_scaler ??= new()).Convert(Frame, Matrix, IsFullRange);

    public void Dispose()
    {
        _scaler?.Dispose();
        Frame.Dispose();
    }

    private static YuvLayout? ParseLayout(string name)
    {
        const int StemLength = 7;
        if (name is "nv12" or "p010le")
        {
            return new(1, 1, name == "nv12" ? 8 : 10, Paired: true);
        }

        if (name.Length < StemLength)
        {
            return null;
        }

        int? bits = name[StemLength..] switch { "" => 8, "10le" => 10, "12le" => 12, _ => null };
        return (name[..StemLength], bits) switch
        {
            ("yuv420p", { } depth) => new(1, 1, depth),
            ("yuv422p", { } depth) => new(1, 0, depth),
            ("yuv444p", { } depth) => new(0, 0, depth),
            _ => null,
        };
    }
}
