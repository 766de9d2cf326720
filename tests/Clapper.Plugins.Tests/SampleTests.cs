namespace Clapper.Plugins.Tests;

public sealed class SampleTests : IAsyncLifetime
{
    private Application App { get; } = new(options => options.SearchPaths.Add(Checkout.Samples));

    private Site Site { get; } = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        Site.Dispose();
        await App.DisposeAsync();
    }

    [Fact]
    public async Task Page_video_finds_the_video_of_a_page()
    {
        var item = Assert.Single(await App.ResolveAsync("page+" + Site.Serve("/watch/page", "<title> A film </title><video><source src='../film.mp4'>")));

        Assert.Equal((Site.Root + "/film.mp4", "A film"), (item.Uri, item.Title));
    }

    [Fact]
    public async Task Newest_episode_picks_from_a_feed()
    {
        var feed = Site.Serve("/feed", "<rss><channel><item><title>Two</title><enclosure url='2.mp3'/></item><item><title>One</title><enclosure url='1.mp3'/></item></channel></rss>");
        await App.Proxy("newest_episode").SetLocallyAsync("skip", 1);

        var item = Assert.Single(await App.ResolveAsync("newest+" + feed));

        Assert.Equal((Site.Root + "/1.mp3", "One"), (item.Uri, item.Title));
    }

    [Fact]
    public async Task Tone_makes_the_tone_that_is_asked_for()
    {
        App.Home.Variables["CLAPPER_ENHANCERS_EXTRA_PATH"] = Checkout.Samples;

        await Command.SucceedAsync(App.Home, "--untimed", "--audio-out", "wav:out.wav", "--set", "Tone.seconds=1", "tone://hz/1000");

        var heard = await Sound.DecodeAsync(Path.Join(App.Home.Root, "out.wav"));
        Assert.Equal(Media.Rate, heard.Length);
        Assert.Equal(1000, heard.Frequency(), 2.0);
    }

    [Theory]
    [InlineData("a.jspf", """{"playlist": {"track": [{"location": ["songs/a%20b.mp3"], "title": "A"}, {}]}}""")]
    [InlineData("a.url", "[InternetShortcut]\r\nURL=songs/a b.mp3\r\n")]
    [InlineData("a.wpl", """<?wpl version="1.0"?><smil><body><seq><media src="songs\a b.mp3"/></seq></body></smil>""")]
    public async Task The_parsers_read_their_formats(string name, string content) =>
        Assert.Equal($"file://{App.Home.Root}/songs/a%20b.mp3", Assert.Single(await App.ResolveAsync(App.Home.Write(name, content))).Uri);

    [Fact]
    public async Task Now_playing_counts_plays()
    {
        App.Enable("now-playing");
        await PlayAsync(times: 2);

        await App.Events.FirstAsync(name => name == "text tone (play 1)");
        App.Player.Queue.SelectNextItem();

        await App.Events.FirstAsync(name => name == "text tone (play 2)");
    }

    [Fact]
    public async Task Sleep_timer_stops_the_player()
    {
        App.Enable("sleep_timer");
        await App.Proxy("sleep_timer").SetLocallyAsync("minutes", 0.001);

        await PlayAsync();

        await App.Events.NextAsync(name => name == "text Good night");
        Assert.Equal("Stopped", await App.Events.NextAsync());
    }

    [Fact]
    public async Task Ab_loop_goes_back_to_its_start()
    {
        Feed<TimeSpan> positions = new(), seeks = new();
        App.Player.PositionChanged += (_, position) => positions.Add(position.Value);
        App.Player.SeekDone += (_, _) => seeks.Add(App.Player.Position);
        App.Enable("AbLoop");
        await PlayAsync();
        await App.Player.FlushEventsAsync();

        await App.Player.Actions[0].InvokeAsync();
        var start = App.Player.Position;
        await positions.NextAsync(position => position > start);
        await App.Player.Actions[0].InvokeAsync();

        await seeks.NextAsync();
        Assert.Equal(["text Loop from here", "text Looping"], App.Events.All.Where(name => name.StartsWith("text", StringComparison.Ordinal)));
    }

    private async Task PlayAsync(int times = 1)
    {
        var tone = await Media.MakeAsync("tone.wav", Media.Tone(60));
        Enumerable.Range(0, times).ToList().ForEach(_ => App.Player.Queue.AddItem(MediaItem.FromFile(tone)));
        App.Player.Play();
        await App.Events.NextAsync(name => name == "Playing");
    }
}
