using Clapper.Playback.Interop;

namespace Clapper.Window.Rendering;

/// <summary>Works out the matrix that takes what the shader samples from Y, U and V textures to RGB.</summary>
internal static class YuvTransform
{
    /// <param name="rows">Gets three rows of four, for red, green and blue: the weights of Y, U and V, and a constant.</param>
    public static void Compute(ColorMatrix matrix, bool fullRange, int bits, Span<float> rows)
    {
        // The shares of red and blue in luma, from the three standards.
        var (red, blue) = matrix switch
        {
            ColorMatrix.Bt601 => (0.299, 0.114),
            ColorMatrix.Bt2020 => (0.2627, 0.0593),
            _ => (0.2126, 0.0722),
        };
        var green = 1 - red - blue;
        ReadOnlySpan<double> chromaWeights =
        [
            0, 2 * (1 - red),
            -2 * blue * (1 - blue) / green, -2 * red * (1 - red) / green,
            2 * (1 - blue), 0,
        ];

        // A texture gives a code divided by the largest number that its texels hold, whatever the video's depth.
        double largest = bits > 8 ? ushort.MaxValue : byte.MaxValue;
        double step = 1 << (bits - 8);
        double top = (1 << bits) - 1;
        var (black, lumaRange, chromaRange) = fullRange ? (0, top, top) : (16 * step, 219 * step, 224 * step);
        for (var row = 0; row < 3; row++)
        {
            var (u, v) = (chromaWeights[2 * row] / chromaRange, chromaWeights[(2 * row) + 1] / chromaRange);
            rows[4 * row] = (float)(largest / lumaRange);
            rows[(4 * row) + 1] = (float)(largest * u);
            rows[(4 * row) + 2] = (float)(largest * v);
            rows[(4 * row) + 3] = (float)((-black / lumaRange) - (128 * step * (u + v)));
        }
    }
}
