namespace Clapper.Plugins;

internal static class LimitedReader
{
    /// <summary>Reads to the end, and gives up as soon as there is too much.</summary>
    /// <param name="what">The data, as the subject of a sentence.</param>
    /// <param name="head">What has been read of it already.</param>
    /// <exception cref="IOException">It is past the limit, or cannot be read.</exception>
    public static async Task<byte[]> ReadAllAsync(Stream stream, long limit, string what, CancellationToken cancellation, ReadOnlyMemory<byte> head = default)
    {
        const int LargestPiece = 4 << 20;
        limit = Math.Min(limit, Array.MaxLength);

        // A file says how long it is, and needs no second copy unless it has grown meanwhile.
        if (stream is FileStream { CanSeek: true, Length: var length } && length <= limit && length > head.Length)
        {
            var whole = new byte[length];
            head.CopyTo(whole);
            head = whole.AsMemory(0, head.Length + await stream.ReadAtLeastAsync(whole.AsMemory(head.Length), whole.Length - head.Length, throwOnEndOfStream: false, cancellation).ConfigureAwait(false));
            if (head.Length == whole.Length && stream.Length == length)
            {
                return whole;
            }
        }

        // In pieces, so that an endless body is refused having cost its limit once, not the sum of ever larger copies.
        List<ReadOnlyMemory<byte>> pieces = [head];
        long total = head.Length;
        for (var size = 16 << 10; total <= limit && !(stream.CanSeek && stream.Length > limit); size = Math.Min(size * 4, LargestPiece))
        {
            var piece = new byte[size];
            var read = await stream.ReadAtLeastAsync(piece, size, throwOnEndOfStream: false, cancellation).ConfigureAwait(false);
            pieces.Add(piece.AsMemory(0, read));
            total += read;
            if (read < size && total <= limit)
            {
                var all = new MemoryStream((int)total);
                pieces.ForEach(part => all.Write(part.Span));
                return all.GetBuffer();
            }
        }

        throw new IOException($"{what} is past the limit of {Sizes.Format(limit)}");
    }
}
