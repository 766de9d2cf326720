namespace Clapper.Plugins.Tests;

public sealed class ProxyTests
{
    private const string Noisy = """
        console.log("loaded");
        export default class { static properties = { size: 1 }; extract(uri, harvest) { harvest.fillWithText("text/x-uri", "file:///a"); harvest.setExpirationSeconds(600); } }
        """;

    [Theory]
    [InlineData("https://example.org/a", true)]
    [InlineData("HTTPS://user@WWW.Example.ORG:8443/", true)]
    [InlineData("https://m.example.org", true)]
    [InlineData("https://www.m.example.org", false)]
    [InlineData("https://sub.example.org", false)]
    [InlineData("https://a.b.wild.example", true)]
    [InlineData("https://notwild.example", false)]
    [InlineData("https://example.org@other.example/example.org", false)]
    [InlineData("http://example.org", false)]
    [InlineData("own://@any:thing/at all", true)]
    public async Task Uris_match_by_scheme_and_host(string uri, bool matches)
    {
        await using var app = new Application();
        app.Home.Add(Language.JavaScript, "a", Noisy, "X-Schemes=https;own", "X-Hosts=example.org;*.wild.example");

        Assert.Equal(matches, app.Host.Proxies.CanExtract(uri));
        Assert.Empty(app.Log.All);
    }

    [Fact]
    public async Task A_player_copies_the_flags_and_reactables_are_off()
    {
        await using var app = new Application();
        app.Home.Add(Language.JavaScript, "a", Noisy, "X-Schemes=a", "Version=2", "Description=Does a");
        app.Home.Install(Language.JavaScript, "watcher");
        var (global, before) = (app.Host.Proxies[0], app.NewPlayer().EnhancerProxies[0]);

        Assert.Equal([true, false], app.Host.Proxies.Select(proxy => proxy.TargetCreationAllowed));
        global.TargetCreationAllowed = false;

        Assert.Equal((true, false), (before.TargetCreationAllowed, app.NewPlayer().EnhancerProxies[0].TargetCreationAllowed));
        Assert.Equal(("2", "Does a", "a", "a", null), (global.Version, global.Description, global.GetExtraData("Schemes"), global.GetExtraData("X-Schemes"), global.GetExtraData("schemes")));
        await Assert.ThrowsAsync<InvalidOperationException>(() => global.SetLocallyAsync("size", 2));
    }

    [Fact]
    public async Task A_later_run_knows_its_properties_and_harvests_without_running_it_unless_the_cache_is_damaged()
    {
        using var home = new Home();
        var source = home.Add(Language.JavaScript, "a", Noisy, "X-Schemes=a");
        Assert.Contains(1, await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(LoadsAsync))));
        Assert.Equal(0, await LoadsAsync());
        var files = Directory.GetFiles(Path.Join(home.Cache, "enhancers"), "*", SearchOption.AllDirectories);
        Assert.All(files, file => Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, new FileInfo(file).UnixFileMode));

        foreach (var file in files)
        {
            File.WriteAllBytes(file, File.ReadAllBytes(file)[..^9]);
            Assert.Equal((1, 0), (await LoadsAsync(), await LoadsAsync()));
        }

        File.AppendAllText(source, " ");
        Assert.Equal(1, await LoadsAsync());

        async Task<int> LoadsAsync()
        {
            await using var app = new Application(home: home);
            Assert.Equal("size", Assert.Single(await app.Proxy("a").GetTargetPropertiesAsync()).Name);
            Assert.Equal("a", await app.TitleAsync("a://b"));
            return app.Log.All.Count;
        }
    }

    [Fact]
    public async Task Dependencies_load_first_and_can_be_imported()
    {
        await using var app = new Application();
        app.Home.Add(Language.JavaScript, "base", "console.log('base'); export const title = 'Shared';", "Depends=user");
        app.Home.Add(Language.JavaScript, "user", "import { title } from 'base'; export default class { extract(u, h) { h.fillWithText('text/x-uri', `file:///${title}`); } }", "X-Schemes=user", "Depends=base");
        app.Home.Add(Language.JavaScript, "orphan", Noisy, "X-Schemes=orphan", "Depends=base;absent");
        app.Home.Add(Language.JavaScript, "bad", "throw new Error('no good');");
        app.Home.Add(Language.JavaScript, "victim", Noisy, "X-Schemes=victim", "Depends=bad");

        Assert.Equal("Shared", await app.TitleAsync("user://a"));
        Assert.Contains("depends on 'absent', which is not installed", (await app.FailureAsync("orphan://a")).Message);
        Assert.Contains("depends on 'bad', which failed to load: Error: no good", (await app.FailureAsync("victim://a")).Message);
    }

    [Theory]
    [InlineData(Language.JavaScript, "export class Helper {}", "has no extract, parse or callback")]
    [InlineData(Language.JavaScript, "export default class { static properties = { a: { type: 'int', default: 'x' } }; extract() {} }", "'a' is declared wrongly")]
    [InlineData(Language.JavaScript, "\nimport '../outside.js';", "outside the enhancer's own folder")]
    [InlineData(Language.JavaScript, "import fs from 'node:fs';", "cannot import \"node:fs\"")]
    [InlineData(Language.JavaScript, "\n\nlet a = ;", @"SyntaxError.*a\.js:3")]
    [InlineData(Language.IronPython, "\n\ndef broken(:", @"SyntaxError.*a\.py:3")]
    [InlineData(Language.CPython, "\n\ndef broken(:", @"SyntaxError.*a\.py:3")]
    [InlineData(Language.CPython, "\nimport no_such_package", @"No module named 'no_such_package'.*a\.py:2")]
    [InlineData(Language.CPython, "class A: pass", "has no class that derives from")]
    [InlineData(Language.CSharp, "class A {\n\nint a = \"\"; }", @"CS0029.*a\.cs:3")]
    [InlineData(Language.CSharp, "\n#load \"absent.csx\"", @"#load cannot find.*a\.cs:2")]
    public async Task Code_that_cannot_be_used_is_reported_with_the_cause(Language language, string source, string pattern)
    {
        await using var app = new Application();
        app.Home.Write("enhancers/outside.js", "");
        app.Home.Add(language, "a", source, "X-Schemes=a");

        Assert.Matches(pattern, (await app.FailureAsync("a://b")).Message);
        Assert.Matches(pattern, app.Proxy("a").Problem);
    }
}
