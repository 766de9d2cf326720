using System.Text.Json.Nodes;

namespace Clapper.Plugins.Tests;

public sealed class TestToolTests : AuthorTest
{
    [Fact]
    public async Task A_recording_serves_later_runs_and_holds_no_secret()
    {
        using var site = new Site();
        var url = site.Serve("/api", "https://example.org/a.ogg", "Set-Cookie: session=private");
        Home.Add(Language.JavaScript, "a", $$"""
            export default class {
              static properties = { token: { default: "", flags: ["local", "secret"] } };
              async extract(uri, harvest) { harvest.fillWithText("text/x-uri", await (await fetch("{{url}}?key=" + encodeURIComponent(this.token))).text()); }
            }
            """, "X-Schemes=a");
        Home.Write("enhancers/a/a.test.json", """{ "tests": [{ "name": "n", "uri": "a://b", "properties": { "token": "hunter2@!" }, "expect": { "uri": "https://example.org/a.ogg" } }] }""");

        Assert.Contains("no canned reply fits GET", await RefusalAsync("test", "enhancers/a"));
        Assert.Empty(site.Requests.All);
        await ToolAsync("test", "--record", "enhancers/a");
        await ToolAsync("test", "enhancers/a");
        Assert.Equal("/api?key=hunter2%40!", Assert.Single(site.Requests.All).Target);
        Assert.DoesNotMatch("hunter2|private", File.ReadAllText(PathOf("enhancers/a/a.recorded.json")));

        Edit("enhancers/a/a.js", "export", "broken");
        Assert.Contains("the earlier recording stays", await RefusalAsync("test", "--record", "enhancers/a"));
        Edit("enhancers/a/a.js", "broken", "export");
        await ToolAsync("test", "enhancers/a");
    }

    [Fact]
    public async Task Replies_and_expectations_match_as_the_manual_says()
    {
        Home.Add(Language.JavaScript, "a", """
            export default class {
              async extract(uri, harvest) { harvest.fillWithText("text/x-uri", await (await fetch("http://a/", { method: "POST" })).text()); }
            }
            """, "X-Schemes=a");
        Home.Write("enhancers/a/a.test.json", """
            { "tests": [{ "name": "n", "uri": "a://b", "http": [{ "url": "*", "text": "http://b/" }], "expect": { "uri": ["http://b/"], "markers": {} } }] }
            """);
        Assert.Contains("1 passed", await ToolAsync("test", "enhancers/a"));
    }

    [Theory]
    [InlineData("""  "uri": "a\u0000b"  """, "a.test.json:1")]
    [InlineData("""  "uri": "a://b", "store": { "k": "HUGE" }  """, "limit of 8 MiB")]
    [InlineData("""  "uri": "a://a_very_long_name_of_a_recorded_talk_from_the_year_2024.mp4", "expect": { "title": { "$matches": "^(\\w+\\s?)+$" } }  """, "takes too long")]
    public async Task A_test_that_cannot_be_run_fails_with_the_cause(string keys, string cause)
    {
        Home.Add(Language.JavaScript, "a", "export default class { extract(uri, harvest) { harvest.fillWithText('text/x-uri', 'http://b/'); harvest.addTag('title', uri.host); } }", "X-Schemes=a");
        Home.Write("enhancers/a/a.test.json", $$"""{ "tests": [{ "name": "n", {{keys.Replace("HUGE", new string('x', 9 << 20))}} }] }""");
        Assert.Contains(cause, await RefusalAsync("test", "enhancers/a"));
    }

    [Fact]
    public async Task What_the_player_printed_serves_as_a_tests_events()
    {
        Home.Add(Language.JavaScript, "a", """
            export default class {
              itemUpdated(item, flags) { this.store.set("flags", flags); }
              playerPropertyChanged(name, value) { this.store.set(name, value); }
            }
            """);
        var printed = await Command.SucceedAsync(Home, ["play", "--events", "--untimed", .. Command.Quietly, await Media.MakeAsync("tone.wav", Media.Tone(0.5))]);
        Home.Write("enhancers/a/a.test.json", $$"""
            { "tests": [{ "name": "n", "expect": { "store": { "flags": 4, "seekable": true } }, "events": [
              {{printed.Replace('\n', ',')}},
              { "event": "player_property_changed", "name": "seekable", "value": true },
              { "event": "item_updated", "item": "a:b", "flags": 4 }] }] }
            """);
        Assert.Contains("1 passed", await ToolAsync("test", "enhancers/a"));
    }

    [Fact]
    public async Task Watching_runs_the_tests_at_each_save()
    {
        await ToolAsync("new", "radio");
        using var watch = new Command(Home, "enhancers", "test", "--watch", "radio");
        await watch.Output.NextAsync(line => line == "3 passed, 0 failed");
        Edit("radio/radio.js", "\"title\"", "\"artist\"");
        await watch.Output.NextAsync(line => line == "1 passed, 2 failed");
        Edit("radio/radio.js", "\"artist\"", "\"title\"");
        await watch.Output.NextAsync(line => line == "3 passed, 0 failed");
        await watch.SignalAsync("TERM");
        Assert.Equal(0, await watch.ExitAsync());
    }

    [Theory]
    [InlineData("stateChanged() { for (;;); }", "timed out")]
    [InlineData("stateChanged() { throw new Error('oops'); }", "a.js:1")]
    [InlineData("stateChanged() { this.setTimeout(5, () => null.x); }", "TypeError")]
    [InlineData("stateChanged() { this.player.mute = true; } muteChanged(mute) { this.player.mute = !mute; }", "never comes to rest")]
    public async Task A_fault_of_a_reactable_fails_its_test(string body, string cause)
    {
        Home.Add(Language.JavaScript, "a", $"export default class {{ {body} }}");
        Home.Write("enhancers/a/a.test.json", """{ "tests": [{ "name": "n", "events": [{ "event": "state_changed", "state": "playing" }], "until": 9, "expect": { "store": {} } }] }""");
        Assert.Contains(cause, await RefusalAsync("test", "--enhancer-timeout", cause == "timed out" ? "0.5" : "10", "enhancers/a"));
    }

    [Fact]
    public async Task Explain_says_why_each_matched_or_not_and_what_the_cache_did()
    {
        const string Works = "export default class { extract(uri, harvest) { harvest.fillWithText('text/x-uri', 'https://example.org/a'); harvest.setExpirationSeconds(600); } }";
        Home.Add(Language.JavaScript, "a", "export default class { extract() { throw new Error('oops'); } }", "X-Schemes=https", "X-Hosts=example.org");
        Home.Add(Language.JavaScript, "b", Works, "X-Schemes=https", "X-Hosts=example.org");
        Home.Add(Language.JavaScript, "c", Works, "X-Schemes=https", "X-Hosts=example.net");

        var first = await Command.SucceedAsync(Home, "resolve", "--explain", "https://example.org/page");
        Assert.Matches(@"a +failed +\d+ ms .*oops.*\n +b +used +\d+ ms +cache miss.*\n +c +no match +the host 'example.org' is not in X-Hosts=example.net", first);
        var second = JsonNode.Parse(await Command.SucceedAsync(Home, "resolve", "--explain", "--json", "https://example.org/page"))!;
        Assert.Equal("hit", (string?)second["explain"]![0]!["enhancers"]![1]!["cache"]);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("1", false)]
    public async Task A_terminal_gets_colour_unless_it_is_refused(string noColor, bool coloured)
    {
        const string InTerminal = "import pty, sys; pty.spawn(sys.argv[1:])";
        Home.Add(Language.JavaScript, "a", "", "X-Schemes=a", "Name=[red]A[/]");
        var (output, _) = await Tool.RunAsync("/usr/bin/python3", ["-c", InTerminal, Path.Join(Checkout.Root, "clapper"), "enhancers", "list"], info =>
        {
            Home.Variables.ToList().ForEach(variable => info.Environment[variable.Key] = variable.Value);
            (info.Environment["NO_COLOR"], info.Environment["TERM"]) = (noColor, "xterm");
        });

        Assert.Contains("[red]A[/]", output);
        Assert.Equal(coloured, output.Contains("\e[32mok", StringComparison.Ordinal));
        Assert.DoesNotContain('\e', await ToolAsync("list"));
    }
}
