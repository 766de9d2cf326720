using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

/// <summary>Listens to FFmpeg's log for a moment. A callback gets every level from every thread, so none stays installed.</summary>
internal static unsafe class FFmpegLog
{
    private static readonly Lock Gate = new();

    [ThreadStatic]
    private static List<string>? t_errors;

    // A va_list travels as one pointer on every 64-bit system.
    private static delegate* unmanaged[Cdecl]<void*, int, byte*, void*, byte*, int, int*, int> s_format;

    /// <summary>Runs an action, and gives the first error that it made FFmpeg log on this thread.</summary>
    public static string? FirstError(Action action)
    {
        lock (Gate)
        {
            s_format = (delegate* unmanaged[Cdecl]<void*, int, byte*, void*, byte*, int, int*, int>)FFmpegLibrary.Export("avutil", "av_log_format_line2");
            var errors = t_errors = [];
            Install((nint)(delegate* unmanaged[Cdecl]<void*, int, byte*, void*, void>)&OnMessage);
            try
            {
                action();
            }
            finally
            {
                Install(FFmpegLibrary.Export("avutil", "av_log_default_callback"));
                t_errors = null;
            }

            return errors.Find(error => error.Length > 0);
        }
    }

    private static void Install(nint callback) => Libav.av_log_set_callback(callback);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void OnMessage(void* source, int level, byte* format, void* arguments)
    {
        const int Size = 512;
        if (t_errors is { } errors && level <= ffmpeg.AV_LOG_ERROR)
        {
            var line = stackalloc byte[Size];
            var withPrefix = 0;
            s_format(source, level, format, arguments, line, Size, &withPrefix);
            errors.Add(Marshal.PtrToStringUTF8((nint)line)!.Trim().TrimEnd('.'));
        }
    }
}
