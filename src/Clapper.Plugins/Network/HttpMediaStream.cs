using System.Net;

namespace Clapper.Plugins;

/// <summary>
/// A URL as a stream that makes as few requests as it can, since some links work only once. A demuxer's look at the
/// end of a file is read through to when that is near; when it needs a second request the first stays open, to be
/// carried on with afterwards, or instead if the second is refused. It has one reader; any thread may dispose it.
/// </summary>
internal sealed class HttpMediaStream : ReadOnlyStream
{
    private const int ReadThroughBytes = 2 << 20;
    private const int MaxReconnects = 3;

    private readonly HttpTransport _transport;
    private readonly HttpCall _call;
    private readonly CancellationTokenSource _disposed = new();

    // The one in use first, then at most one other.
    private readonly List<HttpLeg> _legs = [];
    private long? _length;
    private bool _takesRanges;
    private long _position;

    private HttpMediaStream(HttpTransport transport, HttpCall call)
    {
        _transport = transport;
        _call = call;
    }

    /// <summary>Null when the server has not said.</summary>
    public long? DeclaredLength { get; private set; }

    /// <summary>What a radio server has said of its station, and of the titles that it weaves into the body.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> IcyHeaders { get; private set; } = [];

    public override bool CanSeek => _takesRanges && _length is not null;

    public override long Length => _length ?? throw new NotSupportedException();

    /// <exception cref="IOException">The server refused the new position. The old one still holds.</exception>
    public override long Position
    {
        get => _position;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value);
            if (value < Length)
            {
                Block(MoveToAsync(value));
            }

            _position = value;
        }
    }

    /// <exception cref="IOException">There is no reply, or it is an error. The message gives the cause and not the URL.</exception>
    public static async Task<OpenedResource> OpenAsync(
        HttpTransport transport, string url, IReadOnlyList<KeyValuePair<string, string>> headers, CancellationToken cancellation)
    {
        var stream = new HttpMediaStream(transport, new("GET", url, headers));
        var reply = await stream.ConnectAsync(0, cancellation).ConfigureAwait(false);
        var isWhole = reply.Content.Headers.ContentEncoding.All(encoding => encoding == "identity");
        stream.IcyHeaders = [.. reply.Headers.NonValidated.Where(header => header.Key.StartsWith("icy-", StringComparison.OrdinalIgnoreCase))
            .Select(header => KeyValuePair.Create(header.Key.ToLowerInvariant(), header.Value.ToString()))];
        stream.DeclaredLength = stream._length = !isWhole ? null : reply.Content.Headers.ContentRange is { } range ? range.Length : reply.Content.Headers.ContentLength;

        // A reply that fits in what is kept can be sought in whatever the server supports.
        stream._takesRanges = reply.StatusCode == HttpStatusCode.PartialContent || reply.Headers.AcceptRanges.Contains("bytes") || stream._length <= ReadThroughBytes;
        return new(reply.RequestMessage!.RequestUri!.AbsoluteUri, stream, reply.Content.Headers.ContentType?.MediaType);
    }

    public override int Read(Span<byte> buffer)
    {
        if (!HasBuffered())
        {
            Block(ReceiveAsync(CancellationToken.None));
        }

        return Take(buffer);
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await ReceiveAsync(cancellationToken).ConfigureAwait(false);
        return Take(buffer.Span);
    }

    protected override void Dispose(bool disposing)
    {
        _disposed.Cancel();
        lock (_legs)
        {
            _legs.ForEach(leg => leg.Dispose());
        }

        base.Dispose(disposing);
    }

    // The engine's demuxing thread is there to wait for I/O.
    private static void Block(Task task) => task.GetAwaiter().GetResult();

    private bool HasBuffered() => _position < _legs[0].End && _position >= _legs[0].Start;

    private int Take(Span<byte> buffer)
    {
        var count = HasBuffered() ? _legs[0].CopyTo(buffer, _position) : 0;
        _position += count;
        return count;
    }

    private async Task MoveToAsync(long position)
    {
        if (_legs.Find(leg => position >= leg.Start && position <= leg.End + ReadThroughBytes) is { } near)
        {
            Use(near);
        }
        else
        {
            await ConnectAsync(position, CancellationToken.None).ConfigureAwait(false);
        }
    }

    /// <summary>Returns with the byte at the position buffered, or at the end.</summary>
    private async Task ReceiveAsync(CancellationToken cancellation)
    {
        for (var reconnects = 0; !HasBuffered() && !(_position >= _length);)
        {
            try
            {
                if (!await WithinTimeAsync(_legs[0].ReceiveAsync, cancellation).ConfigureAwait(false))
                {
                    // Some servers answer an open range with a part of the rest, and wait to be asked for more.
                    _ = _length is null ? _length = _legs[0].End : throw new HttpIOException(HttpRequestError.ResponseEnded);
                }
            }
            catch (IOException error) when (error is HttpIOException or { InnerException: System.Net.Sockets.SocketException } && !_disposed.IsCancellationRequested)
            {
                if (!CanSeek || ++reconnects > MaxReconnects)
                {
                    throw new IOException("the connection was lost before the end", error);
                }

                var broken = _legs[0];
                await ConnectAsync(_position, cancellation).ConfigureAwait(false);
                Drop(broken);
            }
        }
    }

    private async Task<HttpResponseMessage> ConnectAsync(long from, CancellationToken cancellation)
    {
        var reply = await WithinTimeAsync(token => _transport.SendAsync(_call with { From = from }, token), cancellation).ConfigureAwait(false);
        var start = reply.StatusCode == HttpStatusCode.PartialContent ? reply.Content.Headers.ContentRange?.From ?? from : 0;
        if (!reply.IsSuccessStatusCode || start > from || from - start > ReadThroughBytes)
        {
            reply.Dispose();
            throw new IOException(reply.IsSuccessStatusCode ? "the server cannot seek"
                : from == 0 && reply.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable ? "it is empty"
                : $"the server answered HTTP {(int)reply.StatusCode} {reply.ReasonPhrase}".TrimEnd());
        }

        Use(new HttpLeg(reply, await HttpTransport.OpenBodyAsync(reply, cancellation).ConfigureAwait(false), start));
        return reply;
    }

    private void Use(HttpLeg leg)
    {
        lock (_legs)
        {
            _legs.Remove(leg);
            _legs.Insert(0, leg);
            if (_legs.Count > 2)
            {
                Drop(_legs[2]);
            }

            if (_disposed.IsCancellationRequested)
            {
                leg.Dispose();
            }
        }
    }

    private void Drop(HttpLeg leg)
    {
        lock (_legs)
        {
            _legs.Remove(leg);
            leg.Dispose();
        }
    }

    private async Task<T> WithinTimeAsync<T>(Func<CancellationToken, Task<T>> wait, CancellationToken cancellation)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _disposed.Token);
        ended.CancelAfter(_transport.Limits.NetworkTime);
        try
        {
            return await wait(ended.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is OperationCanceledException or ObjectDisposedException or InvalidDataException && !cancellation.IsCancellationRequested)
        {
            throw new IOException(
                _disposed.IsCancellationRequested ? "the stream was closed"
                : error is InvalidDataException ? "the server's compressed data is damaged"
                : $"timed out: the server sent nothing for {Sizes.Format(_transport.Limits.NetworkTime)}");
        }
    }
}
