using System.Drawing;
using System.Numerics;

namespace Clapper.Playback.Subtitling;

/// <summary>An <see cref="Overlay"/> in the making. Coordinates are those of what it will lie over.</summary>
internal sealed class OverlayCanvas(Rectangle area)
{
    private readonly byte[] _pixels = new byte[area.Width * area.Height * 4];

    /// <summary>The smallest canvas that holds all the areas; null if they are empty.</summary>
    public static OverlayCanvas? Around(IEnumerable<Rectangle> areas) =>
        areas.Where(area => area is { Width: > 0, Height: > 0 }).ToList() is { Count: > 0 } all ? new(all.Aggregate(Rectangle.Union)) : null;

    /// <param name="color">Red, green, blue and alpha from 0 to 255, premultiplied.</param>
    public void Blend(int x, int y, Vector4 color)
    {
        var pixel = _pixels.AsSpan((((y - area.Y) * area.Width) + x - area.X) * 4, 4);
        var mixed = color + (new Vector4(pixel[0], pixel[1], pixel[2], pixel[3]) * (1 - (color.W / 255))) + new Vector4(0.49f);
        (pixel[0], pixel[1], pixel[2], pixel[3]) = ((byte)mixed.X, (byte)mixed.Y, (byte)mixed.Z, (byte)mixed.W);
    }

    public Overlay ToOverlay() => new(area.X, area.Y, area.Width, area.Height, _pixels);
}
