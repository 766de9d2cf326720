namespace Clapper.Playback.Tests.Support;

/// <summary>One colour in many encodings. A wrong matrix or range moves it by ten steps or more.</summary>
public static class Colours
{
    public static (int R, int G, int B) Sample => (0x30, 0xD0, 0x50);

    public static TheoryData<string, string, string> Encodings => new()
    {
        { "yuv420p", "smpte170m", "tv" },
        { "yuv420p", "bt709", "tv" },
        { "yuv444p", "bt709", "pc" },
        { "yuv422p10le", "bt2020nc", "tv" },
        { "yuv420p10le", "bt2020nc", "pc" },
        { "yuv410p", "bt709", "tv" },
        { "bgr0", "bt709", "pc" },
    };

    public static Task<string> MakeAsync(string format, string matrix, string range) => Media.MakeAsync(
        "colour.mkv",
        $"-f lavfi -i color=0x30D050:s=322x242:d=0.04,format=rgb24 -vf scale=out_color_matrix={matrix.Replace("nc", "", StringComparison.Ordinal)}:out_range={range},format={format} "
        + $"-colorspace {matrix} -color_range {range} -c:v ffv1");

    public static bool IsNear((int R, int G, int B) expected, (int R, int G, int B) actual) =>
        Math.Abs(expected.R - actual.R) <= 3 && Math.Abs(expected.G - actual.G) <= 3 && Math.Abs(expected.B - actual.B) <= 3;

    public static void AssertNear((int R, int G, int B) expected, (int R, int G, int B) actual) =>
        Assert.True(IsNear(expected, actual), $"expected about {expected}, got {actual}");
}
