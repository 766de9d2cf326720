namespace Clapper.Plugins;

/// <summary>One reply of a media stream, with its latest bytes kept, so that a short step back needs no new request.</summary>
internal sealed class HttpLeg(HttpResponseMessage reply, Stream body, long start) : IDisposable
{
    private const int KeptBytes = 4 << 20;
    private const int ReadSize = 64 << 10;

    // A ring once it has grown to its full size, indexed by the distance from the start.
    private byte[] _kept = new byte[ReadSize];

    /// <summary>The position after the last byte received.</summary>
    public long End { get; private set; } = start;

    /// <summary>The position of the oldest byte kept.</summary>
    public long Start => Math.Max(Origin, End - _kept.Length);

    private long Origin { get; } = start;

    public int CopyTo(Span<byte> buffer, long position)
    {
        var offset = (int)((position - Origin) % _kept.Length);
        var count = (int)Math.Min(Math.Min(buffer.Length, End - position), _kept.Length - offset);
        _kept.AsSpan(offset, count).CopyTo(buffer);
        return count;
    }

    /// <returns>False at the end of the reply.</returns>
    public async Task<bool> ReceiveAsync(CancellationToken cancellation)
    {
        if (End - Origin == _kept.Length && _kept.Length < KeptBytes)
        {
            Array.Resize(ref _kept, _kept.Length * 8);
        }

        var offset = (int)((End - Origin) % _kept.Length);
        var count = await body.ReadAsync(_kept.AsMemory(offset, Math.Min(ReadSize, _kept.Length - offset)), cancellation).ConfigureAwait(false);
        End += count;
        return count > 0;
    }

    public void Dispose() => reply.Dispose();
}
