using System.Diagnostics;

namespace Clapper.Plugins.Tests.Support;

/// <summary>The source tree, and the player that is published from it.</summary>
internal static class Checkout
{
    private static readonly Lazy<string> Published = new(() =>
    {
        using var process = Process.Start(new ProcessStartInfo(Path.Join(Root, "clapper"), "--version") { RedirectStandardOutput = true })!;
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return Path.Join(Root, "artifacts", "player");
    });

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>Whether the longest tests are to run at their full size.</summary>
    public static bool Thoroughly => Environment.GetEnvironmentVariable("CLAPPER_TEST_THOROUGHLY") is { Length: > 0 };

    public static string Samples => Path.Join(Root, "samples", "enhancers");

    /// <summary>Workers come from here too: compiled ahead of time, they start several times as fast.</summary>
    public static string PlayerFolder => Published.Value;

    public static string Fixture(string name) => Path.Join(Root, "tests", "Clapper.Plugins.Tests", "fixtures", name);

    private static string FindRoot(string folder) => File.Exists(Path.Join(folder, "Clapper.Plugins.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
