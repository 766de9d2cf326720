namespace Clapper.Plugins;

/// <summary>
/// Downloads media to a file while it is played from that file. A thread of its own fetches whatever the reader needs
/// next, and then the rest. The file has its name only once every byte is in it. It has one reader; any thread may dispose it.
/// </summary>
internal sealed class DownloadStream : ReadOnlyStream
{
    private const int BlockBytes = 16 << 10;

    private readonly Stream _source;
    private readonly string _path;
    private readonly FileStream _file;
    private readonly Action<string> _completed;
    private readonly Action<Exception> _failed;

    // A monitor, which also guards the fields that follow.
    private readonly System.Collections.BitArray _present;
    private long _position;
    private bool _stopped;
    private bool _disposed;
    private IOException? _networkFailure;

    /// <param name="source">At its start. It is this stream's once the constructor has returned.</param>
    /// <param name="completed">Gets the path, before the reader gets the last of the data.</param>
    /// <param name="failed">Hears that the file cannot be written. Playing goes on from the network, if that can seek.</param>
    public DownloadStream(Stream source, long length, string path, Action<string> completed, Action<Exception> failed)
    {
        (_source, Length, _path, _completed, _failed) = (source, length, path, completed, failed);
        _file = new(Partial, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 0, PreallocationSize = length });
        _present = new((int)((length + BlockBytes - 1) / BlockBytes));
        new Thread(Run) { Name = "download", IsBackground = true }.UnsafeStart();
    }

    public override bool CanSeek => true;

    public override long Length { get; }

    public override long Position
    {
        get => _position;
        set => _position = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    private string Partial => _path + ".part";

    /// <summary>A name that is free, with the extension of the URL's if that looks like one. The folder is made.</summary>
    public static string NewPath(string folder, string url)
    {
        var extension = Path.GetExtension(UriText.Parse(url).Path) is ['.', .. { Length: <= 5 } letters] && letters.All(char.IsAsciiLetterOrDigit) ? "." + letters : "";
        return Path.Join(Directory.CreateDirectory(folder).FullName, Path.GetRandomFileName().Replace(".", "") + extension);
    }

    public override int Read(Span<byte> buffer)
    {
        var block = (int)Math.Min(_position / BlockBytes, _present.Length);
        bool present;
        lock (_present)
        {
            while (!(present = _position >= Length || _present[block]) && !_stopped && !_disposed)
            {
                Monitor.Wait(_present);
            }
        }

        if (_disposed || (!present && (_networkFailure is not null || !_source.CanSeek)))
        {
            throw new IOException(_disposed ? "the stream was closed" : _networkFailure?.Message ?? "the download could not be written, and the server cannot seek");
        }

        if (!present)
        {
            _source.Position = _position;
        }

        buffer = buffer[..(int)Math.Clamp(Math.Min(Length, (block + 1L) * BlockBytes) - _position, 0, buffer.Length)];
        var count = present ? RandomAccess.Read(_file.SafeFileHandle, buffer, _position) : _source.Read(buffer);
        _position += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        lock (_present)
        {
            _disposed = true;
            _file.Dispose();
            CacheFile.Attempt(() => File.Delete(Partial));
            Monitor.PulseAll(_present);
        }

        _source.Dispose();
        base.Dispose(disposing);
    }

    private void Run()
    {
        try
        {
            var buffer = new byte[BlockBytes];
            for (int block = 0, left = _present.Length; left > 0 && Fetch(block, buffer) is { } data; block = NextMissing(block))
            {
                RandomAccess.Write(_file.SafeFileHandle, data.Span, (long)block * BlockBytes);
                if (--left == 0)
                {
                    _file.Flush(flushToDisk: true);
                    File.Move(Partial, _path);
                    _completed(_path);
                }

                lock (_present)
                {
                    _present[block] = true;
                    Monitor.PulseAll(_present);
                }
            }
        }
        catch (Exception error) when (AtomicFile.IsFileError(error) || error is ObjectDisposedException)
        {
            (_disposed ? null : _failed)?.Invoke(error);
        }

        lock (_present)
        {
            _stopped = true;
            Monitor.PulseAll(_present);
        }
    }

    /// <returns>Null when the network has failed.</returns>
    private ReadOnlyMemory<byte>? Fetch(int block, byte[] buffer)
    {
        var data = buffer.AsMemory(0, (int)Math.Min(BlockBytes, Length - ((long)block * BlockBytes)));
        try
        {
            if (_source.CanSeek)
            {
                _source.Position = (long)block * BlockBytes;
            }

            _source.ReadExactly(data.Span);
            return data;
        }
        catch (IOException error)
        {
            _networkFailure = error;
            return null;
        }
    }

    /// <summary>Where the reader is waiting, or else on from the last block, and round to the start.</summary>
    private int NextMissing(int last)
    {
        lock (_present)
        {
            var wanted = (int)Math.Min(_position / BlockBytes, _present.Length - 1);
            var from = _source.CanSeek && !_present[wanted] ? wanted : last;
            return Enumerable.Range(from, _present.Length).Select(block => block % _present.Length).FirstOrDefault(block => !_present[block]);
        }
    }
}
