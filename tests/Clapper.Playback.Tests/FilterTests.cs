namespace Clapper.Playback.Tests;

public sealed class FilterTests
{
    [Fact]
    public async Task An_audio_filter_may_change_the_format_and_knows_the_items_time()
    {
        using var rig = new Rig();
        rig.Engine.AudioFilter = "volume=0.5,aresample=8000,pan=stereo|c0=c0|c1=c0,volume=0:enable='gte(t,3)'";

        await rig.PlayAsync(await Media.MakeAsync("long.wav", Media.Tone(4)), start: 2);

        Assert.Equal(2, rig.Tape.Seconds, 0.01);
        Assert.Equal(440, rig.Tape.Samples[..Media.Rate].Frequency(), 2.0);
        Assert.InRange(rig.Tape.Samples[1000..40000].Peak(), 0.049, 0.072);
        Assert.Equal(0, rig.Tape.Samples[56000..].Peak());
    }

    [Fact]
    public async Task An_audio_filter_changes_midway_and_no_sample_is_lost()
    {
        using var rig = new Rig(untimed: false);
        (await rig.OpenAsync(await Media.MakeAsync("longer.wav", Media.Tone(1.5)))).Play();
        await rig.Tape.SomethingHeardAsync();

        rig.Engine.AudioFilter = "volume=4";

        Assert.Equal("ended", await rig.NextAsync());
        Assert.Equal((1.5, 0.1, 0.4), (rig.Tape.Seconds, Math.Round(rig.Tape.Samples[..1000].Peak(), 2), Math.Round(rig.Tape.Samples[^1000..].Peak(), 2)));
    }

    [Fact]
    public async Task A_video_filter_may_change_size_shape_and_rate()
    {
        using var rig = new Rig();
        rig.Engine.VideoFilter = "split[a][b];[a][b]hstack,setsar=2,fps=5";

        await rig.PlayAsync(await Media.FilmAsync("a.mp4"));

        Assert.Equal(Enumerable.Range(0, 20).Select(i => (128, 2.0, TimeSpan.FromMilliseconds(i * 200))), rig.Screen.Shots.Select(shot => (shot.Width, shot.PixelAspect, shot.Time)));
    }

    [Fact]
    public async Task A_video_filter_keeps_the_colours_and_applies_at_once_while_paused()
    {
        using var rig = new Rig();
        await rig.OpenAsync(await Colours.MakeAsync("yuv420p", "bt709", "tv"));
        await rig.Screen.First;
        var shown = new TaskCompletionSource<Shot>();
        rig.Screen.Shown = shot => shown.TrySetResult(shot);

        rig.Engine.VideoFilter = "scale=100:50";

        var shot = await shown.Task.WaitAsync(Tool.Patience);
        Assert.Equal(100, shot.Width);
        Colours.AssertNear(Colours.Sample, shot.Centre);
    }

    [Fact]
    public async Task A_video_filter_changes_midway_and_no_frame_is_lost()
    {
        using var rig = new Rig();
        await rig.OpenAsync(await Media.FilmAsync("a.mp4"));
        rig.Screen.Shown = shot => rig.Engine.VideoFilter = shot.Number is >= 30 and < 60 ? "crop=32:32" : null;

        await rig.PlayOnAsync();

        Assert.Equal(Enumerable.Range(0, 100).Select(i => (i, i is > 30 and <= 60 ? 32 : 64)), rig.Screen.Shots.Select(shot => (shot.Number, shot.Width)));
    }

    [Theory]
    [InlineData("nonsense", "No such filter: 'nonsense'")]
    [InlineData("volume=loudness=3", "not found")]
    [InlineData("hflip", "mismatch")]
    [InlineData("asplit[a][b];[a]anull", "not connected")]
    public void A_bad_filter_is_refused_with_the_reason_and_the_one_before_stays(string filters, string reason)
    {
        using var rig = new Rig();
        rig.Engine.AudioFilter = "anull";

        var error = Assert.Throws<ArgumentException>(() => rig.Engine.AudioFilter = filters);

        Assert.StartsWith($"the filter '{filters}' cannot be used: ", error.Message, StringComparison.Ordinal);
        Assert.Contains(reason, error.Message.Split("used: ")[1], StringComparison.Ordinal);
        Assert.Equal("anull", rig.Engine.AudioFilter);
    }

    [Fact]
    public async Task A_filter_that_does_not_suit_the_media_gives_one_warning_and_is_left_out()
    {
        using var rig = new Rig();
        (rig.Engine.VideoFilter, rig.Engine.AudioFilter) = ("crop=1920:800", "channelmap=map=5");
        await rig.OpenAsync(await Media.FilmAsync("a.mp4"));
        await rig.SeekAsync(1);

        await rig.PlayOnAsync();

        Assert.Equal((64, true), (rig.Screen.Shots[^1].Width, rig.Tape.Samples.Peak() > 0.4));
        Assert.Equal(2, rig.Warnings.Lines.Length);
        Assert.Contains(rig.Warnings.Lines, line => line.Contains("too big", StringComparison.Ordinal) && line.EndsWith("; playing without it", StringComparison.Ordinal));
    }
}
