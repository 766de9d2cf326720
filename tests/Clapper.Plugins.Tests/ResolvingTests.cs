using System.Text;
using CsCheck;

namespace Clapper.Plugins.Tests;

public sealed class ResolvingTests : IAsyncLifetime
{
    private const string Failing = "export default class { extract() { throw new Error('NAME failed'); } }";
    private const string Parser = "import { MediaItem } from 'clapper'; export default class { parse(u, d, list) { list.add(new MediaItem('https://example.org/parsed')); } }";

    private Application App { get; } = new(options => options.Limits = new() { ChainLength = 10, PlaylistEntries = 5000, DataBytes = 1 << 20 });

    private Site Site { get; } = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        Site.Dispose();
        await App.DisposeAsync();
    }

    [Fact]
    public async Task Matches_are_tried_in_turn_and_the_last_error_names_each()
    {
        Array.ForEach(["a", "b", "c"], name => App.Home.Add(Language.JavaScript, name, Failing.Replace("NAME", name), "X-Schemes=kit"));
        App.Home.Install(Language.JavaScript, "kit", "X-Schemes=kit");
        App.Proxy("b").TargetCreationAllowed = false;

        Assert.Equal("kit /a b", await App.TitleAsync("kit://parts/a?b"));
        Assert.Matches("a failed.*c failed.*no such video", (await App.FailureAsync("kit://unknown")).Message);
        Assert.DoesNotContain(App.Failures.All, failure => failure.ModuleName == "b");
    }

    [Fact]
    public async Task A_cached_harvest_that_no_longer_plays_is_replaced()
    {
        App.Home.Install(Language.JavaScript, "kit", "X-Schemes=kit");
        var (tone, requests) = (await File.ReadAllBytesAsync(await ToneAsync()), 0);
        var uri = $"kit://cached?seconds=600&link={Site.Serve("/link", _ => ++requests == 2 ? new(403, []) : new(200, tone))}";

        await App.PlayAsync(uri, uri, uri);

        Assert.Equal(["played 1", "played 2", "played 2", "ended"], App.Events.All.Where(name => char.IsLower(name[0])));
    }

    [Fact]
    public async Task A_manifest_can_turn_the_cache_off()
    {
        App.Home.Install(Language.JavaScript, "kit", "X-Schemes=kit", "X-Use-Cache=False");

        Assert.Equal(("1", "2"), (await App.TitleAsync("kit://cached?seconds=600"), await App.TitleAsync("kit://cached?seconds=600")));
    }

    [Theory]
    [InlineData("X-Data-Prefix=#LIST", "a", "\uFEFF\r\n\r\n#LIST", true)]
    [InlineData("X-Data-Prefix=#LIST", "a", "x#LIST", false)]
    [InlineData("X-Data-Contains=mark\nX-Data-Excludes=other", "a", "a mark", true)]
    [InlineData("X-Data-Contains=mark\nX-Data-Excludes=other", "a", "a mark, other", false)]
    [InlineData("X-Data-Excludes=other", "a", "anything", false)]
    [InlineData(@"X-Data-Regex=^\\d+:\\s", "a", "12: a", true)]
    [InlineData("X-Data-Regex=(", "a", "(", false)]
    [InlineData(@"X-Data-Regex=^(a+)+\\1$", "a", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!", false)]
    [InlineData("X-Extensions=lst; .other", "A.LST", "anything", true)]
    [InlineData("X-Extensions=lst", "a.lst", "OggS\0", false)]
    [InlineData("X-Data-Prefix=#EXTM3U", "a.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:1", false)]
    public async Task Data_is_sniffed_by_the_manifests_keys(string keys, string name, string content, bool parsed)
    {
        App.Home.Add(Language.JavaScript, "parser", Parser, keys);

        var item = Assert.Single(await App.ResolveAsync(App.Home.Write(name, content)));

        Assert.Equal(parsed, item.Uri == "https://example.org/parsed");
    }

    [Fact]
    public async Task A_folder_is_in_natural_order_without_what_is_not_media()
    {
        Array.ForEach(["Track 10.mp3", "track 2.mp3", "cover.jpg", ".hidden.mp3", "Disc 1/a.mp3"], name => App.Home.Write($"album/{name}", "\0"));

        Assert.Equal(["a", "track 2", "Track 10"], (await App.ResolveAsync(Path.Join(App.Home.Root, "album"), recursive: true)).Select(item => item.Title));
    }

    [Fact]
    public async Task A_list_on_the_network_and_a_link_that_works_once_take_a_request_each()
    {
        var (tone, requests) = (await File.ReadAllBytesAsync(await Media.MakeAsync("tone.mp4", Media.Tone(1))), 0);
        Site.Serve("/real/once", _ => ++requests == 1 ? new(200, tone) : new(410, []));
        Site.Serve("/real/list.claps", "once\r\n");

        await App.PlayAsync(Site.Serve("/moved.claps", _ => Reply.Redirect("/real/list.claps")));

        Assert.Equal(["played ", "ended"], App.Events.All.Where(name => char.IsLower(name[0])));
        Assert.Equal(["/moved.claps", "/real/list.claps", "/real/once"], Site.Requests.All.Select(request => request.Path));
    }

    [Fact]
    public async Task The_network_cannot_point_at_local_files()
    {
        var list = Site.Serve("/list", $"https://example.org/fine\nfile://{await ToneAsync()}\nconcat:a|b\npipe:0");

        Assert.Equal("https://example.org/fine", Assert.Single(await App.ResolveAsync(list)).Uri);
        Assert.Contains("only at the network", (await App.FailureAsync(Site.Serve("/jump", _ => Reply.Redirect($"file://{App.Home.Root}")))).Message);
    }

    [Fact]
    public async Task Credentials_do_not_follow_a_redirect_to_another_origin()
    {
        using var other = new Site();
        App.Home.Install(Language.JavaScript, "kit", "X-Schemes=kit");
        var tone = other.ServeFile(await ToneAsync());

        await App.PlayAsync($"kit://link?link={Site.Serve("/jump", _ => Reply.Redirect(tone))}");

        Assert.Equal([true, false], Site.Requests.All.Concat(other.Requests.All).Select(request => request.Headers.ContainsKey("X-Token")));
    }

    [Fact]
    public async Task Each_limit_is_named_when_it_is_passed()
    {
        var line = Encoding.UTF8.GetBytes($"https://example.org/{new string('a', 5000)}\n");
        var endless = Site.Serve("/endless", _ => new(200, [])
        {
            Stream = async stream =>
            {
                while (true)
                {
                    await stream.WriteAsync(line);
                }
            },
        });
        var deep = Site.Serve("/deep", request => Reply.Text($"{Site.Root}{request.Target}x"));

        Assert.Contains("limit of 1 MiB", (await App.FailureAsync(endless)).Message);
        Assert.Contains("limit of 10 playlists", (await App.FailureAsync(deep + "?", recursive: true)).Message);
        Assert.Contains("limit of 5,000 entries", (await App.FailureAsync(App.Home.Write("long", string.Concat(Enumerable.Repeat("/a\n", 5001))))).Message);
    }

    [Fact]
    public async Task A_web_page_and_an_unknown_scheme_say_that_no_enhancer_handles_them()
    {
        Assert.Contains("a web page, not media, and no enhancer handles 127.0.0.1", (await App.FailureAsync(Site.Serve("/page", "<!DOCTYPE html><p>"))).Message);
        Assert.Contains("no enhancer handles the scheme 'odd'", (await App.FailureAsync("odd://a")).Message);
    }

    [Fact]
    public async Task A_list_of_nothing_but_itself_says_so() =>
        Assert.Contains("includes itself", (await App.FailureAsync(App.Home.Write("self.claps", "./self.claps"))).Message);

    /// <summary>Lists name tones and each other at random. The model walks them depth first, and leaves out what closes a cycle.</summary>
    [Fact]
    public async Task Nested_lists_expand_depth_first_whether_played_or_resolved()
    {
        const int Lists = 4;
        var tone = await File.ReadAllBytesAsync(await Media.MakeAsync("blip.wav", Media.Tone(0.01)));
        Enumerable.Range(Lists, 3).ToList().ForEach(number => App.Home.Write($"{number}.wav", tone));
        foreach (var lists in Gen.Int[0, Lists + 2].Array[1, 3].Array[Lists].Cases(40))
        {
            var paths = lists.Select((entries, number) => App.Home.Write(NameOf(number), string.Join('\n', entries.Select(NameOf)))).ToList();
            var expected = Expand(0, []).Select(number => $"{number}").ToList();
            App.Forget();

            await App.PlayAsync(paths[0]);
            IReadOnlyList<MediaItem> resolved = [];
            _ = await Record.ExceptionAsync(async () => resolved = await new MediaResolver(App.Host.Proxies).ResolveAsync(new(paths[0]), recursive: true, skipped: _ => { }));

            Assert.Equal(expected, resolved.Select(item => item.Title));
            Assert.Equal(expected, App.Events.All.Where(name => name.StartsWith("played", StringComparison.Ordinal)).Select(name => name["played ".Length..]));
            await App.ClosePlayersAsync();

            IEnumerable<int> Expand(int number, int[] ancestors) =>
                number >= Lists ? [number] : ancestors.Contains(number) ? [] : lists[number].SelectMany(entry => Expand(entry, [.. ancestors, number]));
        }

        static string NameOf(int number) => number < Lists ? $"{number}.claps" : $"{number}.wav";
    }

    private static Task<string> ToneAsync() => Media.MakeAsync("tone.wav", Media.Tone(0.5));
}
