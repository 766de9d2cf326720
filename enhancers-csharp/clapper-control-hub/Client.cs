using System.Net.WebSockets;
using System.Text;
using System.Threading.Channels;

namespace Clapper.Stock;

/// <summary>One WebSocket. Events wait in a queue of its own, and if it falls too far behind it gets a new snapshot in their place.</summary>
internal sealed class Client(WebSocket socket, HubState state)
{
    private const int MaxWaiting = 2048;
    private const int MaxCommandBytes = 16 << 10;

    // Null stands for a snapshot, which is made when its turn comes and has all events until then in it.
    private readonly Channel<byte[]?> _waiting = Channel.CreateUnbounded<byte[]?>();
    private bool _stale;

    public void Send(byte[] frame)
    {
        if (_waiting.Reader.Count >= MaxWaiting)
        {
            SendSnapshot();
        }
        else if (!_stale)
        {
            _waiting.Writer.TryWrite(frame);
        }
    }

    public void SendSnapshot()
    {
        while (_waiting.Reader.TryRead(out _))
        {
        }

        _stale = _waiting.Writer.TryWrite(null);
    }

    /// <summary>Ends when either side closes it.</summary>
    public async Task RunAsync(Action<string> command)
    {
        SendSnapshot();
        _ = WriteAsync();
        try
        {
            var buffer = new byte[MaxCommandBytes];
            for (var length = 0; await socket.ReceiveAsync(buffer.AsMemory(length), default) is { MessageType: not WebSocketMessageType.Close } part;)
            {
                length += part.Count;
                if (part.EndOfMessage)
                {
                    command(part.MessageType == WebSocketMessageType.Text ? Encoding.UTF8.GetString(buffer, 0, length) : "");
                    length = 0;

                    // A client that never stops sending must leave the thread to the player's events too.
                    await Task.Yield();
                }
                else if (length == buffer.Length)
                {
                    break;
                }
            }

            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await socket.CloseOutputAsync(socket.State == WebSocketState.Open ? WebSocketCloseStatus.MessageTooBig : WebSocketCloseStatus.NormalClosure, null, patience.Token);
        }
        finally
        {
            _waiting.Writer.Complete();
        }
    }

    private async Task WriteAsync()
    {
        try
        {
            while (await _waiting.Reader.WaitToReadAsync())
            {
                if (_waiting.Reader.TryRead(out var frame))
                {
                    _stale &= frame is not null;
                    await socket.SendAsync(frame ?? HubState.Json([("event", "snapshot"), .. state.Snapshot()]), WebSocketMessageType.Text, endOfMessage: true, default);
                }
            }
        }
        catch (Exception error) when (error is WebSocketException or ObjectDisposedException or OperationCanceledException)
        {
            // The reading side finds the same, and ends the client.
        }
    }
}
