using System.Text;
using System.Text.RegularExpressions;

namespace Clapper.Playback.Tests;

public sealed partial class AdaptiveTests
{
    private const string Codecs = "-c:v libx264 -qp 4 -c:a aac";
    private const string Hls = $"{Codecs} -hls_time 1 -hls_playlist_type vod";
    private const string Dash = $"{Codecs} -seg_duration 1";
    private const string Refusal = "media from the network may refer only to the network, not to ";

    private static readonly Lazy<string> KeyInfo = new(() =>
        Media.Write("key.info", Encoding.UTF8.GetBytes($"secret.key\n{Media.Write("secret.key", "0123456789abcdef"u8.ToArray())}\n")));

    public static TheoryData<string, string> Packagings => new()
    {
        { "a.m3u8", Hls },
        { "a.m3u8", $"{Hls} -hls_segment_type fmp4" },
        { "a.m3u8", $"{Hls} -hls_flags single_file" },
        { "a.m3u8", $"{Hls} -hls_segment_filename part%d.jpg" },
        { "a.m3u8", $"{Hls} -hls_flags periodic_rekey -hls_key_info_file KEY" },
        { "a.mpd", Dash },
        { "a.mpd", $"{Dash} -single_file 1" },
    };

    [Theory]
    [MemberData(nameof(Packagings))]
    public async Task A_manifest_with_no_telling_name_plays_whole_with_headers_on_every_request(string name, string options)
    {
        var manifest = await PackageAsync(name, options);
        using var server = new Server(manifest);
        server.Overrides["watch"] = await File.ReadAllTextAsync(manifest);
        using var rig = new Rig();

        await rig.PlayAsync(server.Open("watch", seekable: false));

        AssertWhole(rig, server);
    }

    [Theory]
    [MemberData(nameof(Packagings))]
    public async Task Seeks_are_exact(string name, string options)
    {
        using var server = new Server(await PackageAsync(name, options));
        using var rig = new Rig();

        await SeekTests.AssertExactFramesAsync(rig, server.Open(name));
    }

    [Theory]
    [InlineData("a.m3u8", Hls)]
    [InlineData("a.mpd", Dash)]
    public async Task A_manifest_plays_from_a_folder(string name, string options)
    {
        using var rig = new Rig();

        await SeekTests.AssertExactFramesAsync(rig, Media.Local(await PackageAsync(name, options)));
    }

    [Fact]
    public async Task Hls_plays_from_memory()
    {
        var manifest = await PackageAsync("a.m3u8", Hls);
        using var server = new Server(manifest);
        using var rig = new Rig();

        await rig.PlayAsync(server.FromHarvest(Address().Replace(await File.ReadAllTextAsync(manifest), $"{server.Root}files/$0"), MediaInput.HlsType));

        AssertWhole(rig, server);
    }

    [Fact]
    public async Task A_live_playlist_is_fetched_again_as_it_grows()
    {
        using var server = new Server(await PackageAsync("a.m3u8", Hls));
        server.Overrides["a.m3u8"] = "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\na0.ts\n#EXTINF:1,\na1.ts\n";
        var input = server.Open("a.m3u8");
        server.Overrides.Clear();
        using var rig = new Rig();

        await rig.PlayAsync(input);

        AssertWhole(rig, server);
        Assert.Equal((null, false), (rig.Session.Info.Duration, rig.Session.Info.Seekable));
    }

    [Fact]
    public async Task Dash_plays_from_memory()
    {
        var manifest = await PackageAsync("a.mpd", Dash);
        using var server = new Server(manifest);
        using var rig = new Rig();

        await rig.PlayAsync(server.FromHarvest(WithBase(await File.ReadAllTextAsync(manifest), $"{server.Root}files/"), MediaInput.DashType));

        AssertWhole(rig, server);
    }

    [Fact]
    public async Task Only_the_best_hls_variant_within_the_bitrate_is_fetched_and_it_may_be_redirected()
    {
        using var server = new Server(await PackageAsync("a.m3u8", Hls));
        server.Overrides["master"] = """
            #EXTM3U
            #EXT-X-STREAM-INF:BANDWIDTH=9000000,RESOLUTION=1920x1080
            other.m3u8
            #EXT-X-STREAM-INF:CODECS="avc1.42e00a,mp4a.40.2",AVERAGE-BANDWIDTH=1,BANDWIDTH=900000
            ../moved/a.m3u8
            #EXT-X-STREAM-INF:BANDWIDTH=950000,CODECS="mp4a.40.2"
            other.m3u8
            #EXT-X-STREAM-INF:BANDWIDTH=90000,RESOLUTION=32x24
            other.m3u8
            """;
        server.Overrides["other.m3u8"] = "#EXTM3U";
        using var rig = new Rig();
        rig.Engine.AdaptiveMaxBitrate = 1_000_000;
        rig.Engine.AdaptiveMinBitrate = 100_000;

        await rig.PlayAsync(server.Open("master"));

        AssertWhole(rig, server);
        Assert.Equal(["master", "a.m3u8", "a0.ts", "a1.ts", "a2.ts", "a3.ts"], server.Served);
    }

    [Fact]
    public async Task Hls_sound_may_come_from_a_playlist_of_its_own()
    {
        using var server = new Server(await PackageAsync(
            "v%v.m3u8", $"{Hls} -map 0 -map 1 -hls_segment_type fmp4 -master_pl_name master.m3u8 -b:v 100k -var_stream_map v:0,agroup:g~a:0,agroup:g,default:yes"));
        using var rig = new Rig();

        await SeekTests.AssertExactFramesAsync(rig, server.Open("master.m3u8"));
    }

    [Fact]
    public async Task Only_one_dash_representation_of_the_picture_is_fetched()
    {
        using var server = new Server(await PackageAsync("a.mpd", $"{Dash} -map 0 -map 0 -map 1 -b:v:0 5M -b:v:1 1M"));
        using var rig = new Rig();
        rig.Engine.AdaptiveMaxBitrate = 2_000_000;

        await rig.PlayAsync(server.Open("a.mpd"));

        AssertWhole(rig, server);
        Assert.DoesNotContain(server.Served, name => name.Contains("stream0", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Ranges_that_follow_one_another_share_a_request()
    {
        using var server = new Server(await PackageAsync("a.m3u8", $"{Hls} -hls_flags single_file"));
        using var rig = new Rig();

        await rig.PlayAsync(server.Open("a.m3u8", seekable: false));

        Assert.Equal(["a.m3u8", "a.ts"], server.Served);
    }

    [Fact]
    public async Task Time_runs_on_across_a_discontinuity_and_a_seek_finds_it()
    {
        using var server = new Server(await PackageAsync("a.m3u8", Hls));
        server.Overrides["spliced"] = "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\na2.ts\n#EXT-X-DISCONTINUITY\n#EXTINF:1,\na0.ts\n#EXTINF:1,\na1.ts\n#EXT-X-ENDLIST\n";
        using var rig = new Rig();

        await rig.PlayAsync(server.Open("spliced"));

        Assert.Equal([.. Enumerable.Range(50, 25), .. Enumerable.Range(0, 50)], rig.Screen.Shots.Select(shot => shot.Number));
        Assert.Equal(3, rig.Screen.Shots[^1].Time.TotalSeconds, 0.15);
        rig.Session.Pause();
        await rig.SeekAsync(2.5);
        Assert.InRange(rig.Screen.Shots[^1].Number, 35, 39);
    }

    [Theory]
    [InlineData("a1.ts", "ended", "a part of the media was skipped: the server answered 404")]
    [InlineData("a3.ts", "the server answered 404")]
    public async Task A_missing_segment_is_a_warning_unless_nothing_follows(string segment, string outcome, params string[] warnings)
    {
        using var server = new Server(await PackageAsync("a.m3u8", Hls));
        server.Overrides[segment] = null;
        using var rig = new Rig();

        Assert.Equal(outcome, await rig.OutcomeAsync(server.Open("a.m3u8")));
        Assert.Equal(warnings, rig.Warnings.Lines);
        Assert.Equal(75, rig.Screen.Shots.Length);
    }

    [Theory]
    [InlineData("#EXTINF:1,\nfile://FILE")]
    [InlineData("#EXTINF:1,\nFILE")]
    [InlineData("#EXTINF:1,\nconcat:FILE|FILE")]
    [InlineData("#EXTINF:1,\nsubfile,,start,0,end,0,,:FILE")]
    [InlineData("#EXTINF:1,\ncrypto+file:FILE")]
    [InlineData("#EXTINF:1,\npipe:0")]
    [InlineData("#EXT-X-KEY:METHOD=AES-128,URI=\"file://FILE\"\n#EXTINF:1,\nSERVER/a0.ts")]
    [InlineData("#EXT-X-STREAM-INF:BANDWIDTH=1\nSERVER/nested")]
    public async Task Hls_from_the_network_may_not_refer_to_local_things(string body)
    {
        var file = await Media.FilmAsync("a.ts");
        using var server = new Server(await PackageAsync("a.m3u8", Hls));
        server.Overrides["nested"] = Playlist("#EXTINF:1,\nfile://FILE");
        using var rig = new Rig();

        Assert.Equal($"{Refusal}a local file or device", await rig.OutcomeAsync(server.FromHarvest(Playlist(body), MediaInput.HlsType)));

        string Playlist(string lines) => $"#EXTM3U\n#EXT-X-TARGETDURATION:1\n{lines}\n#EXT-X-ENDLIST\n"
            .Replace("FILE", file, StringComparison.Ordinal).Replace("SERVER", $"{server.Root}files", StringComparison.Ordinal);
    }

    [Fact]
    public async Task Dash_and_concat_scripts_from_the_network_may_not_refer_to_local_files()
    {
        var manifest = await PackageAsync("a.mpd", Dash);
        using var server = new Server(manifest);
        server.Overrides["dash"] = WithBase(await File.ReadAllTextAsync(manifest), $"file://{Path.GetDirectoryName(manifest)}/");
        server.Overrides["script"] = $"ffconcat version 1.0\nfile {await Media.FilmAsync("a.ts")}\n";
        using var rig = new Rig();

        Assert.StartsWith(Refusal, await rig.OutcomeAsync(server.Open("dash")), StringComparison.Ordinal);
        Assert.StartsWith(Refusal, await rig.OutcomeAsync(server.Open("script")), StringComparison.Ordinal);
        Assert.Equal("ended", await rig.OutcomeAsync(server.Open("dash") with { NetworkOnly = false }));
    }

    private static async Task<string> PackageAsync(string name, string options)
    {
        var manifest = await Media.FilmAsync(name, options.Replace("KEY", KeyInfo.Value, StringComparison.Ordinal));
        await File.WriteAllBytesAsync(Path.Combine(Path.GetDirectoryName(manifest)!, "secret.key"), "0123456789abcdef"u8.ToArray());
        return manifest;
    }

    private static string WithBase(string manifest, string address) => manifest.Replace("<Period", $"<BaseURL>{address}</BaseURL><Period", StringComparison.Ordinal);

    private static void AssertWhole(Rig rig, Server server)
    {
        Assert.Equal(Enumerable.Range(0, 100), rig.Screen.Shots.Select(shot => shot.Number));
        Assert.Equal(4, rig.Tape.Seconds, 0.1);
        Assert.Equal(0, server.Refused);
        Assert.Empty(rig.Warnings.Lines);
    }

    [GeneratedRegex("^[^#\n].*$", RegexOptions.Multiline)]
    private static partial Regex Address();
}
