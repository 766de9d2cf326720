namespace Clapper.Plugins.Tests;

public sealed class JavaScriptTests
{
    [Fact]
    public async Task The_web_apis_give_the_standards_answers()
    {
        using var site = new Site();
        site.Serve("/moved", _ => Reply.Redirect("/echo"));
        site.Serve("/echo", request => Reply.Text($"{request.Method} {request.Headers.GetValueOrDefault("Content-Type")} {request.Body}", "Set-Cookie: a=1", "Set-Cookie: b=2"));
        site.Stall("/never", new());
        await using var app = new Application();
        app.Home.Install(Language.JavaScript, "web", "X-Schemes=web");
        app.Home.Write("enhancers/web/data.json", """{"answer": 42}""");

        var title = await app.TitleAsync($"web://a?{site.Root}");

        Assert.True(title == "25 checks", title);
    }

    [Theory]
    [InlineData("export default { extract: (uri, harvest) => FILL };")]
    [InlineData("export default class { extract = (uri, harvest) => FILL; }")]
    [InlineData("export class Aid {} export class Named { extract(uri, harvest) { FILL; } }")]
    [InlineData("export default class { store = 'mine'; http() {} extract(uri, harvest) { this.log = this.store + this.http(); FILL; } }")]
    [InlineData("await new Promise((done) => setTimeout(done)); export default class { extract(uri, harvest) { FILL; } }")]
    public async Task An_enhancer_may_be_written_in_any_usual_way(string source)
    {
        await using var app = new Application();
        app.Home.Add(Language.JavaScript, "a", source.Replace("FILL", "harvest.fillWithText('text/x-uri', `file:///${encodeURIComponent(uri)}`)"), "X-Schemes=lbry");

        Assert.EndsWith(Uri.EscapeDataString("lbry://@channel:a/video:2"), Assert.Single(await app.ResolveAsync("lbry://@channel:a/video:2")).Uri);
    }

    [Fact]
    public async Task The_console_shows_any_value_on_one_line()
    {
        await using var app = new Application();
        const string Source = "const a = { b: [1, 'c'], m: new Map([[1, 2]]) }; a.a = a; console.log('%s: %d', 'n', '2', a, null); console.warn(new URL('http://a'));";
        app.Home.Add(Language.JavaScript, "a", Source);

        await app.Proxy("a").GetTargetInterfacesAsync();

        Assert.Equal(["Information: n: 2 { b: [ 1, \"c\" ], m: Map [ [ 1, 2 ] ], a: [Circular] } null", "Warning: http://a/"], app.Log.All);
    }
}
