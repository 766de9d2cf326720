using System.Security.Cryptography;
using System.Text;

namespace Clapper.Stock;

/// <summary>What identifies media.</summary>
/// <param name="Hash">Upstream's key: of three blocks of a local file, or else of the URI.</param>
/// <param name="Size">Zero unless a file was read.</param>
/// <param name="Sample">Bytes from the file's middle, which retagging moves and does not change.</param>
internal sealed record MediaKey(string Hash, string Place, long Size, byte[] Sample)
{
    private const int BlockSize = 4096;
    private const int MinSize = 5120;
    private const int SampleSize = 256;

    // Tags that grow at one end and shrink at the other move the middle by more than the size changes.
    private const int SearchSlack = 64 << 10;
    private const int MaxSearch = 16 << 20;

    private string? Path { get; init; }

    public static MediaKey Of(MediaItem item)
    {
        var uri = item.RedirectUri ?? item.Uri;
        var path = uri.StartsWith('/') ? uri : uri.StartsWith("file:///", StringComparison.Ordinal) ? Uri.UnescapeDataString(uri["file://".Length..].Split('#', '?')[0]) : null;

        // The tracks of a cue sheet share a file.
        var span = item.SpanStart is { Ticks: > 0 } || item.SpanEnd is not null ? $"#{item.SpanStart?.Ticks}-{item.SpanEnd?.Ticks}" : "";
        var size = Try(() => path is null ? 0 : (File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path)).Length);
        byte[]?[] blocks = size < MinSize ? [null] : [Read(path!, 0, BlockSize), Read(path!, size * 10 / 100, BlockSize), Read(path!, size * 20 / 100, BlockSize)];
        return blocks.All(block => block?.Length == BlockSize)
            ? new(Digest([.. blocks.SelectMany(block => block!), .. Encoding.UTF8.GetBytes(span)]), uri + span, size, Read(path!, size / 2, SampleSize) ?? []) { Path = path }
            : new(Digest(Encoding.UTF8.GetBytes(uri + span)), uri + span, 0, []);
    }

    /// <summary>Whether this file is one that was seen at the same place, with other tags.</summary>
    public bool IsRetagged(long oldSize, byte[] oldSample)
    {
        // Silence is in many files.
        var reach = (int)Math.Min(Math.Abs(Size - oldSize) + SearchSlack, MaxSearch);
        return Path is not null && oldSample.Distinct().Count() > 16 && Read(Path, Math.Max(0, (oldSize / 2) - reach), (2 * reach) + SampleSize).AsSpan().IndexOf(oldSample) >= 0;
    }

    private static string Digest(byte[] data) => Convert.ToHexStringLower(SHA256.HashData(data));

    private static byte[]? Read(string path, long offset, int count) => Try(() =>
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        var bytes = new byte[count];
        return bytes[..RandomAccess.Read(file, bytes, offset)];
    });

    private static T? Try<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return default;
        }
    }
}
