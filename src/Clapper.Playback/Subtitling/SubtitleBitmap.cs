using System.Drawing;
using System.IO.Compression;
using System.Numerics;

namespace Clapper.Playback.Subtitling;

/// <summary>A picture of text, from a disc or a broadcast. It is kept packed, since a film's worth would fill hundreds of megabytes.</summary>
internal sealed class SubtitleBitmap
{
    // Canvases of this width and more have square pixels. Smaller ones are stretched over the picture, as television is.
    private const int HighDefinition = 1280;

    private readonly Rectangle _area;
    private readonly (int Width, int Height) _canvas;
    private readonly byte[] _packed;
    private readonly int _stride;
    private readonly uint[] _palette;

    /// <param name="canvas">The size of the screen that <paramref name="area"/> is a part of; zeros for the video's own.</param>
    /// <param name="palette">Alpha, red, green and blue, from the high byte down.</param>
    public SubtitleBitmap(Rectangle area, (int Width, int Height) canvas, ReadOnlySpan<byte> indexes, int stride, ReadOnlySpan<uint> palette)
    {
        (_area, _canvas, _stride, _palette) = (area, canvas, stride, palette.ToArray());
        using var packed = new MemoryStream();
        using (var packer = new DeflateStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(indexes);
        }

        _packed = packed.ToArray();
    }

    public long Bytes => _packed.Length + (_palette.Length * sizeof(uint));

    /// <summary>Where it goes on a picture that is shown at <paramref name="width"/> by <paramref name="height"/>.</summary>
    public Rectangle Place((int Width, int Height) video, int width, int height)
    {
        var (canvasWidth, canvasHeight) = _canvas is ( > 0, > 0) ? _canvas : video;
        var (across, down) = ((double)width / Math.Max(canvasWidth, _area.Width), (double)height / Math.Max(canvasHeight, _area.Height));

        // A film whose black bars were cut off is flatter than its canvas, which must not flatten the letters.
        var tall = canvasWidth >= HighDefinition ? across : down;
        var (w, h) = (Math.Clamp((int)Math.Round(_area.Width * across), 1, width), Math.Clamp((int)Math.Round(_area.Height * tall), 1, height));
        var top = ((_area.Y + (_area.Height / 2.0)) * down) - (h / 2.0);
        return new((int)Math.Clamp(Math.Round(_area.X * across), 0, width - w), (int)Math.Clamp(Math.Round(top), 0, height - h), w, h);
    }

    /// <summary>Draws it, smoothly scaled, into a part of an overlay.</summary>
    public void Paint(Rectangle place, OverlayCanvas canvas)
    {
        var indexes = new byte[((_area.Height - 1) * _stride) + _area.Width];
        using (var unpacker = new DeflateStream(new MemoryStream(_packed), CompressionMode.Decompress))
        {
            unpacker.ReadExactly(indexes);
        }

        // Premultiplied, so that the colour of a clear neighbour does not bleed in.
        var colors = new Vector4[256];
        for (var i = 0; i < _palette.Length; i++)
        {
            var color = _palette[i];
            colors[i] = new Vector4((byte)(color >> 16), (byte)(color >> 8), (byte)color, 255) * ((color >> 24) / 255f);
        }

        for (var y = 0; y < place.Height; y++)
        {
            var (above, below, down) = Neighbours(y, place.Height, _area.Height);
            for (var x = 0; x < place.Width; x++)
            {
                var (left, right, across) = Neighbours(x, place.Width, _area.Width);
                var color = Vector4.Lerp(
                    Vector4.Lerp(colors[indexes[(above * _stride) + left]], colors[indexes[(above * _stride) + right]], across),
                    Vector4.Lerp(colors[indexes[(below * _stride) + left]], colors[indexes[(below * _stride) + right]], across),
                    down);
                canvas.Blend(place.X + x, place.Y + y, color);
            }
        }
    }

    private static (int Before, int After, float Share) Neighbours(int index, int count, int sourceCount)
    {
        var at = Math.Clamp(((index + 0.5f) * sourceCount / count) - 0.5f, 0, sourceCount - 1);
        return ((int)at, Math.Min((int)at + 1, sourceCount - 1), at - (int)at);
    }
}
