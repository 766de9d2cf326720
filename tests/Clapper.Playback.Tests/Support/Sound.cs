using System.Runtime.InteropServices;

namespace Clapper.Playback.Tests.Support;

/// <summary>Measures sound.</summary>
internal static class Sound
{
    public static float Peak(this IEnumerable<float> samples) => samples.Max(Math.Abs);

    public static float[] Channel(this float[] samples, int index, int channels) => [.. samples.Where((_, i) => i % channels == index)];

    /// <summary>Leaves out the silence at both ends.</summary>
    public static float[] Audible(this float[] samples) =>
        samples[Array.FindIndex(samples, sample => Math.Abs(sample) > 0.001)..(Array.FindLastIndex(samples, sample => Math.Abs(sample) > 0.001) + 1)];

    public static double Frequency(this float[] samples, int rate = Media.Rate) =>
        (double)samples.Zip(samples.Skip(1)).Count(pair => pair.First < 0 && pair.Second >= 0) * rate / samples.Length;

    public static float Distance(this IEnumerable<float> samples, IEnumerable<float> others) => samples.Zip(others, (a, b) => a - b).Peak();

    /// <summary>Builds of a lossy decoder differ in their last bits.</summary>
    public static void AssertSame(float[] expected, float[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(actual.Distance(expected), 0, 1e-5);
    }

    /// <summary>What the ffmpeg command makes of a file's sound.</summary>
    public static async Task<float[]> DecodeAsync(string path) =>
        MemoryMarshal.Cast<byte, float>(await File.ReadAllBytesAsync(await Media.MakeAsync("sound.raw", $"-i {path} -vn -f f32le"))).ToArray();
}
