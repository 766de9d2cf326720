using System.Threading.Channels;
using Clapper.Playback.Input;

namespace Clapper.Playback.Tests.Support;

/// <summary>An unseekable stream that gives what it has been poured, and waits for more until it is closed.</summary>
internal sealed class Faucet : ReadOnlyStream
{
    private readonly Channel<byte[]> _pieces = Channel.CreateUnbounded<byte[]>();
    private MemoryStream _piece = new();

    public void Pour(byte[] bytes) => _pieces.Writer.TryWrite(bytes);

    public void End() => _pieces.Writer.TryComplete();

    public override int Read(Span<byte> buffer)
    {
        while (_piece.Position == _piece.Length && _pieces.Reader.WaitToReadAsync().AsTask().Result && _pieces.Reader.TryRead(out var bytes))
        {
            _piece = new(bytes);
        }

        return _piece.Read(buffer);
    }

    protected override void Dispose(bool disposing)
    {
        End();
        base.Dispose(disposing);
    }
}
