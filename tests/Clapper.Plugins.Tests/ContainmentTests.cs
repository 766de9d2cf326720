namespace Clapper.Plugins.Tests;

/// <summary>Runs alone: its scripts take whole cores, and it listens for gaps in real-time sound.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;

[Collection(nameof(Alone))]
public sealed class ContainmentTests
{
    private const string Healthy = "export default class { positionChanged() { this.postMessage('alive', {}, 'application'); } }";

    private static readonly (string Fault, string Cause)[] Faults =
    [
        ("exception", "on purpose"),
        ("loop", "timed out.*time limit"),
        ("recursion", "recursion|call stack"),
        ("builtin", "recursion|depth"),
        ("regex", "timed out.*time limit"),
        ("memory", "more memory than"),
        ("never", "timed out.*time limit"),
        ("flood", "flood of output"),
        ("exit", "exit.* 3"),
        ("abort", "exited with code 3"),
        ("kill", @"killed \(signal 9\)"),
    ];

    /// <remarks>
    /// Each fault happens at import, in the constructor or in a callback, by turns. With CLAPPER_TEST_THOROUGHLY set it
    /// happens in all three, which takes too long for every run.
    /// </remarks>
    [Theory]
    [InlineData(Language.JavaScript, "exit abort kill")]
    [InlineData(Language.IronPython, "")]
    [InlineData(Language.CPython, "")]
    [InlineData(Language.CSharp, "abort")]
    public async Task Each_fault_is_named_while_the_tone_and_other_enhancers_go_on(Language language, string impossible)
    {
        using var home = new Home();
        var recording = Command.RecordSound(home);
        home.Add(Language.JavaScript, "healthy", Healthy);
        var cases = Faults.Where(fault => !impossible.Contains(fault.Fault))
            .SelectMany((fault, index) => Places(index + (int)language, (language, fault.Fault) is (Language.JavaScript, "never") ? ["import", "callback"] : ["import", "constructor", "callback"])
                .Select(place => (fault.Fault, fault.Cause, Place: place, Module: $"{fault.Fault}_{place}"))).ToList();
        var tone = await Media.MakeAsync("long.flac", $"{Media.Tone(240)} -sample_fmt s16");
        var enabled = cases.Select(test => test.Module).Append("healthy").SelectMany(module => new[] { "--enable", module });
        using var player = new Command(home, ["play", "--watch", "--events", "--enhancer-timeout", "2", "--enhancer-memory", "160", .. enabled, tone]);
        await player.EventAsync("message");

        foreach (var (fault, cause, place, module) in cases)
        {
            home.Add(language, module, Source(language, fault, place));
            if (fault == "kill")
            {
                var worker = (await player.Errors.NextAsync(line => line.StartsWith($"[{module}] kill ", StringComparison.Ordinal))).Split(' ')[^1];
                await Tool.RunAsync("sh", ["-c", $"kill -9 {worker}"]);
            }

            var failure = await player.EventAsync("enhancer_failed", failure => (string?)failure["module"] == module);
            Assert.Matches($"(?i)^{module}: .*({cause})", (string?)failure["message"]);
            Directory.Delete(Path.Join(home.Enhancers, module), recursive: true);
            home.Write("enhancers/healthy/healthy.js", $"{Healthy} // {module}");
            await player.EventAsync("enhancer_reloaded", change => (string?)change["module"] == "healthy");
            await player.EventAsync("message");
        }

        var position = (double)(await player.EventAsync("position_changed"))["position"]!;
        await player.SignalAsync("TERM");
        Assert.Equal(0, await player.ExitAsync());

        // Any gap or repeat would put the rest of the tone out of step.
        var heard = (await Sound.DecodeAsync(recording)).Channel(0, 2).Audible();
        Assert.InRange((double)heard.Length / Media.Rate, position - 0.5, 240);
        Assert.InRange(heard.SkipLast(Media.Rate / 10).Distance(Enumerable.Range(0, heard.Length).Select(i => (float)(0.1 * Math.Cos(2 * Math.PI * 440 * i / Media.Rate)))), 0, 0.002);
    }

    [Fact]
    public async Task A_spare_worker_past_the_memory_limit_is_ended()
    {
        var spare = new WorkerSession(["/bin/sh", "-c", "exec sleep 600"], new() { Limits = new() { MemoryBytes = 1 } }, null, null);
        var (output, _) = await Tool.RunAsync("sh", ["-c", $"timeout 20 tail --pid {spare.ProcessId} -s 0.05 -f /dev/null; echo $?"]);
        await spare.CloseAsync(gently: false);
        Assert.Equal("0", output.Trim());
    }

    [Fact]
    public async Task The_compiler_leaves_a_script_most_of_its_memory()
    {
        using var home = new Home();
        home.Add(Language.CSharp, "modest", """
            using Clapper;
            public sealed class Modest : IExtractable
            {
                public Task ExtractAsync(Uri uri, Harvest harvest, CancellationToken cancellation)
                {
                    Console.WriteLine(File.ReadLines("/proc/self/status").First(line => line.StartsWith("RssAnon:")).Split()[^2]);
                    return new TaskCompletionSource().Task;
                }
            }
            """, "X-Schemes=modest");
        using var player = new Command(home, "resolve", "--enable", "modest", "modest://a");

        var kibibytes = (await player.Errors.FirstAsync(line => line.StartsWith("[modest] ", StringComparison.Ordinal))).Split(' ')[^1];

        Assert.InRange(int.Parse(kibibytes, null) >> 10, 1, 70);
    }

    [Theory]
    [InlineData(Language.JavaScript)]
    [InlineData(Language.CPython)]
    [InlineData(Language.CSharp)]
    public async Task A_stuck_extractor_holds_up_neither_the_next_item_nor_quitting(Language language)
    {
        await using var app = new Application();
        app.Home.Add(language, "stuck", Source(language, "flood", "extract"), "X-Schemes=stuck", "X-Isolation=process");
        app.Enable("stuck");
        Array.ForEach([new("stuck://a"), MediaItem.FromFile(await Media.MakeAsync("tone.wav", Media.Tone(0.5)))], app.Player.Queue.AddItem);
        app.Player.Play();
        await app.Log.FirstAsync(line => line.Contains("xxx"));

        app.Player.Queue.SelectNextItem();

        // The limit for an extraction is twice the patience of this wait.
        await app.Events.NextAsync(name => name == "ended");
        Assert.Contains("played tone", app.Events.All);
    }

    [Theory]
    [InlineData(Language.IronPython)]
    [InlineData(Language.CPython)]
    [InlineData(Language.CSharp)]
    public async Task No_worker_outlives_a_player_that_is_killed(Language language)
    {
        using var home = new Home();
        home.Add(language, "stuck", Source(language, "kill", "extract"), "X-Schemes=stuck");
        using var player = new Command(home, "resolve", "--enable", "stuck", "stuck://a");
        var worker = (await player.Errors.FirstAsync(line => line.StartsWith("[stuck] kill ", StringComparison.Ordinal))).Split(' ')[^1];

        // A process's descriptor becomes readable when it has ended, reaped or not.
        using var watcher = Tool.Start("/usr/bin/python3", ["-uc", $"import os, select; end = os.pidfd_open({worker}); print(); print(select.select([end], [], [], 20)[0] != [])"]);
        await watcher.StandardOutput.ReadLineAsync();
        await player.SignalAsync("KILL");

        Assert.Equal("True", await watcher.StandardOutput.ReadLineAsync());
    }

    private static string Source(Language language, string fault, string place) => Home.Source(language, "faulty").Replace("\"which\"", $"\"{fault}\"").Replace("\"where\"", $"\"{place}\"");

    private static string[] Places(int turn, string[] possible) => Checkout.Thoroughly ? possible : [possible[turn % possible.Length]];
}
