namespace Clapper.Plugins;

/// <summary>A connection on which a reply that starts with <c>ICY</c>, as old radio servers' do, reads as HTTP/1.0.</summary>
internal sealed class ShoutcastFilter(Stream connection) : Stream
{
    private ReadOnlyMemory<byte>? _start;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (_start is null)
        {
            var first = new byte["ICY"u8.Length];
            var read = await connection.ReadAtLeastAsync(first, first.Length, throwOnEndOfStream: false, cancellationToken).ConfigureAwait(false);
            _start = first.AsSpan().SequenceEqual("ICY"u8) ? "HTTP/1.0"u8.ToArray() : first.AsMemory(0, read);
        }

        if (_start is not { IsEmpty: false } start)
        {
            return await connection.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        }

        var count = Math.Min(start.Length, buffer.Length);
        start[..count].CopyTo(buffer);
        _start = start[count..];
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) => connection.WriteAsync(buffer, cancellationToken);

    public override Task FlushAsync(CancellationToken cancellationToken) => connection.FlushAsync(cancellationToken);

    // The host's client only ever reads and writes asynchronously.
    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush() => connection.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        connection.Dispose();
        base.Dispose(disposing);
    }
}
