using Clapper.Playback.Interop;

namespace Clapper.Playback;

/// <summary>A decoded picture, lent to an <see cref="IVideoSink"/>. Its pixels are converted only if they are asked for.</summary>
public sealed class VideoFrame
{
    private readonly Picture _picture;

    internal VideoFrame(Picture picture) => _picture = picture;

    public int Width => _picture.Frame.Width;

    public int Height => _picture.Frame.Height;

    /// <summary>A pixel's width over its height. The picture is meant to be shown this many times as wide.</summary>
    public double PixelAspect => _picture.PixelAspect;

    /// <summary>How far the picture is meant to be turned clockwise after that: 0, 90, 180 or 270 degrees.</summary>
    public int Rotation => _picture.Rotation;

    /// <summary>The position in the item at which the frame is due.</summary>
    public TimeSpan Time => _picture.Time;

    internal Picture Picture => _picture;

    /// <summary>Copies the picture, top row first, as bytes of red, green, blue and alpha.</summary>
    /// <param name="stride">The bytes from one row of <paramref name="destination"/> to the next; at least four times <see cref="Width"/>.</param>
    public unsafe void CopyRgba(Span<byte> destination, int stride)
    {
        var row = Width * 4;
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, row);
        ArgumentOutOfRangeException.ThrowIfLessThan(destination.Length, ((Height - 1L) * stride) + row, nameof(destination));
        var rgba = _picture.ToRgba();
        for (var y = 0; y < Height; y++)
        {
            new ReadOnlySpan<byte>((byte*)rgba.Plane(0) + ((long)y * rgba.Stride(0)), row).CopyTo(destination[(y * stride)..]);
        }
    }
}
