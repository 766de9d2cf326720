using System.Collections.Concurrent;

namespace Clapper.Plugins;

/// <summary>Requests and notices in both directions between the player and a worker. Both ends use this class.</summary>
/// <param name="send">Writes one frame. It is called from many threads, and keeps their frames apart and in order.</param>
internal sealed class Connection(Action<List<ReadOnlyMemory<byte>>> send, IReferences references)
{
    private readonly ConcurrentDictionary<long, TaskCompletionSource<object?>> _asked = [];
    private readonly ConcurrentDictionary<long, CancellationTokenSource> _serving = [];
    private long _lastId;

    /// <summary>Serves a request or a notice. It runs on the reading thread, so it must not wait for a reply there.</summary>
    public delegate Task<object?> Handler(string method, List<object?> arguments, CancellationToken cancellation);

    public void Notify(string method, params object?[] arguments) => Send(["request", 0L, method, arguments.ToList()]);

    /// <summary>Cancelling tells the other end, and the task still ends with its answer. With a dead peer it never ends.</summary>
    /// <param name="inPlace">Whether the caller goes on on the reading thread, where it must not block.</param>
    /// <exception cref="ApiException">The host refused a worker's call.</exception>
    /// <exception cref="ScriptException">The worker's script failed.</exception>
    public async Task<object?> RequestAsync(string method, List<object?> arguments, bool inPlace, CancellationToken cancellation)
    {
        var (id, reply) = Ask(method, arguments, inPlace);
        using (cancellation.Register(() => Notify("cancel", id)))
        {
            return await reply.ConfigureAwait(false);
        }
    }

    /// <summary>Blocks for the answer, with no thread but the reading one involved.</summary>
    public object? Request(string method, params object?[] arguments) => Ask(method, [.. arguments], inPlace: false).Reply.GetAwaiter().GetResult();

    /// <summary>Reads on the calling thread until the other end closes.</summary>
    /// <exception cref="InvalidDataException">The other end broke the protocol.</exception>
    public void Listen(Stream input, long maxFrameBytes, Handler handler)
    {
        try
        {
            while (true)
            {
                Dispatch(Frames.Read(input, maxFrameBytes, references), handler);
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // The peer has gone. Why is for the owner to find out.
        }
    }

    public static Dictionary<string, object?> DescribeError(Exception error) => error is ScriptException script
        ? script.ToPlain()
        : new() { ["kind"] = Names.Snake(ApiException.From(error).Kind.ToString()), ["message"] = ApiException.From(error).Message };

    private static Exception ReadError(Dictionary<string, object?> error) =>
        Enum.TryParse<ApiErrorKind>(error.GetValueOrDefault("kind") as string, ignoreCase: true, out var kind)
            ? new ApiException(kind, $"{error.GetValueOrDefault("message")}")
            : ScriptException.FromPlain(error);

    private (long Id, Task<object?> Reply) Ask(string method, List<object?> arguments, bool inPlace)
    {
        var id = Interlocked.Increment(ref _lastId);
        var reply = _asked[id] = new(inPlace ? TaskCreationOptions.None : TaskCreationOptions.RunContinuationsAsynchronously);
        Send(["request", id, method, arguments]);
        return (id, reply.Task);
    }

    private void Dispatch(object? message, Handler handler)
    {
        switch (message as List<object?>)
        {
            case ["request", 0L, "cancel", List<object?> and [long id]]:
                _ = _serving.GetValueOrDefault(id)?.CancelAsync();
                break;
            case ["request", long id, string method, List<object?> arguments]:
                _ = ServeAsync(id, method, arguments, handler);
                break;
            case ["result", long id, var value] when _asked.TryRemove(id, out var reply):
                reply.SetResult(value);
                break;
            case ["error", long id, Dictionary<string, object?> error] when _asked.TryRemove(id, out var reply):
                reply.SetException(ReadError(error));
                break;
            default:
                throw new InvalidDataException("a message is neither a request nor the answer to one");
        }
    }

    private async Task ServeAsync(long id, string method, List<object?> arguments, Handler handler)
    {
        var cancellation = _serving[id] = new();
        try
        {
            var result = await handler(method, arguments, cancellation.Token).ConfigureAwait(false);
            Answer("result", result);
        }
        catch (Exception error)
        {
            Answer("error", DescribeError(error));
        }
        finally
        {
            _serving.TryRemove(id, out _);
        }

        void Answer(string kind, object? value)
        {
            if (id != 0)
            {
                Send([kind, id, value]);
            }
        }
    }

    private void Send(List<object?> message)
    {
        send(Frames.Encode(message, references));

        // A reference in the message must not be finalised, and so dropped, before the message has gone.
        GC.KeepAlive(message);
    }
}
