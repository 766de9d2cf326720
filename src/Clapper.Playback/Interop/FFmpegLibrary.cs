using System.Runtime.InteropServices;
using FFmpeg.AutoGen;

namespace Clapper.Playback.Interop;

/// <summary>Finds the system's FFmpeg and points <see cref="Libav"/> at it, once for the process.</summary>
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

    private static readonly Lazy<Outcome> State = FinishBeforeExit(new(Load));

    /// <summary>Why FFmpeg cannot be used, or null if it can. The first call loads it.</summary>
    public static string? Problem => State.Value.Problem;

    /// <summary>Which column of <see cref="Offsets"/> describes the loaded release.</summary>
    public static int Column => State.Value.Column;

    public static string Version => Libav.av_version_info();

    /// <summary>The file that holds one of the loaded release's libraries, such as <c>avfilter</c>.</summary>
    public static string FileName(string library) => Releases[Column].FileName(library);

    /// <summary>Whether this is 7.x, whose filters agree on a colour space as they do on a pixel format.</summary>
    public static bool NegotiatesColors => Releases[Column].Filter >= 10;

    public static nint Export(string library, string function) => NativeLibrary.GetExport(NativeLibrary.Load(FileName(library)), function);

    public static bool Has(string library) => NativeLibrary.TryLoad(FileName(library), out _);

    /// <summary>Starts to load it on another thread. An exit waits for that thread.</summary>
    public static void Preload()
    {
        var state = State;
        BlockingWork.Start(() => _ = state.Value);
    }

    // Exiting runs the libraries' destructors. A constructor that runs meanwhile can fail, and GLib's then aborts.
    private static Lazy<Outcome> FinishBeforeExit(Lazy<Outcome> loading)
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => _ = loading.Value;
        return loading;
    }

    private static Outcome Load()
    {
        if (!Environment.Is64BitProcess)
        {
            return new(0, "playback needs a 64-bit process");
        }

        for (var column = Releases.Length - 1; column >= 0; column--)
        {
            var release = Releases[column];
            if (!NativeLibrary.TryLoad(release.FileName("avutil"), out var util) || !SharedObjects.TryLoad(release.FileName("avformat"), beside: util, "av_free"))
            {
                continue;
            }

            // 5.0 has 5.1's major versions, but not its channel layouts.
            if (!NativeLibrary.TryGetExport(util, "av_channel_layout_default", out _))
            {
                return new(0, $"FFmpeg 5.0 is not supported: install {Supported}");
            }

            NativeLibrary.SetDllImportResolver(typeof(Libav).Assembly, (name, _, _) => release.Resolve(name));
            Libav.av_log_set_level(ffmpeg.AV_LOG_QUIET);
            return new(column, null);
        }

        var other = Enumerable.Range(56, 15).FirstOrDefault(major => NativeLibrary.TryLoad(FileName("avformat", major), out _));
        return new(0, other == 0
            ? $"FFmpeg is not installed: install {Supported} (on Debian and Ubuntu, the package ffmpeg)"
            : $"the installed FFmpeg (libavformat {other}) is not supported: install {Supported}");
    }

    private static string FileName(string library, int major) =>
        OperatingSystem.IsWindows() ? $"{library}-{major}.dll"
        : OperatingSystem.IsMacOS() ? $"lib{library}.{major}.dylib"
        : $"lib{library}.so.{major}";

    private sealed record Outcome(int Column, string? Problem);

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

        /// <summary>Is asked at a function's first call, so a library that is never used is never loaded.</summary>
        /// <returns>Zero for a library that is no part of FFmpeg.</returns>
        public nint Resolve(string library) =>
            library is not (['a', 'v', ..] or ['s', 'w', ..]) ? 0
            : NativeLibrary.TryLoad(FileName(library), out var handle) ? handle
            : throw new PlaybackException($"a part of FFmpeg is not installed: install {FileName(library)}");
    }
}
