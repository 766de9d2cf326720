using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Input;

/// <summary>
/// Opens the media and everything that it refers to, and keeps track of what is open so that another thread can end
/// it all. Only <see cref="Abort"/> may be called from that other thread, and <see cref="OpenPart"/> from the relay's.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The token source has no timer, and Abort may use it at any time.")]
internal sealed class Resources : IContainerIo
{
    private const int MaxParked = 4;

    private readonly MediaInput _input;
    private readonly Reporter _reporter;
    private readonly CancellationTokenSource _abort = new();
    private readonly PeekableStream? _given;

    // Guarded by itself.
    private readonly HashSet<PeekableStream> _open = [];

    // Responses left at the end of a byte range. The next range usually starts there, and then needs no request.
    // Guarded by itself.
    private readonly List<(string Url, PeekableStream Data)> _parked = [];

    public Resources(MediaInput input, Reporter reporter)
    {
        (_input, _reporter) = (input, reporter);
        Policy = new(input.NetworkOnly);
        _given = input.Data is null ? null : Track(input.Data);
    }

    public NetworkPolicy Policy { get; }

    /// <summary>Set when the media is HLS, whose playlists are edited on their way to FFmpeg.</summary>
    public HlsPlaylists? Playlists { get; set; }

    /// <summary>Set when the media is DASH. FFmpeg opens its addresses by itself, and <see cref="Abort"/> disposes it.</summary>
    public Relay? Relay { get; set; }

    /// <summary>If set, is told how long each request and each read from the network took.</summary>
    public BandwidthMeter? Meter { get; set; }

    public bool Aborted => _abort.IsCancellationRequested;

    /// <summary>The likeliest cause when opening fails, since one failure brings on others.</summary>
    public PlaybackException? FirstError { get; private set; }

    /// <summary>The newest failure, unless something has been read since.</summary>
    public PlaybackException? LastError { get; private set; }

    /// <returns>The address that FFmpeg is to know the media by, and its bytes unless FFmpeg is to fetch them.</returns>
    public (string Url, PeekableStream? Data) OpenMedia()
    {
        if (_given is not null || _input.LocalPath is not null)
        {
            // FFmpeg takes what follows "file:" as it stands, so no name can be mistaken for a protocol.
            return (_input.LocalPath is { } path ? "file:" + Path.GetFullPath(path) : _input.Uri, _given ?? OpenFile(_input.LocalPath!));
        }

        Policy.Check(_input.Uri);
        return NetworkPolicy.IsHttp(_input.Uri) ? Fetch(_input.Uri) : (_input.Uri, null);
    }

    public OpenedResource? Open(string url, IReadOnlyDictionary<string, string> options)
    {
        if (Relay?.Serves(url) == true)
        {
            return null;
        }

        Policy.Check(url);
        var wrapped = NetworkPolicy.Unwrap(url);
        var address = wrapped ?? url;
        if (NetworkPolicy.IsHttp(address))
        {
            // FFmpeg 5.1 asks for a key with the byte range of the segment that needs it.
            var ranged = options.ContainsKey("end_offset") && Playlists?.IsKey(address) != true;
            var resource = ranged ? OpenRange(address, Number("offset"), Number("end_offset")) : OpenWhole(address, Fetch);
            return wrapped is null ? resource : resource with { Data = new DecryptingStream(resource.Data, Bytes("key"), Bytes("iv")) };
        }

        if (url.StartsWith("file:", StringComparison.Ordinal))
        {
            // A playlist may hold either a path or a URI.
            var path = url["file:".Length..];
            return OpenWhole(url, _ => (url, OpenFile(File.Exists(path) ? path : Uri.UnescapeDataString(path))));
        }

        return NetworkPolicy.SchemeOf(address) == "data" && !address.Contains(',', StringComparison.Ordinal)
            ? throw new PlaybackException("the manifest has no address of its own, so it must give full addresses")
            : null;

        long Number(string name) => long.Parse(options[name], CultureInfo.InvariantCulture);

        byte[] Bytes(string name) => Convert.FromHexString(options[name]);
    }

    /// <summary>Opens a URL for the relay. A failure need not be the media's: the DASH demuxer finds the end by asking for too much.</summary>
    public Stream OpenPart(string url, long start, long? end)
    {
        PeekableStream? data = null;
        try
        {
            if (end is not null)
            {
                return OpenRange(url, start, end.Value).Data;
            }

            data = Fetch(url).Data;
            if (start > 0)
            {
                data.Position = start;
            }

            return data;
        }
        catch (Exception failure)
        {
            data?.Dispose();
            FirstError ??= PlaybackException.From(failure);
            throw;
        }
    }

    public void Report(Exception? failure)
    {
        if (failure is not null)
        {
            LastError = PlaybackException.From(failure);
            FirstError ??= LastError;
        }
        else if (LastError is not null)
        {
            _reporter.Warn($"a part of the media was skipped: {LastError.Message}");
            LastError = null;
        }
    }

    public void ForgetErrors() => FirstError = LastError = null;

    public void Abort()
    {
        _abort.Cancel();
        Relay?.Dispose();
        PeekableStream[] open;
        lock (_open)
        {
            open = [.. _open];
        }

        foreach (var stream in open)
        {
            stream.Dispose();
        }
    }

    private OpenedResource OpenWhole(string url, Func<string, (string Url, PeekableStream Data)> open)
    {
        if (Playlists?.Recall(url) is not var (location, text))
        {
            (location, var data) = open(url);
            try
            {
                if (Playlists is null || Sniffer.Identify(data, null) != ContentKind.Hls)
                {
                    return new(location, data, null);
                }
            }
            catch
            {
                data.Dispose();
                throw;
            }

            text = Sniffer.ReadText(data);
            Playlists.Remember(url, location, text);
        }

        return new(location, new MemoryStream(Encoding.UTF8.GetBytes(Playlists.Prepare(text, location))), null);
    }

    private OpenedResource OpenRange(string url, long start, long end)
    {
        var whole = Unpark() ?? Fetch(url).Data;
        return new(url, new RangeStream(whole, start, end, Park), null);

        PeekableStream? Unpark()
        {
            lock (_parked)
            {
                var found = _parked.Find(parked => parked.Url == url && (parked.Data.CanSeek || parked.Data.Position <= start));
                return _parked.Remove(found) ? found.Data : null;
            }
        }

        void Park()
        {
            // One that stopped short may be broken.
            if (whole.Position != end)
            {
                whole.Dispose();
                return;
            }

            lock (_parked)
            {
                _parked.Add((url, whole));
                if (_parked.Count > MaxParked)
                {
                    _parked[0].Data.Dispose();
                    _parked.RemoveAt(0);
                }
            }
        }
    }

    private (string Url, PeekableStream Data) Fetch(string url)
    {
        var start = Meter?.Now ?? 0;
        var response = _input.OpenHttp(url, _abort.Token);
        Meter?.Record(start, 0, askedServer: true);
        var data = Track(response.Data);
        data.Meter = Meter;
        return (response.Uri, data);
    }

    private PeekableStream OpenFile(string path)
    {
        try
        {
            // FFmpeg has its own buffer, and a file that is still being written or is then deleted should play.
            return Track(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0));
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new PlaybackException(path == _input.LocalPath ? "no such file" : $"its part {Path.GetFileName(path)} is missing", failure);
        }
        catch (UnauthorizedAccessException failure)
        {
            throw new PlaybackException(Directory.Exists(path) ? "this is a folder" : "permission denied", failure);
        }
    }

    private PeekableStream Track(Stream stream)
    {
        var tracked = new PeekableStream(stream, closed =>
        {
            lock (_open)
            {
                _open.Remove(closed);
            }
        });
        lock (_open)
        {
            _open.Add(tracked);
        }

        // Abort may have made its round just before.
        if (Aborted)
        {
            tracked.Dispose();
        }

        return tracked;
    }
}
