namespace Clapper.Playback;

/// <summary>Pixels to lay over a picture, placed from its top left corner.</summary>
/// <param name="Pixels">Red, green, blue and alpha, premultiplied; the top row first, with no gaps between rows.</param>
public sealed record Overlay(int X, int Y, int Width, int Height, ReadOnlyMemory<byte> Pixels);
