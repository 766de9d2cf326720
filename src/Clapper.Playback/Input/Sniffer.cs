using System.Text;

namespace Clapper.Playback.Input;

internal enum ContentKind
{
    Other,
    Hls,
    Dash,
    ConcatScript,
}

/// <summary>Recognises manifests by their first bytes. FFmpeg 7 would also want a telling name, which many have not.</summary>
internal static class Sniffer
{
    private const int MaxManifestSize = 64 << 20;

    /// <param name="mediaType">Counts only for XML whose root lies beyond the bytes looked at.</param>
    public static ContentKind Identify(PeekableStream data, string? mediaType)
    {
        // Little is asked for at first, since a live stream may be slow to give more.
        var start = Start(data.Peek(32));
        if (start.StartsWith("#EXTM3U"u8))
        {
            return ContentKind.Hls;
        }

        if (start.StartsWith("ffconcat"u8))
        {
            return ContentKind.ConcatScript;
        }

        return start.StartsWith("<"u8) && (mediaType == MediaInput.DashType || data.Peek(4096).IndexOf("<MPD"u8) >= 0)
            ? ContentKind.Dash
            : ContentKind.Other;
    }

    /// <summary>Reads a manifest to its end, and closes it.</summary>
    public static string ReadText(Stream data) => Encoding.UTF8.GetString(Start(ReadAll(data, MaxManifestSize, "the manifest")));

    /// <summary>Reads a stream to its end, and closes it.</summary>
    /// <param name="what">Names the content in the refusal.</param>
    public static byte[] ReadAll(Stream data, int limit, string what)
    {
        using (data)
        {
            using var bytes = new MemoryStream();
            Span<byte> block = stackalloc byte[16 * 1024];
            for (int count; (count = data.Read(block)) > 0;)
            {
                bytes.Write(block[..count]);
                if (bytes.Length > limit)
                {
                    throw new PlaybackException($"{what} is larger than the limit of {limit >> 20} MiB");
                }
            }

            return bytes.ToArray();
        }
    }

    private static ReadOnlySpan<byte> Start(ReadOnlySpan<byte> bytes) =>
        (bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes).TrimStart(" \t\r\n"u8);
}
