using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Clapper.Plugins.Tests.Support;

/// <summary>One run of the published player, as a user of a <see cref="Home"/> starts it.</summary>
internal sealed class Command : IDisposable
{
    public static readonly string[] Quietly = ["--audio-out", "null", "--video-out", "null"];

    private readonly Process _process;
    private readonly Task _reading;

    public Command(Home home, params string[] arguments)
    {
        _process = Tool.Start(Path.Join(Checkout.PlayerFolder, "dotnet-clapper"), arguments, info =>
        {
            foreach (var name in info.Environment.Keys.Where(name => name.StartsWith("XDG_", StringComparison.Ordinal) || name.EndsWith("DISPLAY", StringComparison.Ordinal)).ToList())
            {
                info.Environment.Remove(name);
            }

            info.WorkingDirectory = home.Root;
            info.Environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Join(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
            home.Variables.ToList().ForEach(variable => info.Environment[variable.Key] = variable.Value);
        });
        Output.Context = () => $"The standard error ends:\n{string.Join('\n', Errors.All.TakeLast(20))}";
        _reading = Task.WhenAll(Read(_process.StandardOutput, Output), Read(_process.StandardError, Errors));

        static Task Read(StreamReader reader, Feed<string> lines) => Task.Factory.StartNew(
            () =>
            {
                while (reader.ReadLine() is { } line)
                {
                    lines.Add(line);
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    public Feed<string> Output { get; } = new();

    public Feed<string> Errors { get; } = new();

    public int Id => _process.Id;

    public static async Task<(int Code, string Output, string Errors)> RunAsync(Home home, params string[] arguments)
    {
        using var command = new Command(home, arguments);
        return (await command.ExitAsync(), string.Join('\n', command.Output.All), string.Join('\n', command.Errors.All));
    }

    /// <summary>The output of a run that must succeed.</summary>
    public static async Task<string> SucceedAsync(Home home, params string[] arguments)
    {
        var (code, output, errors) = await RunAsync(home, arguments);
        Assert.True(code == 0, $"it exited with {code}: {errors}");
        return output;
    }

    /// <summary>Makes OpenAL write what it plays to a file.</summary>
    public static string RecordSound(Home home)
    {
        var recording = Path.Join(home.Root, "heard.wav");
        home.Variables["ALSOFT_CONF"] = home.Write("alsoft.conf", $"[general]\ndrivers=wave\nfrequency={Media.Rate}\n[wave]\nfile={recording}\n");
        return recording;
    }

    /// <summary>The next line of <c>--events</c> with this name.</summary>
    public async Task<JsonNode> EventAsync(string name, Predicate<JsonNode>? match = null) =>
        JsonNode.Parse(await Output.NextAsync(line => JsonNode.Parse(line) is { } parsed && (string?)parsed["event"] == name && match?.Invoke(parsed) != false))!;

    public Task SignalAsync(string signal) => Tool.RunAsync("sh", ["-c", $"kill -{signal} {Id}"]);

    public async Task<int> ExitAsync()
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _reading).WaitAsync(Tool.Patience);
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
