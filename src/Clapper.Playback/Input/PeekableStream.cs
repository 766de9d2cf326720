namespace Clapper.Playback.Input;

/// <summary>Lets the first bytes of a stream be looked at without seeking back, which over HTTP would cost a request.</summary>
/// <param name="closed">Called with this stream when it is disposed, on whichever thread that happens.</param>
internal sealed class PeekableStream(Stream inner, Action<PeekableStream> closed) : ReadOnlyStream
{
    private byte[] _head = [];
    private long _position;
    private long _innerPosition;
    private long? _end;
    private int _disposed;

    public override bool CanSeek => inner.CanSeek;

    public override long Length => _end ?? inner.Length;

    /// <summary>Known even if the stream cannot seek.</summary>
    public override long Position => _position;

    /// <summary>If set, is told how long each read took.</summary>
    public BandwidthMeter? Meter { get; set; }

    /// <summary>Hides what follows a position.</summary>
    public void CutAt(long end) => _end = end;

    /// <summary>Gives the stream's start: at least <paramref name="count"/> bytes, if it has them. Only before any read.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_head.Length < count)
        {
            var more = new byte[count - _head.Length];
            var start = Meter?.Now ?? 0;
            var read = inner.ReadAtLeast(more, more.Length, throwOnEndOfStream: false);
            Meter?.Record(start, read);
            _head = [.. _head, .. more.AsSpan(0, read)];
            _innerPosition = _head.Length;
        }

        return _head;
    }

    public override int Read(Span<byte> buffer)
    {
        if (_end is { } end)
        {
            if (_position >= end)
            {
                return 0;
            }

            buffer = buffer[..(int)Math.Min(buffer.Length, end - _position)];
        }

        int count;
        if (_position < _head.Length)
        {
            count = Math.Min(buffer.Length, _head.Length - (int)_position);
            _head.AsSpan((int)_position, count).CopyTo(buffer);
        }
        else
        {
            var start = Meter?.Now ?? 0;
            if (_innerPosition != _position)
            {
                _innerPosition = inner.Seek(_position, SeekOrigin.Begin);
            }

            count = inner.Read(buffer);
            _innerPosition += count;
            Meter?.Record(start, count);
        }

        _position += count;
        return count;
    }

    /// <summary>Only notes the position. The stream underneath moves when something is read there.</summary>
    public override long Seek(long offset, SeekOrigin origin)
    {
        var position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => _position, _ => Length };
        ArgumentOutOfRangeException.ThrowIfNegative(position, nameof(offset));
        return _position = CanSeek ? position : throw new NotSupportedException();
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            closed(this);
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
