namespace Clapper.Plugins.Tests.Stock;

/// <summary>The real yt-dlp, on pages that its generic extractor reads and on a site that a plugin of its own describes.</summary>
public sealed class YtDlpTests : StockTest
{
    private const string Extractor = """
        from yt_dlp.extractor.common import InfoExtractor

        class LoopbackIE(InfoExtractor):
            _VALID_URL = r"http://127.0.0.1:\d+/site/(?P<id>\w+)"

            def _real_extract(self, url):
                info = self._download_json(url, "a")
                return dict(info, id="a", title=info["title"] + "".join(self._configuration_arg("some_key", casesense=True)))
        """;

    public YtDlpTests()
    {
        Home.Write("plugins/yt_dlp_plugins/extractor/loopback.py", Extractor);
        Home.Variables["PYTHONPATH"] = Path.Join(Home.Root, "plugins");
    }

    [Theory]
    [InlineData("v.mp4", "a.m4a", "-c:a alac")]
    [InlineData("v.webm", "a.flac", "")]
    public async Task Separate_streams_play_together_from_any_point_with_cookies_chapters_and_subtitles(string video, string audio, string options)
    {
        var (picture, sound) = (await Media.MakeAsync(video, $"{Media.Counter(4)} -g 50"), await Media.MakeAsync(audio, $"{Media.Sweep(4)} {options}"));
        object[] formats =
        [
            new { url = "http://127.0.0.1:1/big.mp4", vcodec = "avc1.64", acodec = "none", height = 2160 },
            new { url = "http://127.0.0.1:1/other.webm", vcodec = "vp9", acodec = "none", height = 720 },
            new { url = Site.ServeFile(picture), vcodec = "avc1.42", acodec = "none", height = 480 },
            new { url = Site.ServeFile(sound), vcodec = "none", acodec = "mp4a.40.2" },
        ];
        var subtitles = new { en = new[] { new { ext = "vtt", url = Site.Serve("/en.vtt", "WEBVTT\n\n00:00.000 --> 00:04.000\nHello\n") } } };
        var page = "ytdlp://" + Site.Serve("/site/a", _ => Json(new { title = "Film", formats, subtitles, chapters = new[] { new { start_time = 1, end_time = 2 } } }));
        var cookies = Home.Write("cookies.txt", "# Netscape HTTP Cookie File\n127.0.0.1\tFALSE\t/\tFALSE\t0\tsid\tsesame\nexample.org\tFALSE\t/\tFALSE\t0\tother\tx\n");
        string[] settings = ["--set", $"clapper_yt_dlp.cookies-file={cookies}", "--set", "clapper_yt_dlp.max-height=1080", "--set", @"clapper_yt_dlp.extractor-args=--extractor-args 'Loopback:Some-Key=A\,B,C'"];
        var heard = Path.Join(Home.Root, "heard.wav");

        var probed = await Command.SucceedAsync(Home, ["probe", .. settings, page]);
        var events = await Command.SucceedAsync(Home, ["--events", "--start", "3", "--video-out", "null", "--audio-out", $"wav:{heard}", .. settings, page]);

        Assert.Matches(@"(?s)title +FilmA,BC.*chapter +0:01 .*video 0 .*audio 0", probed);
        Assert.Contains("\"name\":\"subtitle_streams\",\"value\":0", events);
        Assert.InRange((await Sound.DecodeAsync(heard)).Distance((await Sound.DecodeAsync(sound))[(3 * Media.Rate)..]), 0, 0.001);
        Assert.Equal(1, (double)(await Sound.DecodeAsync(heard)).Length / Media.Rate, 0.05);
        Assert.All(Site.Requests.All, request => Assert.Equal("sid=sesame", request.Headers["Cookie"]));
        Assert.Single(Site.Requests.All, request => request.Path == "/site/a");
    }

    [Theory]
    [InlineData("a.mpd", "-seg_duration 1")]
    [InlineData("v%v.m3u8", "-hls_time 1 -hls_playlist_type vod -master_pl_name a.m3u8 -var_stream_map v:0,agroup:g~a:0,agroup:g")]
    public async Task A_page_with_a_manifest_plays_picture_and_sound(string name, string options)
    {
        var folder = Path.GetDirectoryName(await Media.FilmAsync(name, $"-c:v libx264 -b:v 100k -pix_fmt yuv420p -c:a aac {options}"))!;
        Array.ForEach(Directory.GetFiles(folder), file => Site.ServeFile(file));
        var page = Site.Serve("/page", $"""<html><title>Page</title><video><source src="/a{Path.GetExtension(name)}"></video>""", "Content-Type: text/html");
        var (player, ear, eye) = (App.NewPlayer(untimed: true), new Ear(), new Eye());
        (player.AudioSink, player.VideoSink) = (ear, eye);
        player.Queue.AddItem(new("ytdlp+" + page));

        player.Play();

        await App.Events.NextAsync(name => name == "ended");
        Assert.Equal(4, (double)ear.Samples.Length / Media.Rate, 0.15);
        Assert.Equal(100, eye.Seen.All.Count(seen => seen.StartsWith("64x48", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_playlists_entries_are_extracted_in_their_turn()
    {
        var tone = Site.ServeFile(await Media.MakeAsync("tone.wav", Media.Tone(0.2)));
        object?[] entries =
        [
            new { _type = "url", title = "Flat", url = Site.Serve("/site/one", _ => Json(new { title = "One", url = tone })) },
            new { _type = "url", url = "file:///etc/hostname" },
            new { id = "b", title = "Two", url = tone },
        ];

        var events = await Command.SucceedAsync(Home, ["--events", "--untimed", .. Command.Quietly, "ytdlp+" + Site.Serve("/site/list", _ => Json(new { _type = "playlist", title = "List", entries }))]);

        Assert.Matches("(?s)played_item_changed[^\n]*\"One\".*played_item_changed[^\n]*\"Two\"", events);
    }

    [Fact]
    public async Task A_missing_page_cookie_file_or_package_gives_one_line_that_says_what_to_do()
    {
        var page = $"ytdlp+{Site.Root}/gone";
        Assert.Matches("^[^\n]*HTTP Error 404[^\n]*$", (await Command.RunAsync(Home, "resolve", page)).Errors);
        Assert.Contains("cookies-file /no cannot be read", (await Command.RunAsync(Home, "resolve", "--set", "clapper_yt_dlp.cookies-file=/no", page)).Errors);

        await Tool.RunAsync("/usr/bin/python3", ["-m", "venv", "--without-pip", Path.Join(Home.Root, "bare")]);
        Home.Variables["CLAPPER_PYTHON"] = Path.Join(Home.Root, "bare/bin/python3");

        Assert.Matches("^[^\n]*pip install yt-dlp[^\n]*$", (await Command.RunAsync(Home, "resolve", page)).Errors);
    }
}
