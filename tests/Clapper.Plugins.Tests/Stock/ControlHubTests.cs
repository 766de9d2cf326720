using System.Net;
using System.Net.WebSockets;
using System.Text;
using PuppeteerSharp;

namespace Clapper.Plugins.Tests.Stock;

public sealed class ControlHubTests : StockTest
{
    private const string Module = "clapper-control-hub";
    private const string Nasty = "<img src=x onerror=window.hit=1> \"A\" & <b>B</b>";

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    private readonly Feed<Message> _messages = new();
    private Uri _link = null!;

    private string Root => $"127.0.0.1:{_link.Port}";

    [Fact]
    public async Task It_speaks_upstreams_http()
    {
        var item = new MediaItem("http://h/a", Tags.Empty.Add("artist", "X").Add("artist", "é \"Y\"").Add("duration", 5));
        item.Timeline.InsertMarker(new(MarkerType.Chapter, "\"\\\n", TimeSpan.FromSeconds(1.5)));
        App.Player.Queue.AddItem(item);
        await StartAsync();

        var fields = $"\"id\":{item.Id},\"title\":null,\"duration\":0.000";
        Assert.Equal($$$"""200 {"state":0,"position":0.000,"speed":1.00,"volume":1.00,"mute":false,"queue":{"controllable":false,"progression":0,"played_index":4294967295,"items":[{{{{fields}}}}]}}""", await GetAsync("/any"));
        Assert.Equal($$"""200 {{{fields}},"timeline":[{"marker_type":2,"title":"\"\\\n","start":1.500,"end":-1.000}]}""", await GetAsync($"/item?id={item.Id}&timeline=1"));
        Assert.Equal("""200 taglist, artist=(string){ X, "\303\251\ \"Y\"" }, duration=(guint64)5000000000;""", await GetAsync($"/tags?id={item.Id}"));
        Assert.Equal("204 ", await GetAsync("/item?id=4000000000"));
        Assert.StartsWith("400", await GetAsync("/tags?id=-1"));
        Assert.StartsWith("403", await GetAsync("/", ("Host", "example.org")));
        Assert.StartsWith("403", await GetAsync("/", ("Origin", "http://127.0.0.1:1")));
        await Assert.ThrowsAsync<WebSocketException>(() => ConnectAsync("http://example.org"));

        await SetAsync(Module, ("active", false));
        await App.Player.FlushEventsAsync();
        await Assert.ThrowsAsync<HttpRequestException>(() => GetAsync("/"));
    }

    [Fact]
    public async Task Commands_steer_the_player_and_events_follow()
    {
        var (book, queue) = (MediaItem.FromFile(await BookAsync()), App.Player.Queue);
        queue.AddItem(book);
        await StartAsync();
        using var socket = await ConnectAsync();

        await SendAsync(socket, "clear", "set_progression 9", "set_volume 3", "set_volume 1e0", "seek -1", "set_speed 0", "Play", "set_volume 0");
        Assert.StartsWith("""{"event":"snapshot","state":0,""", await ReceiveAsync(socket));
        Assert.Equal("""{"event":"volume_changed","volume":0.00}""", await ReceiveAsync(socket));
        await SendAsync(socket, "pause", "seek 61.5");
        await ReceiveAsync(socket, """{"event":"position_changed","position":61.500}""");
        queue.InsertItem(new("http://h/a"), 0);
        await ReceiveAsync(socket, """{"event":"played_index_changed","played_index":1}""");

        await SetAsync(Module, ("queue-controllable", true));
        await ReceiveAsync(socket, "\"controllable\":true");
        await SendAsync(socket, $"add {book.Uri}", "add FILE://localhost/a", "add /a", "add concat:a|b", "add data:,a", $"insert https://h/b {book.Id}", $"remove {queue[0].Id}");
        await ReceiveAsync(socket, """{"event":"played_index_changed","played_index":0}""");
        Assert.Equal([book.Uri, "https://h/b"], queue.Select(item => item.Uri));
    }

    [Fact]
    public async Task A_client_that_does_not_read_holds_up_nobody_and_catches_up_by_a_snapshot()
    {
        App.Player.Queue.AddItem(new("http://h/a", Tags.Empty.Add("title", new string('x', 16 << 20))));
        await StartAsync();
        using var slow = await ConnectAsync();
        using var quick = await ConnectAsync();

        Enumerable.Range(0, 3000).ToList().ForEach(i => App.Player.Volume = i % 2);
        App.Player.Mute = true;

        await ReceiveAsync(quick, "\"mute\":true");
        Assert.Contains("\"mute\":true", await GetAsync("/"));
        await ReceiveAsync(slow, "\"mute\":true");
    }

    [Fact]
    public async Task Beyond_loopback_it_needs_the_token_that_its_link_and_qr_code_show()
    {
        await StartAsync(("address", "0.0.0.0"));

        Assert.StartsWith("401", await GetAsync("/"));
        Assert.StartsWith("401", await GetAsync("/?token=wrong"));
        Assert.StartsWith("200", await GetAsync("/" + _link.Query));
        Assert.StartsWith("200", await GetAsync("/", ("Authorization", "Bearer " + _link.Query.Split('=')[1])));
        await Assert.ThrowsAsync<WebSocketException>(() => ConnectAsync());
        Assert.Contains($"text Remote control: {_link}", App.Events.All);

        var rows = App.Log.All.Where(line => line.Contains('█')).Select(line => line.Split(": ", 2)[1]).SelectMany(line => new[] { "█▀", "█▄" }.SelectMany(
            light => Enumerable.Repeat(string.Concat(line.Select(cell => light.Contains(cell) ? "0 0 0 0 " : "1 1 1 1 ")), 4))).ToList();
        var picture = Home.Write("qr.pbm", $"P1\n{rows[0].Length / 2} {rows.Count}\n{string.Join('\n', rows)}\n");
        Assert.Equal($"{_link}\n", (await Tool.RunAsync("zbarimg", ["--quiet", "--raw", "--nodbus", picture])).Output);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_reported()
    {
        App.Player.MessageReceived += (_, message) => _messages.Add(message.Value);
        await SetAsync(Module, ("active", true), ("port", new Uri(Site.Root).Port));
        App.Enable(Module);
        App.Player.Mute = true;

        Assert.Equal("enhancer-error", (await _messages.NextAsync()).Name);
        Assert.Contains("in use", (await App.Failures.NextAsync()).Message);
    }

    [Fact]
    public async Task On_a_phone_the_page_shows_and_steers_the_player_and_a_title_stays_text()
    {
        var (player, book) = (App.Player, MediaItem.FromFile(await BookAsync(Nasty)));
        Array.ForEach([book, MediaItem.FromFile(await BookAsync("Second"))], player.Queue.AddItem);
        book.Timeline.InsertMarker(new(MarkerType.Custom1, Nasty, TimeSpan.FromSeconds(80), TimeSpan.FromSeconds(95)));
        player.Pause();
        await StartAsync(("queue-controllable", true), ("token", "a secret"));
        await using var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Environment.GetEnvironmentVariable("PATH")!.Split(':').Select(folder => Path.Join(folder, "chromium")).First(File.Exists),
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", .. Environment.IsPrivilegedProcess ? new[] { "--no-sandbox" } : []],
            DefaultViewport = new() { Width = 360, Height = 740, IsMobile = true, HasTouch = true, DeviceScaleFactor = 2 },
        });
        var page = await browser.NewPageAsync();
        List<string> errors = [];
        page.PageError += (_, error) => errors.Add(error.Message);

        await page.GoToAsync($"{_link}?token=a%20secret");
        await ShowsAsync("#title", Nasty);
        await page.TapAsync("#seek");
        await ShowsAsync("#chapter", "Story");
        await page.TapAsync("#volume");
        await ShowsAsync("#level", "75%");
        await page.ScreenshotAsync(Path.Join(Checkout.Root, "artifacts", "remote.png"));

        Assert.Equal((60, 0.75), (Math.Round(player.Position.TotalSeconds / 10) * 10, player.Volume));
        Assert.Equal("3 0 360 false", await page.EvaluateExpressionAsync<string>(
            "[document.querySelectorAll('#markers span').length, document.querySelectorAll('img, b').length, document.documentElement.scrollWidth, 'hit' in window].join(' ')"));
        await page.TapAsync("#toggle");
        await ShowsAsync("#status", "Playing");
        await page.TapAsync("#next");
        await ShowsAsync("#title", "Second");
        player.Queue.RemoveItem(book);
        await ShowsAsync("#queue", "Second2:00×");
        Assert.Empty(errors);
        Assert.DoesNotContain(App.Log.All.Concat(App.Events.All), line => line.Contains("secret"));

        Task ShowsAsync(string selector, string text) => page.EvaluateFunctionAsync(
            """
            (selector, text) => new Promise((resolve) => {
              const check = () => document.querySelector(selector).textContent === text && resolve();
              new MutationObserver(check).observe(document, { childList: true, subtree: true });
              check();
            })
            """,
            selector, text).WaitAsync(Tool.Patience);
    }

    private static async Task SendAsync(WebSocket socket, params string[] commands)
    {
        foreach (var command in commands)
        {
            await socket.SendAsync(Encoding.UTF8.GetBytes(command), WebSocketMessageType.Text, true, default);
        }
    }

    private static async Task<string> ReceiveAsync(WebSocket socket, string part = "")
    {
        while (true)
        {
            using var frame = new StreamReader(WebSocketStream.CreateReadableMessageStream(socket));
            if (await frame.ReadToEndAsync().WaitAsync(Tool.Patience) is var text && text.Contains(part))
            {
                return text;
            }
        }
    }

    private async Task StartAsync(params (string, object)[] settings)
    {
        App.Player.MessageReceived += (_, message) => _messages.Add(message.Value);
        App.Player.Autoplay = true;
        App.Player.Autoplay = false;
        await SetAsync(Module, [("active", true), .. settings]);
        App.Enable(Module);
        _link = new((string)(await _messages.NextAsync()).Fields["url"]!);
        await App.Player.FlushEventsAsync();
    }

    private async Task<string> GetAsync(string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"http://{Root}{path}");
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using var reply = await Http.SendAsync(request);
        Assert.Equal("ClapperControlHub", $"{reply.Headers.Server}");
        return $"{(int)reply.StatusCode} {await reply.Content.ReadAsStringAsync()}";
    }

    private async Task<WebSocket> ConnectAsync(string? origin = null)
    {
        var socket = new ClientWebSocket { Options = { Proxy = new WebProxy() } };
        if (origin is not null)
        {
            socket.Options.SetRequestHeader("Origin", origin);
        }

        await socket.ConnectAsync(new($"ws://{Root}/websocket"), default);
        return socket;
    }
}
