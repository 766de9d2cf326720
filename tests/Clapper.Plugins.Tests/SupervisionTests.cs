namespace Clapper.Plugins.Tests;

public sealed class SupervisionTests
{
    // Jint's search for cycles is quadratic in the depth, so those cases begin with most of the stack used up.
    private const string LowOnStack = """
        let most = 0; const down = (n, f) => { most++; return n ? [down(n - 1, f)] : f(); };
        try { down(-1); } catch {} const low = (f) => down(Math.floor(most * 0.7), f);
        """;

    private const string Touchy = """
        export default class {
          volumeChanged(volume) { this.postMessage("volume", { values: [volume] }, "application"); }
          messageReceived() { throw new Error("on purpose"); }
        }
        """;

    [Fact]
    public async Task A_failed_reactable_restarts_three_times_and_then_waits_to_be_enabled()
    {
        await using var app = new Application();
        app.Home.Add(Language.JavaScript, "touchy", Touchy);
        app.Enable("touchy");
        app.Player.Volume = 0.5;

        for (var i = 0; i < 4; i++)
        {
            await app.Messages.NextAsync(line => line == "volume 0.5");
            app.Post("fail");
            Assert.EndsWith(i < 3 ? "restarting it" : "stays off until it is edited or enabled again", (await app.Failures.NextAsync()).Message);
        }

        app.Player.Volume = 0.25;
        await app.Player.FlushEventsAsync();
        Assert.DoesNotContain("volume 0.25", app.Messages.All);
        app.Enable("touchy");
        Assert.Equal("volume 0.25", await app.Messages.NextAsync());
    }

    [Fact]
    public async Task A_slow_reactable_delays_no_other_and_gets_only_the_newest_position()
    {
        using var site = new Site();
        var release = new TaskCompletionSource();
        var gate = site.Serve("/gate", _ => new(200, []) { Stream = _ => release.Task });
        await using var app = new Application();
        app.Home.Install(Language.JavaScript, "watcher");
        app.Home.Add(Language.JavaScript, "quick", "export default class { queueEnded() { this.postMessage('quick', {}, 'application'); } }");
        Array.ForEach(["watcher", "quick"], app.Enable);
        app.Post("slow", gate);
        await site.Requests.NextAsync();

        app.Player.Queue.AddItem(MediaItem.FromFile(await Media.MakeAsync("tone.wav", Media.Tone(0.5))));
        app.Player.Play();
        await app.Messages.NextAsync(line => line == "quick");
        release.SetResult();

        await app.Messages.NextAsync(line => line == "ended");
        Assert.Equal(["position 0.5"], app.Messages.All.Where(line => line.StartsWith("position", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("const kept = []; for (;;) kept.push({ text: 'x'.repeat(99) + kept.length });", "more memory than the limit of 64 MiB")]
    [InlineData("let text = 'x'; for (;;) text += text;", "memory|string length")]
    [InlineData("new Array(2 ** 31).fill(0);", "memory|array")]
    [InlineData("const deep = () => [0].map(deep); deep();", "call stack")]
    [InlineData("JSON.parse('[[0]]', function again() { return JSON.parse('[0]', again); });", "call stack")]
    [InlineData(LowOnStack + "let a = []; for (let i = 0; i < 2e5; i++) a = [a]; low(() => JSON.stringify(a));", "call stack|recursion")]
    [InlineData("let a = []; for (let i = 0; i < 2e5; i++) a = [a]; a.flat(Infinity); throw Error('recursion survived');", "call stack|recursion")]
    [InlineData(LowOnStack + "let a = []; for (let i = 0; i < 2e5; i++) a = [a]; low(() => String(a));", "call stack|recursion")]
    [InlineData("const a = []; a[0] = a; a.flat(Infinity);", "call stack|recursion")]
    [InlineData("let p = {}; for (let i = 0; i < 2e5; i++) p = new Proxy(p, {}); p.x; throw Error('recursion survived');", "call stack|recursion")]
    [InlineData("let f = () => 0; for (let i = 0; i < 2e5; i++) f = Object.defineProperty(f.bind(), 'name', { value: '' }); f(); throw Error('recursion survived');", "call stack|recursion")]
    [InlineData("let o = {}; for (let i = 0; i < 2e5; i++) o = Object.create(o); o.x; 'x' in o; o.y = 1; throw Error('recursion survived');", "call stack|recursion")]
    [InlineData("eval('('.repeat(2e5) + ')'.repeat(2e5));", "SyntaxError|call stack|recursion")]
    [InlineData("eval('1' + '+a'.repeat(5e4));", "nesting")]
    [InlineData("new RegExp('('.repeat(2e5) + ')'.repeat(2e5)).test(''); throw Error('recursion survived');", "SyntaxError|call stack|recursion")]
    [InlineData("function* again() { yield* again(); } [...again()];", "call stack")]
    [InlineData("const again = async () => { await again(); }; await again();", "call stack")]
    [InlineData("const self = {}; self.self = self; this.store.set('key', self);", "contains itself")]
    [InlineData("const again = () => Promise.resolve().then(again); await again();", "timed out|memory")]
    [InlineData("process.exit(1);", "process is not defined")]
    [InlineData("System.Environment.Exit(1);", "System is not defined")]
    public async Task JavaScript_cannot_take_the_player_down(string code, string cause)
    {
        using var home = new Home();
        home.Add(Language.JavaScript, "wild", $"export default class {{ async extract() {{ {code} }} }}", "X-Schemes=wild");
        if (cause.Contains("memory"))
        {
            // The heap that it is measured against must be a process's own.
            await using var app = new Application(options => (options.Isolation, options.Limits) = (EnhancerIsolation.Process, new() { MemoryBytes = 64 << 20, CallTime = TimeSpan.FromSeconds(5) }), home);
            Assert.Matches($"wild: .*({cause})", (await app.FailureAsync("wild://a")).Message);
            return;
        }

        var (exit, _, errors) = await Command.RunAsync(home, "resolve", "wild://a");

        Assert.Matches($"^clapper: wild://a: wild: .*({cause}).*$", errors);
        Assert.Equal(1, exit);
    }

    [Fact]
    public async Task Garbage_does_not_count_against_a_scripts_memory()
    {
        await using var app = new Application(options => options.Limits = new() { MemoryBytes = 256 << 20 });
        const string Source = "export default class { extract(u, h) { for (let i = 0; i < 1000; i++) new Uint8Array(1 << 20); h.fillWithText('text/x-uri', 'file:///done'); } }";
        app.Home.Add(Language.JavaScript, "messy", Source, "X-Schemes=messy");

        Assert.Equal("done", await app.TitleAsync("messy://a"));
    }

    [Fact]
    public async Task An_extractor_works_again_after_its_worker_has_died()
    {
        await using var app = new Application();
        const string Source = """
            import os, clapper
            class Fragile(clapper.Extractable):
                def extract(self, uri, harvest, cancellable):
                    print("[\"result\", 1, null]")
                    os._exit(7) if uri.host == "die" else harvest.fill_with_text("text/x-uri", "file:///alive")
            """;
        app.Home.Add(Language.CPython, "fragile", Source, "X-Schemes=fragile");

        Assert.EndsWith("fragile: its worker process exited with code 7", (await app.FailureAsync("fragile://die")).Message);
        Assert.Equal("alive", await app.TitleAsync("fragile://live"));
    }

    [Fact]
    public async Task A_forgotten_promise_that_fails_is_reported_with_its_line()
    {
        await using var app = new Application();
        app.Home.Add(Language.JavaScript, "loose", "export default class { muteChanged() {\n(async () => { await 0; null.x; })(); } }");
        app.Enable("loose");

        app.Player.Mute = true;

        Assert.Matches(@"^loose: unhandled promise rejection: TypeError.*loose\.js:2", (await app.Failures.NextAsync()).Message);
    }
}
