using System.Text.Json.Nodes;

namespace Clapper.Plugins.Tests.Stock;

public sealed class ListenBrainzTests : StockTest
{
    private const string Route = "/1/submit-listens";

    [Fact]
    public async Task Listens_are_kept_while_the_service_is_down_and_one_that_it_refuses_loses_no_other()
    {
        Site.Serve(Route, _ => new(503, []));
        var down = await PlayAsync(await SongAsync("One"), await SongAsync("Bad"), await Media.MakeAsync("tone.wav", Media.Tone(1)), await SongAsync("Twö"));
        Assert.Single(down.Split('\n'), line => line.Contains("listens are kept"));

        Site.Serve(Route, request => Json(new { code = 401, error = $"Invalid {request.Headers["Authorization"]}" }, 401));
        Assert.Contains("refuses the token, so listens are kept until there is another: Invalid Token (hidden)", await PlayAsync(await SongAsync("Three")));

        Feed<string> accepted = new();
        Site.Requests.Clear();
        Site.Serve(Route, request =>
        {
            var (limited, bad) = (Site.Requests.All.Count == 1, request.Body.Contains("Bad"));
            (limited || bad ? [] : JsonNode.Parse(request.Body)!["payload"]!.AsArray()).ToList().ForEach(listen => accepted.Add($"{listen!["track_metadata"]!["track_name"]} {(long)listen["listened_at"]! > 1e9}"));
            return limited ? Json(new { code = 429 }, 429, "X-RateLimit-Reset-In: 0") : bad ? Json(new { code = 400, error = "no" }, 400) : Json(new { status = "ok" });
        });
        using var idle = new Command(Home, [.. Options, "--idle"]);

        await accepted.NextAsync(listen => listen.StartsWith("Three", StringComparison.Ordinal));
        Assert.Equal(["One True", "Twö True", "Three True"], accepted.All);
    }

    [Fact]
    public async Task A_track_is_announced_and_counts_only_if_half_of_it_was_heard()
    {
        Site.Serve(Route, _ => Json(new { status = "ok" }));

        await Command.SucceedAsync(Home, [.. Options, "--start", "119", await BookAsync(), await SongAsync("One")]);

        Assert.Equal(
            ["playing_now Reader Book", "playing_now Band One", "single Band One"],
            Site.Requests.All.Select(request => JsonNode.Parse(request.Body)!).Select(body => body["payload"]![0]!["track_metadata"] is var track ? $"{body["listen_type"]} {track!["artist_name"]} {track["track_name"]}" : ""));
        Assert.All(Site.Requests.All, request => Assert.Equal("Token sesame", request.Headers["Authorization"]));
    }

    private string[] Options => ["--enable", "clapper_listenbrainz", "--set", "clapper_listenbrainz.token=sesame", "--set", $"clapper_listenbrainz.endpoint={Site.Root}", .. Command.Quietly];

    private static Task<string> SongAsync(string title) => Media.MakeAsync("song.flac", $"{Media.Tone(1)} -metadata artist=Band -metadata title={title}");

    private async Task<string> PlayAsync(params string[] files) => (await Command.RunAsync(Home, [.. Options, "--untimed", .. files])).Errors;
}
