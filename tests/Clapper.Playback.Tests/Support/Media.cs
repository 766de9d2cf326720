using System.Collections.Concurrent;

namespace Clapper.Playback.Tests.Support;

/// <summary>Makes media with the ffmpeg command, once for each recipe, in a folder that goes when the tests end.</summary>
internal static class Media
{
    public const int Rate = 48000;
    public const int FramesPerSecond = 25;

    private static readonly string Root = Directory.CreateTempSubdirectory("clapper-playback-").FullName;
    private static readonly ConcurrentDictionary<(string, string), Lazy<Task<string>>> Made = new();

    static Media() => AppDomain.CurrentDomain.ProcessExit += (_, _) => Directory.Delete(Root, recursive: true);

    /// <summary>A 440 Hz tone at a tenth of full scale. Its first sample is its peak, so a lost beginning shows.</summary>
    public static string Tone(double seconds, int rate = Rate) => FormattableString.Invariant($"-f lavfi -i aevalsrc=0.1*cos(2*PI*440*t):s={rate}:d={seconds}");

    /// <summary>A rising tone, no part of which is like another.</summary>
    public static string Sweep(double seconds) => FormattableString.Invariant($"-f lavfi -i aevalsrc=0.5*sin(2*PI*(200+100*t)*t):s={Rate}:d={seconds}");

    /// <summary>Grey frames that get lighter by two steps each, from which <see cref="Screen"/> reads their numbers.</summary>
    public static string Counter(double seconds) =>
        FormattableString.Invariant($"-f lavfi -i color=s=64x48:r={FramesPerSecond}:d={seconds},geq=lum=20+2*N:cb=128:cr=128");

    /// <summary>Four seconds of <see cref="Counter"/> and <see cref="Sweep"/>, with a key frame every second.</summary>
    public static Task<string> FilmAsync(string name, string options = "-c:v libx264 -qp 4 -c:a aac") =>
        MakeAsync(name, $"{Counter(4)} {Sweep(4)} -g 25 -sc_threshold 0 {options}");

    public static string NewPath(string name) => Path.Combine(Directory.CreateDirectory(Path.Combine(Root, Path.GetRandomFileName())).FullName, name);

    /// <param name="arguments">Parted by spaces; a tilde is a space within one. Each recipe runs in a folder of its own.</param>
    public static Task<string> MakeAsync(string name, string arguments) => Made.GetOrAdd((name, arguments), _ => new(async () =>
    {
        var path = NewPath(name);
        string[] words = ["-v", "error", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Replace('~', ' ')), name];
        await Tool.RunAsync("ffmpeg", words, info => info.WorkingDirectory = Path.GetDirectoryName(path));
        return path;
    })).Value;

    public static string Write(string name, byte[] content)
    {
        var path = NewPath(name);
        File.WriteAllBytes(path, content);
        return path;
    }

    /// <summary>The files one after the other, as a broadcast that changes midway is.</summary>
    public static string Join(string name, params string[] paths) => Write(name, [.. paths.SelectMany(File.ReadAllBytes)]);

    public static MediaInput Local(string path) => new()
    {
        Uri = new Uri(path).AbsoluteUri,
        LocalPath = path,
        OpenHttp = (_, _) => throw new IOException("this test has no server"),
    };

    public static MediaInput InMemory(Stream data) => Local("/") with { Uri = "data:,", LocalPath = null, Data = data };
}
