namespace Clapper.Playback.Tests.Support;

/// <summary>Writes Blu-ray subtitles, for which FFmpeg has no encoder.</summary>
internal static class Disc
{
    /// <summary>A white box of 40 by 10 at (100, 200), on a screen of 320 by 240.</summary>
    public static byte[] WhiteBox(double from, double to)
    {
        const byte Palette = 0x14, Picture = 0x15, Composition = 0x16, End = 0x80;

        // Each row is a run of 40 in colour 1, and then the end of the row.
        byte[] rows = [.. Enumerable.Repeat<byte[]>([0, 0x80 | 40, 1, 0, 0], 10).SelectMany(row => row)];
        byte[] screen = [.. Word(320), .. Word(240), 0x10];
        return
        [
            .. Segment(from, Composition, [.. screen, 0, 0, 0x80, 0, 0, 1, 0, 0, 0, 0, .. Word(100), .. Word(200)]),
            .. Segment(from, Palette, [0, 0, 1, 235, 128, 128, 255]),
            .. Segment(from, Picture, [0, 0, 0, 0xC0, 0, .. Word(rows.Length + 4), .. Word(40), .. Word(10), .. rows]),
            .. Segment(from, End, []),
            .. Segment(to, Composition, [.. screen, 0, 1, 0, 0, 0, 0]),
            .. Segment(to, End, []),
        ];
    }

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] Segment(double seconds, byte type, byte[] body) =>
        [.. "PG"u8, .. Word((int)(seconds * 90000) >> 16), .. Word((int)(seconds * 90000)), 0, 0, 0, 0, type, .. Word(body.Length), .. body];
}
