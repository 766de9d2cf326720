using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FFmpeg.AutoGen;
using static Clapper.Playback.Interop.Offsets;
using Context = Clapper.Playback.Interop.Offsets.AVFormatContext;

namespace Clapper.Playback.Interop;

/// <summary>Serves a <see cref="Container"/>'s requests for bytes, on the thread that uses the container.</summary>
internal interface IContainerIo
{
    /// <summary>Set from any thread, to make FFmpeg give up what it is waiting for.</summary>
    bool Aborted { get; }

    /// <summary>Opens something that the media refers to. Null leaves it to FFmpeg's own protocols.</summary>
    OpenedResource? Open(string url, IReadOnlyDictionary<string, string> options);

    /// <summary>Tells how an open, a read or a seek went, since exceptions cannot pass through FFmpeg. Null is success.</summary>
    void Report(Exception? failure);
}

/// <summary>An <c>AVFormatContext</c> open for reading. One thread uses it at a time.</summary>
internal sealed unsafe class Container : IDisposable
{
    private const double Microsecond = 1e-6;
    private const int MaxReadErrors = 100;

    private readonly IContainerIo _io;
    private readonly delegate* unmanaged[Cdecl]<void*, void**, byte*, int, void**, int> _defaultOpen;
    private FFmpeg.AutoGen.AVFormatContext* _context = Av.Allocated(Libav.avformat_alloc_context());
    private GCHandle<Container> _self;
    private void* _input;
    private long _callStart;

    public Container(IContainerIo io)
    {
        _io = io;
        _self = new(this);
        var self = GCHandle<Container>.ToIntPtr(_self);
        _defaultOpen = (delegate* unmanaged[Cdecl]<void*, void**, byte*, int, void**, int>)Pointer(_context, Context.IoOpen);
        Field<nint>(_context, Context.Opaque) = self;
        Field<nint>(_context, Context.IoOpen) = (nint)(delegate* unmanaged[Cdecl]<void*, void**, byte*, int, void**, int>)&OnOpen;
        Field<nint>(_context, Context.IoClose2) = (nint)(delegate* unmanaged[Cdecl]<void*, void*, int>)&OnClose;
        Field<nint>(_context, Context.InterruptCallback) = (nint)(delegate* unmanaged[Cdecl]<nint, int>)&OnInterrupt;
        Field<nint>(_context, Context.InterruptCallback + sizeof(nint)) = self;
    }

    /// <summary>How long opening, or reading one packet, may take; null for no limit. It ends only FFmpeg's own waits.</summary>
    public TimeSpan? Patience { get; init; }

    /// <summary>Whether the last call was cut short by <see cref="Patience"/>.</summary>
    public bool TimedOut { get; private set; }

    public string FormatName => Text(Format, Offsets.AVInputFormat.Name)!;

    public string FormatDescription => Text(Format, Offsets.AVInputFormat.LongName) ?? FormatName;

    /// <summary>Whether the format lets its timestamps start afresh midway, as broadcasts and chained Ogg do.</summary>
    public bool MayJump => (FormatFlags & ffmpeg.AVFMT_TS_DISCONT) != 0;

    public bool HasTimestamps => (FormatFlags & ffmpeg.AVFMT_NOTIMESTAMPS) == 0;

    /// <summary>Null for a format that does its own networking, such as RTSP.</summary>
    public bool? HasSeekableBytes => Pointer(_context, Context.Pb) is var bytes && bytes is null
        ? null
        : Field<int>(bytes, Offsets.AVIOContext.Seekable) != 0;

    public TimeSpan? StartTime => Av.Time(Field<long>(_context, Context.StartTime), Microsecond);

    public TimeSpan? Duration => Av.Time(Field<long>(_context, Context.Duration), Microsecond) is { Ticks: > 0 } duration ? duration : null;

    /// <summary>Of all streams together; 0 if unknown.</summary>
    public long BitRate => Math.Max(0, Field<long>(_context, Context.BitRate));

    public List<KeyValuePair<string, string>> Metadata => Av.Entries(Pointer(_context, Context.Metadata));

    private void* Format => Pointer(_context, Context.Iformat);

    private int FormatFlags => Field<int>(Format, Offsets.AVInputFormat.Flags);

    /// <summary>Reads the header and probes the streams.</summary>
    /// <param name="data">The bytes at <paramref name="url"/>, which the container closes; null to have FFmpeg open it.</param>
    /// <param name="format">A demuxer's name; null to detect it.</param>
    /// <param name="headers">Header lines for the HTTP requests that a demuxer makes by itself, which then pass no proxy.</param>
    /// <returns>Null, or why it failed.</returns>
    public OpenFailure? Open(string url, Stream? data, string? format, string? headers, IReadOnlyDictionary<string, string> options)
    {
        BeginCall();
        if (data is not null)
        {
            _input = StreamIo.Create(data, url, headers, _io);
            Field<nint>(_context, Context.Pb) = (nint)_input;
        }

        var demuxer = format is null ? null : Libav.av_find_input_format(format);
        if (format is not null && demuxer is null)
        {
            return new($"this build of FFmpeg cannot read {format.ToUpperInvariant()}", Unrecognised: false);
        }

        AVDictionary* dictionary = null;
        foreach (var (key, value) in options)
        {
            Libav.av_dict_set(&dictionary, key, value, 0);
        }

        // On failure FFmpeg frees the context and sets the pointer to null.
        var context = _context;
        var result = Libav.avformat_open_input(&context, url, demuxer, &dictionary);
        _context = context;
        Libav.av_dict_free(&dictionary);
        if (result < 0)
        {
            return new(
                result == Av.ProtocolNotFound ? "FFmpeg does not know this kind of address" : Av.Describe(result),
                result == Av.InvalidData || result == Av.EndOfFile || result == Av.Invalid);
        }

        // A failure here leaves some streams unknown, and the others can still be played.
        BeginCall();
        _ = Libav.avformat_find_stream_info(_context, null);
        return null;
    }

    public List<ContainerStream> GetStreams()
    {
        List<ContainerStream> streams = [];
        for (var i = 0; i < Field<int>(_context, Context.NbStreams); i++)
        {
            streams.Add(new(i, ((void**)Pointer(_context, Context.Streams))[i]));
        }

        return streams;
    }

    public List<(TimeSpan? Start, TimeSpan? End, List<KeyValuePair<string, string>> Metadata)> GetChapters()
    {
        List<(TimeSpan?, TimeSpan?, List<KeyValuePair<string, string>>)> chapters = [];
        for (var i = 0; i < Field<int>(_context, Context.NbChapters); i++)
        {
            var chapter = ((void**)Pointer(_context, Context.Chapters))[i];
            var timeBase = Av.Ratio(chapter, Offsets.AVChapter.TimeBase);
            chapters.Add((
                Av.Time(Field<long>(chapter, Offsets.AVChapter.Start), timeBase),
                Av.Time(Field<long>(chapter, Offsets.AVChapter.End), timeBase),
                Av.Entries(Pointer(chapter, Offsets.AVChapter.Metadata))));
        }

        return chapters;
    }

    /// <summary>Reads the next packet into an empty one, passing over damage.</summary>
    /// <param name="problem">At the end, FFmpeg's reason if that was neither the end of the data nor damage in it.</param>
    public bool Read(Packet packet, out string? problem)
    {
        int result;
        var errors = 0;
        BeginCall();
        do
        {
            result = Libav.av_read_frame(_context, packet.Handle);
        }
        while ((result == Av.InvalidData || result == Av.TryAgain) && ++errors < MaxReadErrors && !_io.Aborted);

        // Where we supply the bytes, we know of real I/O errors; demuxers give the same codes for a truncated file.
        problem = result < 0 && result != Av.EndOfFile && errors == 0 && _input is null ? Av.Describe(result) : null;
        return result >= 0;
    }

    /// <summary>Moves to a key frame at or before a time if the demuxer can, and otherwise to somewhere near.</summary>
    public bool Seek(ContainerStream stream, TimeSpan time)
    {
        BeginCall();
        var timestamp = (long)Math.Floor(time.TotalSeconds / stream.TimeBase);
        return Libav.av_seek_frame(_context, stream.Index, timestamp, ffmpeg.AVSEEK_FLAG_BACKWARD) >= 0
            || Libav.av_seek_frame(_context, stream.Index, timestamp, 0) >= 0;
    }

    public void Dispose()
    {
        var context = _context;
        _context = null;
        Libav.avformat_close_input(&context);
        if (_input is not null)
        {
            StreamIo.Close(_input);
            _input = null;
        }

        _self.Dispose();
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int OnInterrupt(nint handle)
    {
        var self = GCHandle<Container>.FromIntPtr(handle).Target;
        self.TimedOut = self.Patience is { } patience && Stopwatch.GetElapsedTime(self._callStart) > patience;
        return self._io.Aborted || self.TimedOut ? 1 : 0;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int OnOpen(void* context, void** opened, byte* url, int flags, void** options)
    {
        // A demuxer may copy this callback to a context of its own and leave out the pointer that leads back to us.
        if (Field<nint>(context, Context.Opaque) is not (var handle and not 0))
        {
            return Av.NotPermitted;
        }

        var self = GCHandle<Container>.FromIntPtr(handle).Target;
        try
        {
            var settings = options is null ? [] : Av.Entries(*options).ToDictionary();
            if (self._io.Open(Marshal.PtrToStringUTF8((nint)url)!, settings) is not { } resource)
            {
                return self._defaultOpen(context, opened, url, flags, options);
            }

            *opened = StreamIo.Create(resource.Data, resource.Uri, null, self._io);
            return 0;
        }
        catch (Exception failure)
        {
            self._io.Report(failure);
            return self._io.Aborted ? Av.Exit : Av.IoError;
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int OnClose(void* context, void* opened)
    {
        if (!StreamIo.Owns(opened))
        {
            return Libav.avio_close((FFmpeg.AutoGen.AVIOContext*)opened);
        }

        StreamIo.Close(opened);
        return 0;
    }

    private void BeginCall() => (_callStart, TimedOut) = (Patience is null ? 0 : Stopwatch.GetTimestamp(), false);
}

/// <param name="Unrecognised">Whether FFmpeg got the bytes and could make nothing of them.</param>
internal sealed record OpenFailure(string Reason, bool Unrecognised);
