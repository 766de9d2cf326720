namespace Clapper.Playback.Tests;

public sealed class PictureTests
{
    [Theory]
    [InlineData("a.mp4", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.ts", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.mkv", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.flv", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.webm", "-c:v libvpx -crf 4 -c:a libopus")]
    [InlineData("a.h264", "-qp 4")]
    public async Task Every_frame_comes_out_in_order_from_time_zero(string name, string options)
    {
        using var rig = new Rig();

        await rig.PlayAsync(await Media.FilmAsync(name, options));

        Assert.Equal(Enumerable.Range(0, 100), rig.Screen.Shots.Select(shot => shot.Number));
        Assert.All(rig.Screen.Shots, shot => Assert.Equal(shot.Number / 25.0, shot.Time.TotalSeconds, 0.03));
        Assert.Equal(4, rig.Session.Position.TotalSeconds, 0.1);
    }

    [Fact]
    public async Task A_paused_session_shows_its_first_frame_and_makes_no_sound()
    {
        using var rig = new Rig();

        await rig.OpenAsync(await Media.FilmAsync("a.mp4"));

        Assert.Equal(0, (await rig.Screen.First).Number);
        Assert.Equal(TimeSpan.Zero, rig.Session.Position);
        rig.Session.Dispose();
        Assert.Single(rig.Screen.Shots);
        Assert.Empty(rig.Tape.Samples);
    }

    [Theory]
    [MemberData(nameof(Colours.Encodings), MemberType = typeof(Colours))]
    public async Task Colours_survive_any_format_matrix_and_range(string format, string matrix, string range)
    {
        using var rig = new Rig();

        await rig.PlayAsync(await Colours.MakeAsync(format, matrix, range));

        Colours.AssertNear(Colours.Sample, (await rig.Screen.First).Centre);
    }

    [Fact]
    public async Task Size_and_pixel_shape_may_change_midway()
    {
        var path = Media.Join(
            "both.ts",
            await Media.MakeAsync("a.ts", $"{Media.Counter(1)} -c:v libx264"),
            await Media.MakeAsync("b.ts", $"{Media.Counter(1)} -vf scale=96:32,setsar=2 -c:v libx264"));
        using var rig = new Rig();

        await rig.PlayAsync(path);

        var shots = rig.Screen.Shots;
        Assert.Equal([(64, 48, 1.0), (96, 32, 2.0)], shots.Select(shot => (shot.Width, shot.Height, shot.PixelAspect)).Distinct());
        Assert.Equal(Enumerable.Range(0, 50), shots.Select(shot => (int)Math.Round(shot.Time.TotalSeconds * 25)));
        Assert.Equal((96, 32), (rig.Session.Info.VideoStreams[0].Width, rig.Session.Info.VideoStreams[0].Height));
    }

    [Fact]
    public async Task Media_that_starts_at_an_hour_counts_and_seeks_from_zero()
    {
        using var rig = new Rig();

        await SeekTests.AssertExactFramesAsync(rig, Media.Local(await Media.FilmAsync("late.ts", "-c:v libx264 -qp 4 -c:a aac -output_ts_offset 3600")));

        Assert.Equal(0, rig.Screen.Shots[0].Time.TotalSeconds, 0.03);
    }

    [Fact]
    public async Task Hardware_decoding_gives_every_frame_with_or_without_a_device()
    {
        using var rig = new Rig();
        rig.Engine.HardwareDecoding = true;

        await rig.PlayAsync(await Media.FilmAsync("a.mp4"));

        Assert.Equal(Enumerable.Range(0, 100), rig.Screen.Shots.Select(shot => shot.Number));
        Assert.Matches(Directory.Exists("/dev/dri") || File.Exists("/dev/nvidiactl") ? "^h264" : "^h264$", rig.Session.DecoderName(TrackKind.Video));
        Assert.Empty(rig.Warnings.Lines);
    }

    [Theory]
    [InlineData("")]
    [InlineData("-an")]
    public async Task No_frame_is_shown_before_its_time(string options)
    {
        using var rig = new Rig(untimed: false);
        await rig.OpenAsync(await Media.MakeAsync("brief.mkv", $"{Media.Counter(0.6)} {Media.Tone(0.6)} -c:a flac {options}"));
        await rig.Screen.First;
        var started = TimeProvider.System.GetTimestamp();
        List<TimeSpan> earliness = [TimeSpan.Zero];
        rig.Screen.Shown = shot => earliness.Add(shot.Time - TimeProvider.System.GetElapsedTime(started));

        await rig.PlayOnAsync();

        Assert.True(earliness.Max() <= TimeSpan.FromMilliseconds(1), $"a frame came {earliness.Max()} early");
        Assert.True(TimeProvider.System.GetElapsedTime(started).TotalSeconds >= 0.599, "the last frame did not have its time");
    }

    [Fact]
    public async Task Frames_that_a_slow_sink_has_made_late_are_dropped_and_the_sound_is_whole()
    {
        using var rig = new Rig(untimed: false);
        rig.Screen.Shown = shot =>
        {
            while (shot.Number > 0 && rig.Session.Position < TimeSpan.FromSeconds(0.8))
            {
                rig.Tape.SomethingHeardAsync().Wait();
            }
        };

        await rig.PlayAsync(await Media.MakeAsync("second.mkv", $"{Media.Counter(1)} {Media.Tone(1)} -qp 4 -c:a flac"));

        Assert.InRange(rig.Screen.Shots.Count(shot => shot.Number < 18), 1, 9);
        Assert.Equal(1, rig.Tape.Seconds);
    }

    [Fact]
    public async Task Sound_that_starts_late_is_preceded_by_silence()
    {
        using var rig = new Rig();

        await rig.PlayAsync(await Media.MakeAsync("late.mkv", $"-f lavfi -i color=s=32x32:r=5:d=30 -itsoffset 25 {Media.Tone(1)} -c:a flac"));

        Assert.Equal(25 * Media.Rate, Array.FindIndex(rig.Tape.Samples, sample => sample != 0), 2.0);
        Assert.Equal(150, rig.Screen.Shots.Length);
    }

    [Theory]
    [InlineData(30, 0.5)]
    [InlineData(0.2, 30)]
    public async Task Playback_goes_on_when_one_stream_ends_long_before_the_other(double video, double audio)
    {
        using var rig = new Rig(untimed: false);
        rig.Engine.Speed = 30;
        await rig.OpenAsync(await Media.MakeAsync("uneven.mkv", FormattableString.Invariant($"-f lavfi -i color=s=32x32:r=5:d={video} {Media.Tone(audio, 8000)} -c:v mpeg4 -c:a flac")));
        await rig.Screen.First;

        await rig.PlayOnAsync();

        Assert.Equal(30, rig.Session.Position.TotalSeconds, 0.1);
    }
}
