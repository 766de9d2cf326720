using System.Text.Json.Nodes;

namespace Clapper.Plugins.Tests.Stock;

public sealed class ExtractorTests : StockTest
{
    private string PeerTube => Site.Root.Replace("http:", "peertube+http:");

    [Fact]
    public async Task PeerTube_plays_a_page_with_separate_sound_chapters_and_captions()
    {
        var (picture, sound) = (Site.ServeFile(await Media.MakeAsync("v.mp4", Media.Counter(2))), Site.ServeFile(await Media.MakeAsync("a.m4a", Media.Tone(2))));
        object[] files = [File(1080, "http://127.0.0.1:1/big", false), File(360, picture, false), File(0, sound, true)];
        Site.Serve("/api/v1/videos/a-1", _ => Json(new { name = "Talk", duration = 2, previewPath = "/p.jpg", files = Array.Empty<int>(), streamingPlaylists = new[] { new { playlistUrl = "http://h/master.m3u8", files } } }));
        Site.Serve("/api/v1/videos/a-1/chapters", _ => Json(new { chapters = new[] { new { timecode = 0, title = "A" }, new { timecode = 1, title = "B" } } }));
        Site.Serve("/api/v1/videos/a-1/captions", _ => Json(new { total = 2, data = new[] { "fr", "de" }.Select(id => new { language = new { id }, captionPath = $"/{id}.vtt" }) }));
        var page = Site.Serve("/w/a-1", """<!DOCTYPE html><html><meta property="og:platform" content="PeerTube">""", "Content-Type: text/html");
        Assert.Equal("http://h/master.m3u8", Assert.Single(await App.ResolveAsync($"{PeerTube}/videos/watch/a-1")).Uri);
        await SetAsync("clapper-peertube", ("max-height", 720u), ("subtitles", "es, de"));
        App.Player.Queue.AddItem(new(page));

        App.Player.Pause();

        await App.Events.NextAsync(name => name == "Paused");
        var item = App.Player.Queue[0];
        Assert.Equal(("Talk", $"{Site.Root}/de.vtt", "A B"), (item.Title, item.SubUri, string.Join(' ', item.Timeline.Select(marker => marker.Title))));
        Assert.Equal((1, 1), (App.Player.VideoStreams.Count, App.Player.AudioStreams.Count));

        static object File(int id, string fileUrl, bool hasAudio) => new { resolution = new { id }, fileUrl, hasAudio };
    }

    [Fact]
    public async Task PeerTube_lists_a_playlist_page_by_page_and_waits_when_it_is_told_to()
    {
        await SetAsync("clapper-peertube", ("endpoint", Site.Root));
        Site.Serve("/api/v1/video-playlists/x/videos", request => Site.Requests.All.Count == 1 ? new(429, [], "Retry-After: 0") : Json(new
        {
            total = 101,
            data = request.Target.Contains("start=100") ? new[] { Element("last") } : [new { type = 1, video = (object?)null }, .. Enumerable.Range(1, 99).Select(i => Element($"v{i}"))],
        }));

        var items = await App.ResolveAsync("peertube://videos.example/w/p/x");

        Assert.Equal((100, "peertube://videos.example/w/last", "last"), (items.Count, items[^1].Uri, items[^1].Title));

        static object Element(string id) => new { type = 0, video = new { shortUUID = id, name = id } };
    }

    [Theory]
    [InlineData(404, """{"detail":"Video not found","status":404}""", "HTTP 404: Video not found")]
    [InlineData(429, "Too many requests", "too many requests")]
    [InlineData(200, "", "is not JSON")]
    [InlineData(200, """{"files":[],"state":{"label":"To transcode"}}""", "no files (To transcode)")]
    [InlineData(200, """{"files":[{"fileUrl":"file:///a"}]}""", "not on the web")]
    public async Task PeerTube_names_what_went_wrong(int status, string body, string cause)
    {
        Site.Serve("/api/v1/videos/a", _ => Reply.Text(body, "Content-Type: application/problem+json") with { Status = status });

        Assert.Contains(cause, (await App.FailureAsync($"{PeerTube}/w/a")).Message);
    }

    [Theory]
    [InlineData("lbry://@chan#a/song#1", "lbry://@chan#a/song#1")]
    [InlineData("https://odysee.com/@chan:a/caf%C3%A9:1?r=x", "lbry://@chan:a/café:1")]
    [InlineData("https://odysee.com/$/embed/song/ab12", "lbry://song:ab12")]
    public async Task Lbry_finds_a_stream_and_plays_it_with_its_headers(string link, string claim)
    {
        var stream = Site.ServeFile(await Media.MakeAsync("tone.wav", Media.Tone(0.2)));
        await SetAsync("clapper-lbry", ("endpoint", Site.Serve("/proxy", request => JsonNode.Parse(request.Body) is var call && (string?)call!["params"]!["uri"] == claim
            ? Json(new { result = new { streaming_url = stream } })
            : Json(new { result = new Dictionary<string, object> { [claim] = new { value = new { title = "Song", audio = new { duration = 7 } } } } }))));
        App.Player.Queue.AddItem(new(link));

        App.Player.Play();

        await App.Events.NextAsync(name => name == "played Song");
        Assert.Equal(TimeSpan.FromSeconds(7), App.Player.Queue[0].GetTag("duration"));
        Assert.All(Site.Requests.All, request => Assert.Equal("https://odysee.com/", request.Headers["Referer"]));
    }

    [Theory]
    [InlineData(200, """{"error":{"code":-32080,"message":"couldn't find claim"}}""", "couldn't find claim")]
    [InlineData(200, """{"result":{"error":"Failed to resolve"}}""", "Failed to resolve")]
    [InlineData(200, """{"result":{}}""", "no stream")]
    [InlineData(200, "{}", "an empty reply")]
    [InlineData(429, "<html>", "HTTP 429")]
    public async Task Lbry_names_what_went_wrong(int status, string body, string cause)
    {
        await SetAsync("clapper-lbry", ("endpoint", Site.Serve("/proxy", _ => Reply.Text(body) with { Status = status })));

        Assert.Contains(cause, (await App.FailureAsync("lbry://a")).Message);
    }

    [Fact]
    public async Task Lbry_plays_a_stream_whose_details_are_lost()
    {
        await SetAsync("clapper-lbry", ("endpoint", Site.Serve("/proxy", request => request.Body.Contains("resolve") ? new(500, []) : Json(new { result = new { streaming_url = "https://h/a" } }))));

        Assert.Equal("https://h/a", Assert.Single(await App.ResolveAsync("lbry://a")).Uri);
    }
}
