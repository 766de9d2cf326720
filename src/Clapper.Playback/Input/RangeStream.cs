namespace Clapper.Playback.Input;

/// <summary>A byte range of a larger resource.</summary>
internal sealed class RangeStream : ReadOnlyStream
{
    private readonly PeekableStream _whole;
    private readonly long _start;
    private readonly long _end;
    private Action? _release;

    /// <param name="release">Called in place of disposing <paramref name="whole"/>, which can then serve the next range.</param>
    public RangeStream(PeekableStream whole, long start, long end, Action release)
    {
        (_whole, _start, _end, _release) = (whole, start, end, release);
        if (whole.CanSeek)
        {
            whole.Position = start;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        // A server that does not do ranges has to be read through.
        while (_whole.Position < _start)
        {
            if (_whole.Read(buffer[..(int)Math.Min(buffer.Length, _start - _whole.Position)]) == 0)
            {
                return 0;
            }
        }

        var count = (int)Math.Min(buffer.Length, _end - _whole.Position);
        return count > 0 ? _whole.Read(buffer[..count]) : 0;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _release?.Invoke();
            _release = null;
        }

        base.Dispose(disposing);
    }
}
