using System.Text.Json.Nodes;

namespace Clapper.Plugins.Tests;

/// <summary>A user with a setting, a stored value and a resume position meets a fault, and then has them all still.</summary>
public sealed class DiskFaultTests : IDisposable
{
    private const string Keeper = """
        export default class {
          static properties = { kept: "", changed: "" };
          playerAttached() { this.showText(`${this.kept} ${this.store.get("kept")}`); }
          playedItemChanged() { this.store.set(this.store.get("kept") ? "other" : "kept", "value"); }
        }
        """;

    private static readonly Lazy<Task<string>> Preload = new(async () =>
    {
        var library = Media.NewPath("disk-faults.so");
        await Tool.RunAsync("gcc", ["-shared", "-fPIC", Checkout.Fixture("disk-faults.c"), "-o", library]);
        return library;
    });

    private readonly Home _home = new();

    public void Dispose() => _home.Dispose();

    [Theory]
    [InlineData("full", "No space left")]
    [InlineData("readonly", "Read-only")]
    public async Task A_disk_that_takes_nothing_loses_nothing_and_playback_goes_on(string fault, string cause)
    {
        await PrepareAsync();
        Directory.Delete(_home.Cache, recursive: true);

        var (code, _, errors) = await RunAsync(fault, "enhancers", "config", "keeper", "changed", "yes");
        Assert.True(code == 1 && errors.Contains(cause), errors);
        (code, var events, errors) = await RunAsync(fault, [.. await PlayAsync(), "--untimed", "--set", "clapper-recall.auto-resume=false"]);
        Assert.True(code == 0 && errors.Contains(cause), errors);
        Assert.Contains("\"text\":\"setting value\"", events);
        Assert.Matches(@"(?s)""position"":300\b.*""queue_ended""", events);

        await CheckAsync();
    }

    [Fact]
    public async Task A_kill_in_the_middle_of_a_write_loses_nothing()
    {
        await PrepareAsync();
        Assert.Equal(137, (await RunAsync("1", "enhancers", "config", "keeper", "changed", "yes")).Code);

        // The store's write comes among the database's, of which there are dozens.
        foreach (var write in Checkout.Thoroughly ? Enumerable.Range(1, 40) : [1, 2, 5, 19, 22, 27])
        {
            Assert.Equal(137, (await RunAsync($"{write}", [.. await PlayAsync(), "--speed", "0.1"])).Code);
        }

        await CheckAsync();
        Assert.Single(Directory.GetFiles(Path.GetDirectoryName(_home.KeyFile)!, "*.tmp"));
        await Command.SucceedAsync(_home, "enhancers", "config", "keeper", "changed", "yes");
        Assert.Empty(Directory.GetFiles(_home.Root, "*.new.tmp", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("play --events --audio-out null --untimed absent.wav tone.wav 2>/dev/full", "queue_ended")]
    [InlineData("play --events --audio-out null --untimed tone.wav 2>&1 >/dev/full", "exit 0")]
    [InlineData("resolve tone.wav 2>&1 >/dev/full", "No space left on device\nexit 1")]
    public async Task An_output_on_a_full_disk_is_no_crash(string line, string outcome)
    {
        File.Copy(await Media.MakeAsync("tone.wav", Media.Tone(0.5)), Path.Join(_home.Root, "tone.wav"));
        var (output, _) = await Tool.RunAsync("sh", ["-c", $"\"$0\" {line}; echo exit $?", Path.Join(Checkout.Root, "clapper")], info =>
        {
            info.WorkingDirectory = _home.Root;
            _home.Variables.ToList().ForEach(variable => info.Environment[variable.Key] = variable.Value);
        });
        Assert.Contains(outcome, output);
    }

    [Fact]
    public async Task Links_to_a_file_that_is_yet_to_be_made_share_it_safely()
    {
        var real = Path.Join(_home.Root, "dotfiles", "count");
        await Task.WhenAll(Enumerable.Range(0, 2).Select(number => Task.Run(() =>
        {
            var link = File.CreateSymbolicLink(Path.Join(_home.Root, $"link{number}"), real).FullName;
            Assert.InRange(AtomicFile.ReadOrNull(link)?.Length ?? 0, 0, 30);
            Enumerable.Range(0, 30).ToList().ForEach(_ => AtomicFile.Update(link, content => [.. content ?? [], 0]));
        })));
        Assert.Equal(60, File.ReadAllBytes(real).Length);
    }

    private static async Task<string[]> PlayAsync() =>
        ["--events", "--enable", "keeper", "--enable", "clapper-recall", .. Command.Quietly, await Media.MakeAsync("long.wav", "-f lavfi -i anoisesrc=r=8000:d=300:seed=1")];

    private async Task PrepareAsync()
    {
        _home.AddStock();
        _home.Add(Language.JavaScript, "keeper", Keeper);
        await Command.SucceedAsync(_home, "enhancers", "config", "keeper", "kept", "setting");
        using var player = new Command(_home, [.. await PlayAsync(), "--start", "100"]);
        await player.EventAsync("position_changed", change => (double)change["position"]! > 100.2);
        await player.SignalAsync("TERM");
        Assert.Equal(0, await player.ExitAsync());
    }

    private async Task<(int Code, string Output, string Errors)> RunAsync(string fault, params string[] arguments)
    {
        (_home.Variables["LD_PRELOAD"], _home.Variables["DISK_FAULT"]) = (await Preload.Value, fault);
        var outcome = await Command.RunAsync(_home, arguments);
        _home.Variables.Remove("LD_PRELOAD");
        return outcome;
    }

    private async Task CheckAsync()
    {
        using var player = new Command(_home, await PlayAsync());
        await player.EventAsync("seek_done");
        await player.SignalAsync("TERM");
        Assert.Equal(0, await player.ExitAsync());
        var events = player.Output.All.Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal("setting value", (string?)events.Single(change => change["text"] is not null)["text"]);
        Assert.InRange(events.Max(change => (double?)change["position"] ?? 0), 100, 130);
        Assert.Equal(["setting value"], player.Errors.All);
    }
}
