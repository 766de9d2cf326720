using System.Security.Cryptography;

namespace Clapper.Plugins.Tests.Stock;

public sealed class SponsorBlockTests : StockTest
{
    private const string Module = "clapper-sponsorblock";
    private const string Id = "abcDEF12-_z";

    private static readonly string Route = "/api/skipSegments/" + Convert.ToHexStringLower(SHA256.HashData(System.Text.Encoding.ASCII.GetBytes(Id)))[..4];

    [Fact]
    public async Task Segments_are_asked_for_by_hash_prefix_marked_and_skipped()
    {
        Site.Serve(Route, _ => Json(new[]
        {
            new { videoID = "another", segments = new[] { Segment("sponsor", 0, 110) } },
            new { videoID = Id, segments = new[] { Segment("sponsor", 0, 40), Segment("sponsor", 35, 50), Segment("intro", 50, 70), Segment("sponsor", 50, 99, videoDuration: 300) } },
        }));

        var (item, seeks) = await PlayAsync(("mark-only", "intro"));

        Assert.InRange(await seeks.NextAsync(), 50, 60);
        Assert.Equal(["sponsor", "sponsor", "intro"], item.Timeline.Where(marker => marker.MarkerType == MarkerType.Custom1).Select(marker => marker.Title));
        Assert.DoesNotContain(Id, Assert.Single(Site.Requests.All).Target);

        // Going back into one is meant.
        App.Player.Seek(TimeSpan.FromSeconds(20));
        await seeks.NextAsync();
        await App.Player.FlushEventsAsync();
        Assert.InRange(App.Player.Position.TotalSeconds, 20, 30);

        static object Segment(string category, double start, double end, double videoDuration = 120) => new { category, actionType = "skip", segment = new[] { start, end }, videoDuration };
    }

    [Theory]
    [InlineData(404, false)]
    [InlineData(429, true)]
    [InlineData(200, true)]
    public async Task Chapters_are_skipped_by_their_titles_whatever_the_server_says(int status, bool warns)
    {
        Site.Serve(Route, _ => new(status, []));

        var (_, seeks) = await PlayAsync(("chapter-pattern", "^open"));

        Assert.InRange(await seeks.NextAsync(), 30, 40);
        await (warns ? App.Log.FirstAsync(line => line.Contains("could not be fetched")) : (Task)Site.Requests.NextAsync());
        Assert.Empty(App.Failures.All);
    }

    private async Task<(MediaItem Item, Feed<double> Seeks)> PlayAsync((string, object) setting)
    {
        await SetAsync(Module, ("endpoint", Site.Root), setting);
        App.Enable(Module);
        Feed<double> seeks = new();
        App.Player.SeekDone += (_, _) => seeks.Add(App.Player.Position.TotalSeconds);
        App.Proxy("clapper_yt_dlp").TargetCreationAllowed = false;
        var item = new MediaItem($"https://www.youtube.com/watch?list=a&v={Id}") { CacheLocation = await BookAsync() };
        App.Player.Queue.AddItem(item);
        App.Player.Play();
        return (item, seeks);
    }
}
