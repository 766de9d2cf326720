using Clapper.Playback.Interop;

namespace Clapper.Playback;

internal sealed record LibraryStatus(string Name, bool Ok, string Detail);

/// <summary>Loads the native libraries as playback would, and tells what it found.</summary>
internal static class PlaybackDiagnostics
{
    private static readonly string[] FFmpegParts = ["avformat", "avcodec", "avutil", "swresample", "swscale", "avfilter"];

    public static IReadOnlyList<LibraryStatus> Check() => [CheckFFmpeg(), CheckOpenAl()];

    private static LibraryStatus CheckFFmpeg()
    {
        const string Name = "FFmpeg";
        if (FFmpegLibrary.Problem is { } problem)
        {
            return new(Name, false, problem);
        }

        var missing = Array.FindAll(FFmpegParts, part => !FFmpegLibrary.Has(part));
        return missing.Length == 0
            ? new(Name, true, $"{FFmpegLibrary.Version} ({Files(FFmpegParts)})")
            : new(Name, false, $"{FFmpegLibrary.Version} is incomplete: install {Files(missing)}");

        static string Files(string[] parts) => string.Join(", ", parts.Select(FFmpegLibrary.FileName));
    }

    private static LibraryStatus CheckOpenAl()
    {
        const string Name = "OpenAL";
        try
        {
            using var sink = new OpenAlSink(OpenAlLibrary.Instance);
            return new(Name, true, $"{sink.Version}; devices: {string.Join(", ", OpenAlLibrary.Instance.ListDevices())}");
        }
        catch (PlaybackException problem)
        {
            return new(Name, false, problem.Message);
        }
    }
}
