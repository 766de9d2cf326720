using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FFmpeg.AutoGen;
using static Clapper.Playback.Interop.Offsets;

namespace Clapper.Playback.Interop;

/// <summary>Makes an <c>AVIOContext</c> that reads a <see cref="Stream"/>.</summary>
/// <remarks>
/// The HLS and DASH demuxers ask a context for the options of FFmpeg's own HTTP protocol: <c>location</c>, to resolve
/// relative addresses after a redirect, and <c>headers</c> and <c>http_proxy</c>, to repeat in further requests. These
/// contexts answer them, which is the only way to reach the requests of DASH demuxers that do not call <c>io_open</c>.
/// </remarks>
internal sealed unsafe class StreamIo
{
    private const int BufferSize = 64 * 1024;

    // Larger than AVClass in any release; the rest stays zero.
    private const int ClassSize = 256;

    private static readonly void* ContextClass = CreateContextClass();
    private static readonly void* StateClass = CreateStateClass();

    private readonly Stream _stream;
    private readonly IContainerIo _io;

    // Kept until a seek succeeds: FFmpeg reads again after an error, and a broken stream might then claim to have ended.
    private Exception? _readFailure;

    private StreamIo(Stream stream, IContainerIo io) => (_stream, _io) = (stream, io);

    /// <summary>The context owns <paramref name="stream"/> from now on.</summary>
    public static void* Create(Stream stream, string location, string? headers, IContainerIo io)
    {
        var state = (State*)NativeMemory.Alloc((nuint)sizeof(State));
        *state = new State
        {
            Class = StateClass,
            Location = Marshal.StringToCoTaskMemUTF8(location),
            Headers = Marshal.StringToCoTaskMemUTF8(headers ?? ""),

            // Anything but an http URL overrides the environment's proxy with none.
            Proxy = Marshal.StringToCoTaskMemUTF8(headers is null ? "" : "none"),
            Owner = new(new StreamIo(stream, io)),
        };
        var read = (nint)(delegate* unmanaged[Cdecl]<State*, byte*, int, int>)&OnRead;
        var seek = (nint)(delegate* unmanaged[Cdecl]<State*, long, int, long>)&OnSeek;
        var context = Av.Allocated(Libav.avio_alloc_context(
            Av.Allocated((byte*)Libav.av_malloc(BufferSize)),
            BufferSize,
            0,
            state,
            read,
            default,
            stream.CanSeek ? seek : 0));
        Field<nint>(context, Offsets.AVIOContext.AvClass) = (nint)ContextClass;
        return context;
    }

    public static bool Owns(void* context) => Pointer(context, Offsets.AVIOContext.AvClass) == ContextClass;

    public static void Close(void* context)
    {
        var state = (State*)Pointer(context, Offsets.AVIOContext.Opaque);
        var self = state->Owner.Target;
        state->Owner.Dispose();
        Marshal.FreeCoTaskMem(state->Location);
        Marshal.FreeCoTaskMem(state->Headers);
        Marshal.FreeCoTaskMem(state->Proxy);
        NativeMemory.Free(state);

        // FFmpeg may have replaced the buffer that it was given.
        Libav.av_free(Pointer(context, Offsets.AVIOContext.Buffer));
        Libav.avio_context_free((FFmpeg.AutoGen.AVIOContext**)&context);
        try
        {
            self._stream.Dispose();
        }
        catch (Exception failure)
        {
            self._io.Report(failure);
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int OnRead(State* state, byte* buffer, int size)
    {
        var self = state->Owner.Target;
        if (self._io.Aborted)
        {
            return Av.Exit;
        }

        try
        {
            if (self._readFailure is null)
            {
                var count = self._stream.Read(new Span<byte>(buffer, size));
                if (count == 0)
                {
                    return Av.EndOfFile;
                }

                self._io.Report(null);
                return count;
            }
        }
        catch (Exception failure)
        {
            self._readFailure = failure;
        }

        self._io.Report(self._readFailure);
        return Av.IoError;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static long OnSeek(State* state, long offset, int whence)
    {
        var self = state->Owner.Target;
        try
        {
            if ((whence & ffmpeg.AVSEEK_SIZE) != 0)
            {
                return self._stream.Length;
            }

            var position = self._stream.Seek(offset, (SeekOrigin)(whence & ~ffmpeg.AVSEEK_FORCE));
            self._readFailure = null;
            return position;
        }
        catch (Exception failure) when (failure is NotSupportedException or ArgumentException)
        {
            // An unknown length, or an offset from a damaged index: the demuxer copes, and the stream is still sound.
            return Av.IoError;
        }
        catch (Exception failure)
        {
            self._io.Report(failure);
            return Av.IoError;
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void* OnNextChild(void* context, void* previous) => previous is null ? Pointer(context, Offsets.AVIOContext.Opaque) : null;

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static nint OnItemName(void** instance) => Field<nint>(*instance, Offsets.AVClass.ClassName);

    private static void* CreateContextClass()
    {
        var type = CreateClass("Stream");
        Field<nint>(type, Offsets.AVClass.ChildNext) = (nint)(delegate* unmanaged[Cdecl]<void*, void*, void*>)&OnNextChild;
        return type;
    }

    private static void* CreateStateClass()
    {
        State state;
        (string Name, long Offset)[] fields =
            [("location", (byte*)&state.Location - (byte*)&state), ("headers", (byte*)&state.Headers - (byte*)&state), ("http_proxy", (byte*)&state.Proxy - (byte*)&state)];

        // An empty entry ends the list.
        var options = (byte*)NativeMemory.AllocZeroed((nuint)fields.Length + 1, SizeOfAVOption);
        for (var i = 0; i < fields.Length; i++)
        {
            var option = options + (i * SizeOfAVOption);
            Field<nint>(option, Offsets.AVOption.Name) = Marshal.StringToCoTaskMemUTF8(fields[i].Name);
            Field<int>(option, Offsets.AVOption.Offset) = (int)fields[i].Offset;
            Field<int>(option, Offsets.AVOption.Type) = StringOption;
        }

        var type = CreateClass("StreamState");
        Field<nint>(type, Offsets.AVClass.Option) = (nint)options;
        return type;
    }

    private static void* CreateClass(string name)
    {
        var type = NativeMemory.AllocZeroed(ClassSize);
        Field<nint>(type, Offsets.AVClass.ClassName) = Marshal.StringToCoTaskMemUTF8(name);
        Field<nint>(type, Offsets.AVClass.ItemName) = (nint)(delegate* unmanaged[Cdecl]<void**, nint>)&OnItemName;
        return type;
    }

    /// <summary>What a context's <c>opaque</c> points at. FFmpeg finds options on anything that starts with a class.</summary>
    private struct State
    {
        public void* Class;
        public nint Location;
        public nint Headers;
        public nint Proxy;
        public GCHandle<StreamIo> Owner;
    }
}
