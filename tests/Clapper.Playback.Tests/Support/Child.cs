using System.Globalization;
using Clapper.Window;

namespace Clapper.Playback.Tests.Support;

/// <summary>Plays in a process of its own, for what a process has only one of: OpenAL's settings, stderr, loaded libraries.</summary>
internal static class Child
{
    /// <param name="openAlSettings">The content of OpenAL Soft's configuration file.</param>
    /// <param name="arguments">A gain and then files, which are played without gaps, or nothing for the diagnostics.</param>
    /// <returns>The warnings and then the libraries that were loaded, and what went to stderr.</returns>
    public static Task<(string Output, string Errors)> RunAsync(string openAlSettings, params string[] arguments) =>
        Tool.RunAsync("dotnet", [typeof(Child).Assembly.Location, .. arguments], info =>
        {
            info.Environment["ALSOFT_CONF"] = Media.Write("alsoft.conf", System.Text.Encoding.UTF8.GetBytes(openAlSettings));

            // ALSA complains loudly of a device that does not exist, on any machine.
            info.Environment["ALSA_CONFIG_PATH"] = "/dev/null";
            info.Environment.Remove("DISPLAY");
            info.Environment.Remove("WAYLAND_DISPLAY");
        });

    private static async Task Main(string[] arguments)
    {
        if (arguments is not [var gain, .. var files])
        {
            Console.WriteLine(string.Join('\n', PlaybackDiagnostics.Check()));
            return;
        }

        var warnings = new Warnings();
        using (var audio = AudioSinks.Auto(warnings))
        using (var window = new VideoWindow(warnings))
        using (var rig = new Rig(untimed: false, audio, window))
        {
            rig.Engine.Gain = double.Parse(gain, CultureInfo.InvariantCulture);
            await rig.PlayGaplessAsync([.. files.Select(file => (Media.Local(file), new OpenOptions()))]);
        }

        var maps = await File.ReadAllTextAsync("/proc/self/maps");
        string[] optional = ["libopenal", "libavfilter", "libswscale", "libSDL3", "libass", "TagLibSharp"];
        Console.WriteLine(string.Join('\n', [.. warnings.Lines, $"loaded: {string.Join(' ', optional.Where(name => maps.Contains($"/{name}.", StringComparison.Ordinal)))}"]));
    }
}
