using System.Globalization;

namespace Clapper.Playback.Input;

/// <summary>A radio station's bytes without the titles that SHOUTcast and Icecast weave in at a fixed interval.</summary>
/// <param name="retune">Connects again when the connection has broken.</param>
internal sealed class IcyStream(Stream inner, long interval, TextDecoder text, Func<CancellationToken, Stream>? retune) : ReadOnlyStream
{
    // A block's first byte counts its length in these.
    private const int BlockUnit = 16;
    private const int MaxWaiting = 64;
    private const long Never = long.MaxValue / 2;

    private readonly Queue<(long Position, Tags Tags)> _waiting = new();
    private readonly CancellationTokenSource _closed = new();
    private volatile Stream _inner = inner;
    private long _position;
    private long _tunedAt;
    private long _blockAt;

    /// <summary>Null unless it is a live station, or the headers announce titles.</summary>
    public static IcyStream? Wrap(MediaInput input, TextDecoder text)
    {
        var hasTitles = int.TryParse(Header(input, "icy-metaint"), CultureInfo.InvariantCulture, out var interval) && interval > 0;
        return input.Data is { } data && (hasTitles || input.Retune is not null) ? new(data, hasTitles ? interval : Never, text, input.Retune) : null;
    }

    /// <summary>What the headers say of the station, whose name is also the title until a song's comes.</summary>
    public static Tags ReadStation(MediaInput input) => input.IcyHeaders.Count == 0 ? Tags.Empty : Collect(
        (TagNames.Title, Header(input, "icy-name")),
        ("organization", Header(input, "icy-name")),
        (TagNames.Genre, Header(input, "icy-genre")),
        (TagNames.Description, Header(input, "icy-description")),
        ("location", Header(input, "icy-url")));

    /// <summary>The newest tags that came before a byte and have not been taken yet. A negative position takes all.</summary>
    public Tags? TakeTags(long position)
    {
        Tags? tags = null;
        while (_waiting.TryPeek(out var next) && (next.Position <= position || position < 0))
        {
            tags = _waiting.Dequeue().Tags;
        }

        return tags;
    }

    public override int Read(Span<byte> buffer)
    {
        while (true)
        {
            try
            {
                return ReadSound(buffer);
            }
            catch (IOException) when (retune is not null && _position > _tunedAt && !_closed.IsCancellationRequested)
            {
                // The decoder finds the next frame by itself. A connection that gives nothing is not tried again.
                _inner.Dispose();
                _tunedAt = _blockAt = _position;
                _inner = retune(_closed.Token);
                if (_closed.IsCancellationRequested)
                {
                    _inner.Dispose();
                }
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _closed.Cancel();
            _inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private static string? Header(MediaInput input, string name) =>
        input.IcyHeaders.FirstOrDefault(header => header.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    private static Tags Collect(params (string Name, string? Text)[] pairs) =>
        pairs.Where(pair => !string.IsNullOrWhiteSpace(pair.Text)).Aggregate(Tags.Empty, (tags, pair) => tags.Add(pair.Name, pair.Text!.Trim()));

    /// <summary>Nothing is escaped, so a value such as <c>Guns N' Roses</c> ends only at a quote with a semicolon, or at the last quote.</summary>
    private static string? Field(string block, string name)
    {
        if (block.Split($"{name}='", 2) is not [_, var rest])
        {
            return null;
        }

        var end = rest.IndexOf("';Stream", StringComparison.Ordinal) is var next and >= 0 ? next
            : rest.IndexOf("';", StringComparison.Ordinal) is var first and >= 0 ? first
            : rest.LastIndexOf('\'');
        return end < 0 ? rest : rest[..end];
    }

    private int ReadSound(Span<byte> buffer)
    {
        if (_position == _blockAt + interval)
        {
            ReadBlock();
            _blockAt = _position;
        }

        var count = _inner.Read(buffer[..(int)Math.Min(buffer.Length, _blockAt + interval - _position)]);
        _position += count;
        return count;
    }

    private void ReadBlock()
    {
        Span<byte> block = stackalloc byte[byte.MaxValue * BlockUnit];
        if (_inner.Read(block[..1]) == 0 || block[0] == 0)
        {
            return;
        }

        block = block[..(block[0] * BlockUnit)];
        var fields = text.Decode(block[.._inner.ReadAtLeast(block, block.Length, throwOnEndOfStream: false)].TrimEnd((byte)0));
        if (Collect((TagNames.Title, Field(fields, "StreamTitle")), ("homepage", Field(fields, "StreamUrl"))) is { IsEmpty: false } tags)
        {
            _waiting.Enqueue((_position, tags));
            if (_waiting.Count > MaxWaiting)
            {
                _waiting.Dequeue();
            }
        }
    }
}
