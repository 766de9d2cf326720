using System.ComponentModel;
using System.Diagnostics;

namespace Clapper.Plugins.Python;

/// <summary>Finds the system's Python. Its worker checks the version itself, which saves starting it twice.</summary>
internal static class CPython
{
    private const string Variable = "CLAPPER_PYTHON";
    private const string Remedy = $"Install Python 3.9 or later (the package python3), or set {Variable} to its path";

    /// <param name="reason">Why the enhancer needs it.</param>
    /// <exception cref="ScriptException">There is no Python.</exception>
    public static IReadOnlyList<string> WorkerCommand(EnhancerHostOptions options, string reason) => Find(options) is { } program
        ? [program, "-u", Path.Join(PythonFolders.Host, "_clapper_worker")]
        : throw new ScriptException($"it needs CPython, because {reason}; but {WhyMissing(options)}. {Remedy}");

    /// <summary>Whether it is there and recent enough, and its version or the remedy.</summary>
    public static async Task<(bool Ok, string Detail)> CheckAsync(EnhancerHostOptions options)
    {
        const string Need = "Only enhancers that IronPython cannot run need it";
        if (Find(options) is not { } program)
        {
            return (false, $"{WhyMissing(options)}. {Need}. {Remedy}");
        }

        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, ["--version"]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            var name = string.Concat(await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()).ConfigureAwait(false)).Trim();
            return Version.TryParse(string.Join('.', name.Split(' ', '.').Skip(1).Take(2)), out var version) && version >= new Version(3, 9)
                ? (true, $"{name} ({program})")
                : (false, $"{program} says that it is '{name}'. {Need}. {Remedy}");
        }
        catch (Win32Exception error)
        {
            return (false, $"{error.Message}. {Remedy}");
        }
    }

    private static string? Chosen(EnhancerHostOptions options) => options.Environment(Variable) is { Length: > 0 } chosen ? chosen : null;

    private static string WhyMissing(EnhancerHostOptions options) =>
        Chosen(options) is { } chosen ? $"{Variable} names '{chosen}', which was not found" : "there is no python3 on the PATH";

    private static string? Find(EnhancerHostOptions options)
    {
        var name = Chosen(options) ?? "python3";
        var folders = name.Contains('/') ? [""] : options.Environment("PATH")?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];
        return folders.Select(folder => Path.GetFullPath(Path.Combine(folder, name))).FirstOrDefault(File.Exists);
    }
}
