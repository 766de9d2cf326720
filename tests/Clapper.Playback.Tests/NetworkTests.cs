using System.Globalization;

namespace Clapper.Playback.Tests;

/// <summary>Variants and buffering. The small variant is 64 pixels wide and needs about 150 kbit/s; the large one, 128 and 650.</summary>
public sealed class NetworkTests
{
    private const int Seconds = 12;
    private const int Slow = 50_000;

    private const string Ladder = "-map 0 -map 0 -s:v:1 128x96 -c:v libx264 -g 25 -sc_threshold 0 -x264-params nal-hrd=cbr -bufsize 100k "
        + "-b:v:0 100k -maxrate:v:0 100k -b:v:1 600k -maxrate:v:1 600k -c:a aac -b:a 48k";

    private const string Hls = "-map 1 -map 1 -hls_time 1 -hls_playlist_type vod -master_pl_name master -var_stream_map v:0,a:0~v:1,a:1";

    public static TheoryData<string> Packagings => ["ts", "fmp4", "dash"];

    [Theory]
    [MemberData(nameof(Packagings))]
    public async Task A_fast_connection_leads_to_a_better_variant_with_no_frame_or_sample_lost(string packaging)
    {
        var (server, input) = await ServeAsync(packaging);
        using var rig = new Rig();
        (server.Throttle, rig.Engine.AdaptiveBitrate) = (_ => 4_000_000, 1);

        using (server)
        {
            await rig.PlayAsync(input);
        }

        Assert.Equal([64, 128], rig.Screen.Shots.Select(shot => shot.Width).Distinct());
        Assert.Contains("streams", rig.Events);
        AssertSeamless(rig);
    }

    [Theory]
    [MemberData(nameof(Packagings))]
    public async Task A_connection_that_slows_is_measured_and_leads_to_a_smaller_variant(string packaging)
    {
        var (server, input) = await ServeAsync(packaging);
        using var rig = new Rig();
        server.Throttle = name => int.TryParse(name.Split('.')[0].Split('-')[^1], CultureInfo.InvariantCulture, out var number) && number >= 7 ? Slow : null;

        using (server)
        {
            await rig.PlayAsync(input);
        }

        // A busy machine can only make the connection look slower. DASH has two, for the picture and for the sound.
        Assert.Equal((128, 64), (rig.Screen.Shots[0].Width, rig.Screen.Shots[^1].Width));
        Assert.InRange(rig.Engine.AdaptiveBandwidth, 1, Slow * 8 * 1.5);
        Assert.Contains($"bandwidth {rig.Engine.AdaptiveBandwidth}", rig.Events);
        AssertSeamless(rig);
    }

    [Theory]
    [InlineData("fmp4")]
    [InlineData("dash")]
    public async Task In_real_time_a_connection_that_is_too_slow_means_buffering_and_then_the_end(string packaging)
    {
        var (server, input) = await ServeAsync(packaging);
        using var rig = new Rig(untimed: false);
        (server.Throttle, rig.Engine.Speed, rig.Engine.AdaptiveMaxBitrate) = (_ => 4 * Slow, 24, 1);

        using (server)
        {
            await rig.PlayAsync(input);
        }

        Assert.Equal("buffering 100", rig.Events.Last(what => what.StartsWith("buffering", StringComparison.Ordinal)));
        Assert.Equal(Seconds, rig.Tape.Seconds * 24, 2.0);
        Assert.Equal(rig.Session.Info.Duration!.Value.TotalSeconds, rig.Session.Position.TotalSeconds, 0.1);
    }

    [Theory]
    [InlineData("fmp4", 1, 400_000, 0, 128)]
    [InlineData("dash", 9_000_000, 0, 400_000, 64)]
    [InlineData("fmp4", 9_000_000, 0, 1, 64)]
    [InlineData("dash", 1, 9_000_000, 0, 128)]
    public async Task The_limits_outrank_the_start_bitrate_and_the_bandwidth(string packaging, long start, long min, long max, int width)
    {
        var (server, input) = await ServeAsync(packaging);
        using var rig = new Rig();
        (rig.Engine.AdaptiveBitrate, rig.Engine.AdaptiveMinBitrate, rig.Engine.AdaptiveMaxBitrate) = (start, min, max);

        using (server)
        {
            await rig.PlayAsync(input);
        }

        Assert.Equal([width], rig.Screen.Shots.Select(shot => shot.Width).Distinct());
    }

    [Theory]
    [InlineData("ts")]
    [InlineData("dash")]
    public async Task A_new_limit_applies_to_what_is_playing(string packaging)
    {
        var (server, input) = await ServeAsync(packaging);
        using var rig = new Rig();
        rig.Engine.AdaptiveMinBitrate = 400_000;
        await rig.OpenAsync(input);

        using (server)
        {
            rig.Engine.AdaptiveMaxBitrate = 400_000;
            await rig.PlayOnAsync();
        }

        Assert.Equal([128, 64], rig.Screen.Shots.Select(shot => shot.Width).Distinct());
        AssertSeamless(rig);
    }

    [Fact]
    public async Task A_variant_that_cannot_be_opened_is_given_up_with_one_warning()
    {
        var (server, input) = await ServeAsync("fmp4");
        using var rig = new Rig();
        (server.Overrides["v1.m3u8"], rig.Engine.AdaptiveBitrate) = (null, 1);

        using (server)
        {
            await rig.PlayAsync(input);
        }

        Assert.Equal(["another variant cannot be played: the server answered 404"], rig.Warnings.Lines);
        Assert.Equal(Seconds * 25, rig.Screen.Shots.Count(shot => shot.Width == 64));
    }

    [Theory]
    [InlineData(true, "^timed out")]
    [InlineData(false, "^the stream broke off before its end$")]
    public async Task Dash_plays_what_came_and_then_fails_if_its_server_stalls_or_loses_the_rest(bool stalls, string error)
    {
        var (server, input) = await ServeAsync("dash");
        using var rig = new Rig();
        rig.Engine.AdaptiveMaxBitrate = 1;
        server.Stalls = name => stalls && server.Overrides.ContainsKey(name);
        foreach (var number in Enumerable.Range(7, 6))
        {
            server.Overrides[$"chunk-stream0-{number:00000}.m4s"] = null;
        }

        using (server)
        {
            server.Timeout = stalls ? TimeSpan.FromSeconds(3) : Tool.Patience;
            Assert.Matches(error, await rig.OutcomeAsync(input with { NetworkTimeout = server.Timeout }));
        }

        Assert.Equal(6 * 25, rig.Screen.Shots.Length);
    }

    [Fact]
    public async Task A_live_stream_changes_variant_too()
    {
        var (server, input) = await ServeAsync("ts");
        using var rig = new Rig();
        (rig.Engine.AdaptiveBitrate, rig.Engine.AdaptiveMaxBitrate) = (1, 1);
        server.Overrides["v0.m3u8"] = Live(0, 3, "");
        server.Throttle = _ =>
        {
            // Both playlists move on after the first has been fetched; the second ends when it is fetched again.
            server.Overrides["v0.m3u8"] = Live(0, 9, "");
            server.Overrides["v1.m3u8"] = server.Served.Contains("v1.m3u8") ? Live(1, Seconds, "#EXT-X-ENDLIST") : Live(1, 9, "");
            rig.Engine.AdaptiveMaxBitrate = server.Served.Contains("v0-7.ts") ? 0 : 1;
            return null;
        };
        rig.Engine.AdaptiveMinBitrate = 400_000;

        using (server)
        {
            await rig.PlayAsync(input);
        }

        Assert.Equal([64, 128], rig.Screen.Shots.Select(shot => shot.Width).Distinct());
        Assert.False(rig.Session.Info.Seekable);
        AssertSeamless(rig);

        static string Live(int variant, int count, string end) =>
            $"#EXTM3U\n#EXT-X-TARGETDURATION:1\n{string.Concat(Enumerable.Range(0, count).Select(i => $"#EXTINF:1,\nv{variant}-{i}.ts\n"))}{end}\n";
    }

    [Theory]
    [InlineData("v%v.m3u8", "master", "-hls_time 1 -hls_playlist_type vod -master_pl_name master -var_stream_map v:0,agroup:g~a:0,agroup:g,language:en,default:yes~a:1,agroup:g,language:de")]
    [InlineData("a.mpd", "a.mpd", "-seg_duration 1 -metadata:s:a:0 language=en -metadata:s:a:1 language=de")]
    public async Task A_manifests_languages_are_listed_and_can_be_switched(string name, string manifest, string options)
    {
        using var server = new Server(await Media.MakeAsync(
            name, $"{Media.Counter(4)} {Media.Tone(4)} -f lavfi -i sine=1000:r=48000:d=4 -map 0 -map 1 -map 2 -c:v libx264 -b:v 100k -g 25 -c:a aac {options}"));
        using var rig = new Rig();
        await rig.OpenAsync(server.Open(manifest), start: 2);
        Assert.Equal(["en", "de"], rig.Session.Info.AudioStreams.Select(stream => stream.LangCode));

        Assert.True(rig.Session.SelectStream(TrackKind.Audio, 1));
        await rig.PlayOnAsync();

        Assert.Equal(1000, rig.Tape.Samples[..Media.Rate].Frequency(), 3.0);
        Assert.Equal(("aac", Media.Rate), (rig.Session.Info.AudioStreams[1].Codec, rig.Session.Info.AudioStreams[1].SampleRate));
    }

    [Theory]
    [InlineData("-vn -c:a flac")]
    [InlineData("-an -c:v ffv1")]
    public async Task Playback_is_held_while_the_network_is_behind_and_loses_nothing(string options)
    {
        var bytes = await File.ReadAllBytesAsync(await Media.MakeAsync("slow.mkv", $"-f lavfi -i testsrc=s=32x32:r=10:d=20 -f lavfi -i anoisesrc=r=8000:d=20 {options} -cluster_time_limit 100"));
        using var data = new Faucet();
        using var rig = new Rig(untimed: false);
        rig.Engine.Speed = 20;
        data.Pour(bytes[..(bytes.Length / 2)]);
        (await rig.OpenAsync(Media.InMemory(data))).Play();

        await rig.UntilAsync("buffering 0");
        var held = rig.Session.Position;
        data.Pour(bytes[(bytes.Length / 2)..(bytes.Length * 6 / 10)]);
        await rig.UntilAsync("buffering 5");
        Assert.Equal(held, rig.Session.Position);
        data.Pour(bytes[(bytes.Length * 6 / 10)..]);
        data.End();

        await rig.UntilAsync("buffering 100");
        Assert.Equal("ended", await rig.NextAsync());
        Assert.InRange(held.TotalSeconds, 7, 10.5);
        Assert.Equal(20, rig.Session.Position.TotalSeconds, 0.1);
    }

    private static async Task<(Server Server, MediaInput Input)> ServeAsync(string packaging)
    {
        var (name, options) = packaging switch
        {
            "ts" => ("v%v.m3u8", $"{Hls} -hls_segment_filename v%v-%d.ts"),
            "fmp4" => ("v%v.m3u8", $"{Hls} -hls_segment_type fmp4 -hls_segment_filename v%v-%d.m4s"),
            _ => ("a.mpd", "-map 1 -seg_duration 1 -adaptation_sets id=0,streams=v~id=1,streams=a"),
        };
        var server = new Server(await Media.MakeAsync(name, $"-f lavfi -i testsrc=s=64x48:r=25:d={Seconds},format=yuv420p {Media.Tone(Seconds)} {Ladder} {options}"));
        return (server, server.Open(packaging == "dash" ? name : "master", seekable: false));
    }

    private static void AssertSeamless(Rig rig)
    {
        var first = rig.Screen.Shots[0].Time;
        Assert.Equal(Enumerable.Range(0, Seconds * 25), rig.Screen.Shots.Select(shot => (int)Math.Round((shot.Time - first).TotalSeconds * 25)));

        // The tone repeats every 1,200 samples, so a frame of sound that was lost or doubled would break it.
        var tone = rig.Tape.Samples[Media.Rate..^Media.Rate];
        Assert.Equal(Seconds, rig.Tape.Seconds, 0.1);
        Assert.InRange(tone.Distance(tone[1200..]), 0, 0.02);
        Assert.Empty(rig.Warnings.Lines);
    }
}
