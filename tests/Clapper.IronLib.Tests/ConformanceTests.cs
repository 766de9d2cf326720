using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Clapper.Plugins.Python;

// The time zone and IRONPYTHONPATH belong to the whole process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Clapper.IronLib.Tests;

/// <summary>Runs each script in <c>cases</c> on both interpreters, and takes CPython's answers as the right ones.</summary>
public sealed class ConformanceTests
{
    /// <summary>Central European time, spelt out so that no zone database is needed.</summary>
    private const string Zone = "CET-1CEST,M3.5.0,M10.5.0/3";

    private static readonly string CasesFolder = Path.Combine(AppContext.BaseDirectory, "cases");

    // .NET keeps its own copy of the environment, which the C library does not see.
    public ConformanceTests()
    {
        Assert.Equal(0, setenv("TZ\0"u8.ToArray(), Encoding.ASCII.GetBytes(Zone + '\0'), overwrite: 1));
        tzset();
    }

    public static TheoryData<string> Cases => [.. Directory.GetFiles(CasesFolder, "*_case.py").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory, MemberData(nameof(Cases))]
    public async Task IronPython_gives_the_answers_of_CPython(string script)
    {
        var reference = AskCPythonAsync(script);
        var actual = (await ScriptThread.RunAsync(() => AskIronPython(script))).Split('\n');
        var expected = (await reference).TrimEnd('\n').Split('\n');

        Assert.Contains(expected, answer => answer.Contains(" -> ") && !answer.Contains(" -> 'raised"));
        var differences = expected.Zip(actual).Where(pair => pair.First != pair.Second).Take(10).ToList();
        Assert.True(differences.Count == 0, string.Concat(differences.Select(pair => $"\nCPython:    {pair.First}\nIronPython: {pair.Second}\n")));
        Assert.Equal(expected.Length, actual.Length);
    }

    private static string AskIronPython(string script)
    {
        using var folder = new TemporaryFolder();
        return IronEngine.Create([CasesFolder]).Execute<string>($"__import__('harness').run('{script}', '{folder.Path}')");
    }

    private static async Task<string> AskCPythonAsync(string script)
    {
        using var folder = new TemporaryFolder();
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("CLAPPER_PYTHON") ?? "python3",
            ["-B", "-X", "utf8", "-W", "ignore", "-c", "import sys, harness; print(harness.run(*sys.argv[1:]))", script, folder.Path])
        {
            Environment = { ["TZ"] = Zone, ["PYTHONPATH"] = CasesFolder },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var python = Process.Start(start)!;
        var streams = await Task.WhenAll(python.StandardOutput.ReadToEndAsync(), python.StandardError.ReadToEndAsync());
        await python.WaitForExitAsync();
        Assert.True(python.ExitCode == 0, streams[1]);
        return streams[0];
    }

    [DllImport("libc")]
    private static extern int setenv(byte[] name, byte[] value, int overwrite);

    [DllImport("libc")]
    private static extern void tzset();
}
