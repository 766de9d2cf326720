using System.Text.Json.Nodes;

namespace Clapper.Plugins.Tests;

/// <summary>Enhancers in upstream's style, on the gi package and the gi:// modules.</summary>
public sealed class UpstreamTests : IDisposable
{
    private static readonly JsonArray Cases = JsonNode.Parse(File.ReadAllText(Checkout.Fixture("conformance/cases.json")))!.AsArray();

    private readonly Site _site = new();

    public UpstreamTests() => _site.Serve("/picture", "GIF89a");

    public static IEnumerable<object[]> Traces => from python in new[] { "ironpython", "cpython" } from test in Cases select new object[] { python, (string)test["name"]! };

    public void Dispose() => _site.Dispose();

    /// <summary>The traces are those that upstream gave for the same enhancers.</summary>
    [Theory]
    [MemberData(nameof(Traces))]
    public async Task Events_are_those_of_upstream(string python, string name)
    {
        using var home = new Home();
        var test = Cases.Single(test => (string?)test!["name"] == name)!;
        foreach (var file in Directory.GetFiles(Checkout.Fixture("conformance/enhancers"), "conf_*.p*", SearchOption.AllDirectories))
        {
            home.Write($"enhancers/{Path.GetFileName(file)}", File.ReadAllText(file) + (file.EndsWith(".plugin", StringComparison.Ordinal) ? $"X-Python={python}\n" : ""));
        }

        var (brief, longer) = (File.ReadAllBytes(await Media.MakeAsync("tone.wav", Media.Tone(0.1))), File.ReadAllBytes(await Media.MakeAsync("tone.wav", Media.Tone(2))));
        Array.ForEach(["a", "b", "c", "d", "long"], file => _site.Serve($"/{file}.wav", _ => new(200, file == "long" ? longer : brief)));
        _site.Serve("/private/long.wav", request => request.Headers.GetValueOrDefault("X-Token") == "sesame" ? new(200, longer) : new(403, []));
        _site.Serve("/outer.txt", "CONFLIST\na.wav Ay\ninner.txt Inner\nd.wav Dee\n");
        _site.Serve("/inner.txt", "CONFLIST\nb.wav Bee\nc.wav Sea\n");
        (home.Variables["CONF_TRACE"], home.Variables["CONF_BASE"], home.Variables["CONF_SCRIPT"]) = (home.Write("trace", ""), _site.Root, (string?)test["script"]);
        var uris = test["uris"]!.AsArray().GetValues<string>().Select(uri => uri.Contains("://") ? uri : $"{_site.Root}/{uri}");

        var (code, _, errors) = await Command.RunAsync(home, ["play", .. Command.Quietly, "--enable", "conf_tracer", "--set", $"conf_tracer.label={name}", .. uris]);

        // Order counts within one kind of event; between kinds it depends on timing.
        string[] outcome = (string?)test["error"] is { } cause ? [$"error reported {code == 1 && errors.Contains(cause)}"] : code == 0 ? [] : [errors];
        var trace = File.ReadAllLines(home.Variables["CONF_TRACE"]!).Concat(outcome)
            .OrderBy(line => line.Split(' ')[0] is "added" or "removed" ? "queue" : line.Split(' ')[0], StringComparer.Ordinal);
        Assert.Equal(test["trace"]!.AsArray().GetValues<string>(), trace);
    }

    [Theory]
    [InlineData(Language.JavaScript)]
    [InlineData(Language.IronPython)]
    [InlineData(Language.CPython)]
    public async Task The_wider_surface_works(Language language)
    {
        await using var app = new Application();
        app.Home.Add(language, "styled", Home.Source(language, "gi"), "X-Schemes=gi");
        app.Enable("styled");
        await app.Proxy("styled").SetLocallyAsync("some-name", "set");
        await app.Proxy("styled").SetLocallyAsync("old-style", 7);

        var item = Assert.Single(await app.ResolveAsync($"gi://Host:8/a%20b?{_site.Root}"));
        app.Player.Mute = true;
        app.Player.Queue.AddItem(new("file:///a", Tags.Empty.Add("duration", 2)));
        await app.Messages.NextAsync(line => line == "volume 0.5");
        app.Post("hello", item);
        await app.Player.FlushEventsAsync();

        Assert.Equal([("old-style", 3, 9), ("some-name", (object?)"", null)], (await app.Proxy("styled").GetTargetPropertiesAsync()).Select(p => (p.Name, p.DefaultValue, p.Maximum)).Order());
        Assert.Equal((TimeSpan.FromSeconds(1.5), "image/gif"), (item.GetTag("duration"), (item.GetTag("preview-image") as TagImage)?.MediaType));
        Assert.Equal([new(MarkerType.Chapter, "Open", TimeSpan.FromSeconds(1))], item.Timeline);
        Assert.Equal(["timer 1", "timer 2", "volume 0.5", "message hello file:///nowhere"], app.Messages.All);
        Assert.Matches(@"^styled: \w+: survived \(at .*styled\.\w+:\d+", Assert.Single(app.Failures.All).Message);
    }

    [Fact]
    public async Task An_enhancer_on_the_real_yt_dlp_plays_pages()
    {
        await using var app = new Application(options => options.SearchPaths.Add(Checkout.Fixture("downloader")));
        var film = await File.ReadAllBytesAsync(await Media.MakeAsync("tone.mp4", Media.Tone(0.5)));
        Array.ForEach(["/a.mp4", "/b.mp4"], path => _site.Serve(path, _ => new(200, film, "Content-Type: video/mp4")));
        var one = _site.Serve("/one", $"<html><title>One</title><video src='a.mp4' poster='picture'></video>", "Content-Type: text/html");
        var two = _site.Serve("/two", "<html><title>Two</title><video src='a.mp4'></video><video src='b.mp4'></video>", "Content-Type: text/html");

        var item = (await app.PlayAsync(one)).Queue[0];

        Assert.StartsWith("played One", app.Events.All[0]);
        Assert.Equal([("image/gif", null), ("text/uri-list", $"{_site.Root}/picture")], item.Tags["preview-image"].Cast<TagImage>().Select(image => (image.MediaType, image.Uri)));
        Assert.Contains("Mozilla", _site.Requests.All[^1].Headers["User-Agent"]);
        Assert.Equal([$"{_site.Root}/a.mp4", $"{_site.Root}/b.mp4"], (await app.ResolveAsync(two)).Select(entry => entry.Uri));
        Assert.Matches("downloader: .*404", (await app.FailureAsync($"{_site.Root}/absent")).Message);
        await app.Log.FirstAsync(line => line == "Information: extracting /one");
    }
}
