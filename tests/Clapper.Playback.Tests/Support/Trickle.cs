using Clapper.Playback.Input;

namespace Clapper.Playback.Tests.Support;

/// <summary>An unseekable stream that, when its bytes run out, breaks with a message or else stalls until it is disposed.</summary>
internal sealed class Trickle(byte[] bytes, string? failure = null) : ReadOnlyStream
{
    private readonly MemoryStream _bytes = new(bytes);
    private readonly TaskCompletionSource _stalled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _disposed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Stalled => _stalled.Task.WaitAsync(Tool.Patience);

    public Task Disposed => _disposed.Task.WaitAsync(Tool.Patience);

    public override int Read(Span<byte> buffer)
    {
        if (_bytes.Read(buffer) is var count and > 0)
        {
            return count;
        }

        if (failure is null)
        {
            _stalled.TrySetResult();
            _disposed.Task.Wait();
        }

        throw new IOException(failure);
    }

    protected override void Dispose(bool disposing)
    {
        _disposed.TrySetResult();
        base.Dispose(disposing);
    }
}
