using System.Text.Json.Nodes;

namespace Clapper.Plugins.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Home _home = new();
    private readonly Site _site = new();

    public void Dispose()
    {
        _site.Dispose();
        _home.Dispose();
    }

    [Fact]
    public async Task The_tour_plays_with_no_display_or_sound_card()
    {
        _home.Variables["CLAPPER_ENHANCERS_EXTRA_PATH"] = Checkout.Samples;
        _home.Variables["ALSOFT_DRIVERS"] = "wave";

        var (code, output, errors) = await Command.RunAsync(_home, "demo://tour", "--events", "--start", "4");

        Assert.Equal(0, code);
        Assert.Contains("A tour by way of JavaScript, Python and C#", output);
        Assert.Equal(3, errors.Split('\n').Count(line => line.Contains("Hello from")));
        Assert.Equal(2, errors.Split('\n').Count(line => line.Contains("playing without")));
    }

    [Theory]
    [InlineData("missing.mp3", "missing.mp3: no such file")]
    [InlineData("SITE/absent.mp3", "absent.mp3: the server answered HTTP 404 Not Found")]
    [InlineData("notes.txt", "notes.txt: this is not audio or video")]
    [InlineData("kit://unknown", @"kit: Error: no such video \(at .*kit.js:\d+")]
    public async Task A_failure_is_one_line_and_exit_code_1_and_the_next_item_plays(string uri, string pattern)
    {
        _home.Install(Language.JavaScript, "kit", "X-Schemes=kit");
        _home.Write("notes.txt", string.Concat(Enumerable.Repeat("These are notes.\n", 100)));

        var (code, output, errors) = await Command.RunAsync(_home, ["play", "--events", "--untimed", .. Command.Quietly, uri.Replace("SITE", _site.Root), await ToneAsync()]);

        Assert.Matches($"^clapper: .*{pattern}.*$", errors);
        Assert.Equal(1, code);
        Assert.Equal(["error", "played_item_changed"], output.Split('\n').Select(line => (string?)JsonNode.Parse(line)!["event"]).Where(name => name is "error" or "played_item_changed"));
    }

    [Theory]
    [InlineData("play", "nothing to play")]
    [InlineData("play --volume 3 a", "--volume must be a number from 0 to 2")]
    [InlineData("play --lound a", "'--lound' is unknown")]
    [InlineData("play --enable kti a", "no enhancer has the module 'kti'")]
    [InlineData("resolve --set kit.max-height=tall a", "must be a whole number from -1 to 4320")]
    [InlineData("resolve --set kit.gain=1 a", "is not local")]
    [InlineData("enhancers", "command")]
    public async Task Wrong_usage_is_exit_code_2(string arguments, string cause)
    {
        _home.Install(Language.JavaScript, "kit", "X-Schemes=kit");

        var (code, output, errors) = await Command.RunAsync(_home, arguments.Split(' '));

        Assert.Contains(cause, errors);
        Assert.Equal((2, ""), (code, output));
    }

    [Fact]
    public async Task An_early_exit_does_not_overtake_the_loading_of_FFmpeg()
    {
        _home.Variables["LD_DEBUG"] = "files";

        var (code, _, errors) = await Command.RunAsync(_home, "play", "--lound");

        Assert.Equal(2, code);
        Assert.Matches(@"calling init: \S*libavformat", errors);
    }

    [Fact]
    public async Task Resolve_prints_json_with_null_for_what_is_unknown()
    {
        _home.Install(Language.JavaScript, "kit", "X-Schemes=kit");

        var output = await Command.SucceedAsync(_home, "resolve", "--json", "kit://link?link=https://example.org/a", await ToneAsync());

        var items = JsonNode.Parse(output)!["items"]!.AsArray();
        Assert.Equal(("https://example.org/a", "Título 🎵", 1.5), ((string?)items[0]!["uri"], (string?)items[0]!["title"], (double?)items[0]!["duration"]));
        Assert.Equal("""{"type":"chapter","title":"Rest","start":0.25,"end":null}""", items[0]!["markers"]![1]!.ToJsonString());
        Assert.Equal("""["One","Two"]""", items[0]!["tags"]!["artist"]!.ToJsonString());
        Assert.Null(items[1]!["duration"]);
    }

    [Fact]
    public async Task Enhancers_are_listed_configured_and_remembered()
    {
        _home.Install(Language.JavaScript, "kit", "X-Schemes=kit");
        _home.Install(Language.JavaScript, "watcher");
        _home.Write("enhancers/bad.plugin", "[Plugin]\nModule=bad\nName=Bad\u001b[2J\nLoader=ruby");

        await Command.SucceedAsync(_home, "enhancers", "enable", "watcher");
        await Command.SucceedAsync(_home, "enhancers", "config", "kit", "gain", "2.5");
        await Command.SucceedAsync(_home, "enhancers", "config", "kit", "token", "hunter2");

        var listed = JsonNode.Parse(await Command.SucceedAsync(_home, "enhancers", "list", "--json"))!.AsArray();
        Assert.Equal(["kit js ok true", "watcher js ok true", "bad ruby broken false"], listed.Select(entry => $"{entry!["module"]} {entry["loader"]} {entry["status"]} {entry["enabled"]}"));
        Assert.DoesNotContain('\u001b', await Command.SucceedAsync(_home, "enhancers", "list"));
        Assert.EndsWith("true 720 7 2.5 here fast", await Command.SucceedAsync(_home, "resolve", "--set", "kit.count=7", "kit://properties"));
        Assert.Contains("\"name\":\"played\"", await Command.SucceedAsync(_home, ["--events", "--untimed", .. Command.Quietly, await ToneAsync()]));
        foreach (var arguments in new[] { "info kit", "info kit --json", "config kit", "config kit token", "config kit --json" })
        {
            var shown = await Command.SucceedAsync(_home, ["enhancers", .. arguments.Split(' ')]);
            Assert.True(shown.Contains("(hidden)") && !shown.Contains("hunter2"), shown);
        }
    }

    [Fact]
    public async Task A_runtime_is_loaded_only_when_one_of_its_enhancers_is_needed()
    {
        Array.ForEach([Language.JavaScript, Language.IronPython, Language.CSharp], language => _home.Add(language, $"{language}", Home.Source(language, "kit"), $"X-Schemes={language}"));
        var uri = $"javascript://cached?seconds=600&link=file://{await ToneAsync()}";

        Assert.Equal(["Jint"], await LoadedAsync(uri));
        Assert.Empty(await LoadedAsync(uri));

        async Task<IEnumerable<string>> LoadedAsync(string item)
        {
            using var player = new Command(_home, ["play", "--idle", "--events", .. Command.Quietly, item]);
            await player.EventAsync("queue_ended");
            var maps = await File.ReadAllTextAsync($"/proc/{player.Id}/maps");
            return new[] { "Jint", "IronPython", "Microsoft.CodeAnalysis", "AngleSharp", "Spectre.Console" }.Where(name => maps.Contains($"/{name}.dll"));
        }
    }

    [Fact]
    public async Task The_wav_output_holds_what_a_listener_would_hear()
    {
        await Command.SucceedAsync(_home, "play", "--untimed", "--volume", "0.5", "--audio-out", "wav:out.wav", await ToneAsync(), await ToneAsync());

        var heard = await Sound.DecodeAsync(Path.Join(_home.Root, "out.wav"));
        Assert.Equal(Media.Rate, heard.Length);
        Assert.Equal(0.0125, heard.Peak(), 0.0005);
    }

    [Fact]
    public async Task Doctor_names_the_libraries_and_the_search_paths()
    {
        var output = await Command.SucceedAsync(_home, "doctor");

        Assert.Matches(@"(?s)FFmpeg +ok +\d.*CPython +ok +Python 3.*enhancers +0 enhancers", output);
    }

    private static Task<string> ToneAsync() => Media.MakeAsync("tone.wav", Media.Tone(0.5));
}
