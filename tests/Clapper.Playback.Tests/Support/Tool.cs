using System.Diagnostics;

namespace Clapper.Playback.Tests.Support;

/// <summary>Runs other programs.</summary>
internal static class Tool
{
    /// <summary>How long anything may take before a test gives up on it. It is not a measure of speed.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static Process Start(string program, IEnumerable<string> arguments, Action<ProcessStartInfo>? adjust = null)
    {
        var info = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, RedirectStandardInput = true };
        adjust?.Invoke(info);
        return Process.Start(info)!;
    }

    /// <returns>False if the output ended first.</returns>
    public static async Task<bool> ReadLinesUntilAsync(this StreamReader output, string wanted)
    {
        while (await output.ReadLineAsync().WaitAsync(Patience) is { } line)
        {
            if (line == wanted)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Fails the test unless the program succeeds.</summary>
    public static async Task<(string Output, string Errors)> RunAsync(string program, IEnumerable<string> arguments, Action<ProcessStartInfo>? adjust = null)
    {
        using var process = Start(program, arguments, adjust);
        try
        {
            var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()).WaitAsync(Patience);
            await process.WaitForExitAsync();
            Assert.True(process.ExitCode == 0, $"{program} exited with {process.ExitCode}: {texts[1]}");
            return (texts[0], texts[1]);
        }
        finally
        {
            process.Kill();
        }
    }
}
