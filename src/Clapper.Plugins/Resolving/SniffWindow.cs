using System.Text;

namespace Clapper.Plugins;

/// <summary>The start of a resource, seen past its byte order mark, its UTF-16 and its leading blank lines.</summary>
internal sealed class SniffWindow
{
    private const int Size = 4096;
    private const int MaxRawSize = 64 << 10;

    private readonly byte[] _content;

    public SniffWindow(ReadOnlyMemory<byte> raw)
    {
        Raw = raw;
        var content = ContentOf(raw.Span);
        _content = content[..Math.Min(content.Length, Size)].ToArray();
        IsText = !_content.Contains((byte)0);
        Text = Encoding.UTF8.GetString(IsText ? _content : _content.AsSpan(0, _content.IndexOf((byte)0)));
    }

    /// <summary>All that was read to make the window.</summary>
    public ReadOnlyMemory<byte> Raw { get; }

    /// <summary>Up to the first NUL.</summary>
    public string Text { get; }

    public bool IsText { get; }

    /// <summary>HLS looks like M3U, but only the engine can play it.</summary>
    public bool IsHls => Text.StartsWith("#EXTM3U", StringComparison.Ordinal)
        && (Has("#EXT-X-TARGETDURATION") || Has("#EXT-X-STREAM-INF") || Has("#EXT-X-MEDIA") || Has("#EXT-X-I-FRAME"));

    public bool IsDash => Text.StartsWith('<') && Has("<MPD");

    public bool IsHtml => Text.StartsWith('<') && (Has("<!doctype html") || Has("<html"));

    /// <summary>A container's own signature outranks a name, and words that happen to be in its tags.</summary>
    public bool IsKnownMedia => IsDash || (!IsText && (Raw.Span is [0x1A, 0x45, 0xDF, 0xA3, ..] or [_, _, _, _, (byte)'f', (byte)'t', (byte)'y', (byte)'p', ..]
        or [0xFF, >= 0xE0 and < 0xFE, ..]
        || StartsWith("RIFF"u8) || StartsWith("ID3"u8) || StartsWith("OggS"u8) || StartsWith("fLaC"u8) || StartsWith("FLV"u8)));

    public static async Task<SniffWindow> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        var buffer = new byte[MaxRawSize];
        var length = 0;
        for (var read = -1; read != 0 && length < MaxRawSize && ContentOf(buffer.AsSpan(0, length)).Length < Size; length += read)
        {
            read = await stream.ReadAsync(buffer.AsMemory(length, Math.Min(Size, MaxRawSize - length)), cancellation).ConfigureAwait(false);
        }

        return new(buffer.AsMemory(0, length));
    }

    public bool StartsWith(ReadOnlySpan<byte> prefix) => Raw.Span.StartsWith(prefix) || _content.StartsWith(prefix);

    private static ReadOnlySpan<byte> ContentOf(ReadOnlySpan<byte> raw) => TextDetection.ToUtf8(raw).TrimStart(" \t\r\n"u8);

    private bool Has(string text) => Text.Contains(text, StringComparison.OrdinalIgnoreCase);
}
