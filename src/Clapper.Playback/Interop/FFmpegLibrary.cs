using System.Runtime.InteropServices;
using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

/// <summary>Finds the system's FFmpeg and points FFmpeg.AutoGen's functions at it, once for the process.</summary>
internal static class FFmpegLibrary
{
    private const string Supported = "FFmpeg 5.1, 6.x or 7.x";

    // In the order of the columns in Offsets. libavformat and libavcodec share a major version.
    private static readonly Release[] Releases =
    [
        new(Codec: 59, Util: 57, Resample: 4, Scale: 6, Filter: 8),
        new(Codec: 60, Util: 58, Resample: 4, Scale: 7, Filter: 9),
        new(Codec: 61, Util: 59, Resample: 5, Scale: 8, Filter: 10),
    ];

    private static readonly Lazy<(int Column, string? Problem)> State = new(Load);

    /// <summary>Why FFmpeg cannot be used, or null if it can. The first call loads it.</summary>
    public static string? Problem => State.Value.Problem;

    /// <summary>Which column of <see cref="Offsets"/> describes the loaded release.</summary>
    public static int Column => State.Value.Column;

    public static string Version => ffmpeg.av_version_info();

    /// <summary>The file that holds one of the loaded release's libraries, such as <c>avfilter</c>.</summary>
    public static string FileName(string library) => Releases[Column].FileName(library);

    /// <summary>Whether this is 7.x, whose filters agree on a colour space as they do on a pixel format.</summary>
    public static bool NegotiatesColors => Releases[Column].Filter >= 10;

    public static nint Export(string library, string function) => NativeLibrary.GetExport(NativeLibrary.Load(FileName(library)), function);

    public static bool Has(string library) => NativeLibrary.TryLoad(FileName(library), out _);

    private static (int, string?) Load()
    {
        if (!Environment.Is64BitProcess)
        {
            return (0, "playback needs a 64-bit process");
        }

        for (var column = Releases.Length - 1; column >= 0; column--)
        {
            var release = Releases[column];
            if (!NativeLibrary.TryLoad(release.FileName("avformat"), out _))
            {
                continue;
            }

            // 5.0 has 5.1's major versions, but not its channel layouts.
            if (!NativeLibrary.TryGetExport(NativeLibrary.Load(release.FileName("avutil")), "av_channel_layout_default", out _))
            {
                return (0, $"FFmpeg 5.0 is not supported: install {Supported}");
            }

            DynamicallyLoadedBindings.FunctionResolver = new Resolver(release);
            ffmpeg.av_log_set_level(ffmpeg.AV_LOG_QUIET);
            return (column, null);
        }

        var other = Enumerable.Range(56, 15).FirstOrDefault(major => NativeLibrary.TryLoad(FileName("avformat", major), out _));
        return (0, other == 0
            ? $"FFmpeg is not installed: install {Supported} (on Debian and Ubuntu, the package ffmpeg)"
            : $"the installed FFmpeg (libavformat {other}) is not supported: install {Supported}");
    }

    private static string FileName(string library, int major) =>
        OperatingSystem.IsWindows() ? $"{library}-{major}.dll"
        : OperatingSystem.IsMacOS() ? $"lib{library}.{major}.dylib"
        : $"lib{library}.so.{major}";

    private sealed record Release(int Codec, int Util, int Resample, int Scale, int Filter)
    {
        public string FileName(string library) => FFmpegLibrary.FileName(library, library switch
        {
            "avutil" => Util,
            "swresample" => Resample,
            "swscale" => Scale,
            "avfilter" => Filter,
            _ => Codec,
        });
    }

    /// <summary>Is asked once for each function, at its first call, so a library that is never used is never loaded.</summary>
    private sealed class Resolver(Release release) : IFunctionResolver
    {
        public T GetFunctionDelegate<T>(string libraryName, string functionName, bool throwOnError = true)
        {
            var file = release.FileName(libraryName);
            return NativeLibrary.TryLoad(file, out var library)
                ? Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, functionName))
                : throw new PlaybackException($"a part of FFmpeg is not installed: install {file}");
        }
    }
}
