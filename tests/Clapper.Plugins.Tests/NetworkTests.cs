using System.Text;

namespace Clapper.Plugins.Tests;

public sealed class NetworkTests : IAsyncLifetime
{
    private Application App { get; } = new(options => options.Limits = new() { NetworkTime = TimeSpan.FromSeconds(2) });

    private Site Site { get; } = new();

    private Ear Ear { get; } = new();

    private string Downloads => Path.Join(App.Home.Root, "downloads");

    /// <summary>Several megabytes, with the index at the end.</summary>
    private static Task<string> FilmAsync => Media.MakeAsync("noise.mov", "-f lavfi -i anoisesrc=r=48000:d=30:seed=1 -c:a pcm_f32le");

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        Site.Dispose();
        await App.DisposeAsync();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_connection_that_drops_is_resumed_and_nothing_is_lost(bool downloading)
    {
        var film = await File.ReadAllBytesAsync(await FilmAsync);
        var url = Site.Serve("/film.mov", request => request.Headers["Range"] == "bytes=0-" ? Cut(film, 100_000, "Accept-Ranges: bytes") : new(200, film));
        var player = Load(url, downloading);
        Feed<string> complete = new();
        player.DownloadComplete += (_, download) => complete.Add(download.Location);

        player.Play();

        await App.Events.NextAsync(name => name == "ended");
        Assert.Equal(await Sound.DecodeAsync(await FilmAsync), Ear.Samples);
        Assert.Equal(downloading ? [player.Queue[0].CacheLocation!] : [], complete.All);
    }

    [Fact]
    public async Task A_finished_download_is_played_in_place_of_the_network()
    {
        var player = Load(Site.ServeFile(await FilmAsync), downloading: true);
        Feed<string> complete = new();
        player.DownloadComplete += (_, download) => complete.Add(download.Location);
        player.Pause();
        var path = await complete.NextAsync();
        player.Stop();
        var requests = Site.Requests.All.Count;

        player.Play();

        await App.Events.NextAsync(name => name == "ended");
        Assert.Equal([path], Directory.GetFiles(Downloads));
        Assert.Equal(await File.ReadAllBytesAsync(await FilmAsync), await File.ReadAllBytesAsync(path));
        Assert.Equal((requests, ".mov"), (Site.Requests.All.Count, Path.GetExtension(path)));
    }

    [Fact]
    public async Task A_download_that_breaks_off_is_an_error_and_leaves_no_file()
    {
        var tone = await File.ReadAllBytesAsync(await Media.MakeAsync("long.wav", Media.Tone(60)));
        var player = Load(Site.Serve("/tone.wav", _ => Cut(tone, 3 << 20)), downloading: true);

        player.Play();

        Assert.Contains("connection was lost", await App.Events.NextAsync(name => name.StartsWith("error", StringComparison.Ordinal)));
        await App.ClosePlayersAsync();
        Assert.Null(player.Queue[0].CacheLocation);
        Assert.Empty(Directory.GetFiles(Downloads));
    }

    [Fact]
    public async Task A_stalled_server_times_out_and_does_not_hold_up_a_stop()
    {
        Feed<string> closed = new();
        var player = Load(Site.Stall("/never", closed), downloading: false);
        player.Play();
        await Site.Requests.NextAsync();

        player.Stop();
        await closed.NextAsync();
        Assert.DoesNotContain(App.Events.All, name => name.StartsWith("error", StringComparison.Ordinal));
        player.Play();

        Assert.Contains("timed out", await App.Events.NextAsync(name => name.StartsWith("error", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_slow_server_shows_as_buffering()
    {
        var (release, tone) = (new TaskCompletionSource(), await File.ReadAllBytesAsync(await Media.MakeAsync("tone.mp3", $"{Media.Tone(2)} -b:a 320k")));
        var player = App.Player;
        player.Queue.AddItem(new(Site.Serve("/tone.mp3", _ => new(200, [])
        {
            Stream = async stream =>
            {
                // FFmpeg reads fifty packets of an MP3 before it is open.
                await stream.WriteAsync(tone.AsMemory(..60_000));
                await release.Task;
                await stream.WriteAsync(tone.AsMemory(60_000..));
            },
        })));
        player.Play();

        await App.Events.NextAsync(name => name == "Buffering");
        Assert.InRange(player.BufferPercent, 0, 99);
        release.SetResult();

        Assert.Equal("Playing", await App.Events.NextAsync());
    }

    [Fact]
    public async Task The_titles_of_an_old_radio_server_reach_the_item()
    {
        const int Interval = 8000;
        var sound = (await File.ReadAllBytesAsync(await Media.MakeAsync("radio.mp3", $"{Media.Tone(4)} -write_xing 0 -id3v2_version 0"))).Chunk(Interval).SkipLast(1);
        var body = sound.SelectMany((part, number) => part.Append((byte)2).Concat(Encoding.Latin1.GetBytes($"StreamTitle='Café {number}';".PadRight(32, '\0'))));
        var url = Site.Serve("/radio", request => new(200, [], "icy-name: Radio", $"icy-metaint: {Interval}")
        {
            Protocol = "ICY",
            Stream = stream => stream.WriteAsync(request.Headers["Icy-MetaData"] == "1" ? [.. body] : Array.Empty<byte>()).AsTask(),
        });

        var item = (await App.PlayAsync(url)).Queue[0];

        Assert.Matches("^Café [1-9]$", item.Title);
    }

    [Fact]
    public async Task A_radio_station_that_drops_is_tuned_in_again()
    {
        const int Interval = 9600;
        var sound = await File.ReadAllBytesAsync(await Media.MakeAsync("radio.mp3", $"{Media.Tone(4)} -b:a 192k -write_xing 0 -id3v2_version 0"));
        byte[] body = [.. sound.Chunk(Interval).SkipLast(1).SelectMany(part => part.Append((byte)0))];
        byte[] chunk = [.. Encoding.ASCII.GetBytes($"{body.Length - 500:x}\r\n"), .. body[..^500], .. "\r\n"u8];
        var player = Load(
            Site.Serve("/radio", _ => new(200, [], "Transfer-Encoding: chunked", $"icy-metaint: {Interval}")
            {
                // Only the second reply has the empty chunk that ends it properly.
                Stream = stream => stream.WriteAsync(Site.Requests.All.Count == 1 ? chunk : [.. chunk, .. "0\r\n\r\n"u8]).AsTask(),
            }),
            downloading: false);

        player.Play();

        await App.Events.NextAsync(name => name == "ended");
        Assert.DoesNotContain(App.Events.All, name => name.StartsWith("error", StringComparison.Ordinal));
        Assert.Equal(440, Ear.Samples[^(3 * Media.Rate)..^Media.Rate].Frequency(), 1.0);
        Assert.InRange(Ear.Samples.Length, 7.5 * Media.Rate, 8.1 * Media.Rate);
    }

    [Theory]
    [InlineData("a.m3u8", "-hls_time 0.5 -hls_playlist_type vod")]
    [InlineData("a.mpd", "-seg_duration 0.5")]
    [InlineData("a.mpd", "-seg_duration 0.5 -single_file 1")]
    public async Task Credentials_do_not_follow_a_segment_that_is_redirected_to_another_origin(string name, string options)
    {
        using var other = new Site();
        App.Home.Install(Language.JavaScript, "kit", "X-Schemes=kit");
        var manifest = await Media.MakeAsync(name, $"{Media.Tone(2)} -c:a aac {options}");
        foreach (var moved in Directory.GetFiles(Path.GetDirectoryName(manifest)!).Where(file => file != manifest).Select(file => other.ServeFile(file)))
        {
            Site.Serve(moved[other.Root.Length..], request => request.Headers.ContainsKey("X-Token") ? Reply.Redirect(moved) : new(403, []));
        }

        var player = Load($"kit://link?link={Site.ServeFile(manifest, "sesame")}", downloading: false);
        player.Play();

        await App.Events.NextAsync(name => name == "ended");
        Assert.InRange(Ear.Samples.Length, 2 * Media.Rate, 2.1 * Media.Rate);
        Assert.DoesNotContain(other.Requests.All, request => request.Headers.ContainsKey("X-Token"));
    }

    [Fact]
    public async Task Dash_with_its_segments_on_another_server_plays_whatever_proxy_is_set_for_other_hosts()
    {
        using var other = new Site();
        using var proxy = new Site();
        var manifest = await Media.MakeAsync("a.mpd", $"{Media.Tone(2)} -c:a aac -seg_duration 0.5");
        Array.ForEach(Directory.GetFiles(Path.GetDirectoryName(manifest)!), file => other.ServeFile(file));
        var text = (await File.ReadAllTextAsync(manifest)).Replace("<Period", $"<BaseURL>{other.Root.Replace("127.0.0.1", "localhost")}/</BaseURL><Period");
        (App.Home.Variables["http_proxy"], App.Home.Variables["no_proxy"]) = (proxy.Root, "localhost");
        var heard = Path.Join(App.Home.Root, "heard.wav");

        await Command.SucceedAsync(App.Home, "--untimed", "--video-out", "null", "--audio-out", $"wav:{heard}", Site.Serve("/a.mpd", text).Replace("127.0.0.1", "localhost"));

        Assert.InRange((await Sound.DecodeAsync(heard)).Length, 2 * Media.Rate, 2.1 * Media.Rate);
        Assert.Empty(proxy.Requests.All);
    }

    [Fact]
    public async Task A_live_dash_manifest_is_followed_without_flooding_its_server()
    {
        var manifest = await Media.MakeAsync("a.mpd", $"{Media.Tone(8)} -c:a aac -seg_duration 1");
        Array.ForEach(Directory.GetFiles(Path.GetDirectoryName(manifest)!), file => Site.ServeFile(file));
        var start = DateTime.UtcNow;
        var url = Site.Serve("/live.mpd", _ => Reply.Text($"""
            <MPD xmlns="urn:mpeg:dash:schema:mpd:2011" profiles="urn:mpeg:dash:profile:isoff-live:2011" type="dynamic" availabilityStartTime="{start:s}Z">
            <BaseURL>{Site.Root}/</BaseURL><Period><AdaptationSet contentType="audio"><Representation id="0" mimeType="audio/mp4" bandwidth="1">
            <SegmentTemplate timescale="1" initialization="init-stream0.m4s" media="chunk-stream0-$Number%05d$.m4s" startNumber="1">
            <SegmentTimeline><S t="0" d="1" r="{Math.Min(2 + (int)(DateTime.UtcNow - start).TotalSeconds, 7)}"/></SegmentTimeline>
            </SegmentTemplate></Representation></AdaptationSet></Period></MPD>
            """));

        Load(url, downloading: false).Play();

        await Site.Requests.NextAsync(request => request.Path == "/chunk-stream0-00006.m4s");
        Assert.InRange(Site.Requests.All.Count(request => request.Path == "/live.mpd"), 2, 4 + (2 * (DateTime.UtcNow - start).TotalSeconds));
    }

    private static Reply Cut(byte[] whole, int length, params string[] headers) =>
        new(200, [], [$"Content-Length: {whole.Length}", .. headers]) { Stream = stream => stream.WriteAsync(whole.AsMemory(..length)).AsTask() };

    private Player Load(string uri, bool downloading)
    {
        var player = App.NewPlayer(untimed: true);
        (player.AudioSink, player.DownloadDir, player.DownloadEnabled) = (Ear, Downloads, downloading);
        player.Queue.AddItem(new(uri));
        return player;
    }
}
