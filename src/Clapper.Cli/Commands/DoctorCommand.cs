using System.CommandLine;
using System.Runtime.InteropServices;
using Clapper.Playback;
using Clapper.Plugins;
using Clapper.Plugins.Python;
using Clapper.Window;

namespace Clapper.Cli;

internal sealed class DoctorCommand : Command
{
    private readonly Terminal _terminal;

    public DoctorCommand(Terminal terminal)
        : base("doctor", "Show library versions, devices and search paths, and what to install.")
    {
        _terminal = terminal;
        SetAction((_, _) => RunAsync());
    }

    private static string?[] Row(string name, bool ok, string detail) => [name, ok ? "ok" : "missing", detail];

    private static string VersionOf(string assembly) =>
        System.Reflection.AssemblyName.GetAssemblyName(Path.Join(AppContext.BaseDirectory, assembly + ".dll")).Version!.ToString(3);

    private async Task<int> RunAsync()
    {
        var options = ReferenceHost.Options(_terminal);
        await using var host = ReferenceHost.Open(options);
        var libraries = PlaybackDiagnostics.Check();
        var (hasWindow, window) = VideoWindow.Check();
        var (hasPython, python) = await CPython.CheckAsync(options).ConfigureAwait(false);
        _terminal.Table(
        [
            Row("Clapper.Plugins", true, $"{VersionOf("Clapper")} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}"),
            .. libraries.Select(library => Row(library.Name, library.Ok, library.Detail)),
            Row("Window", hasWindow, window),
            Row("JavaScript", true, $"Jint {VersionOf("Jint")}"),
            Row("IronPython", true, VersionOf("IronPython")),
            Row("CPython", hasPython, python),
            Row("C#", true, $"Roslyn {VersionOf("Microsoft.CodeAnalysis.CSharp")}"),
        ]);

        _terminal.Print("");
        _terminal.Print("Search paths, in order:");
        _terminal.Table([.. host.Discovery.Folders.Select(folder => new[] { $"  {folder}", Directory.Exists(folder) ? Count(folder) : "does not exist" })]);
        foreach (var file in host.Rejected)
        {
            _terminal.Print($"  {Names.Snake($"{file.Status}")}: {file.Reason}");
        }

        _terminal.Print("");
        _terminal.Table([["Settings", options.SettingsPath], ["Stored values", options.DataFolder], ["Caches", options.CacheFolder ?? "off"]]);

        // All else has a fallback, or is needed only by some enhancers.
        return libraries[0].Ok ? ExitCodes.Success : ExitCodes.Failed;

        string Count(string folder) => host.Proxies.Count(proxy => Links.IsInside(proxy.ManifestPath, folder)) is var count && count == 1 ? "1 enhancer" : $"{count} enhancers";
    }
}
