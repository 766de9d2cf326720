namespace Clapper.Playback.Tests;

public sealed class StreamTests
{
    private const string Sources = "-f lavfi -i color=red:s=96x64:r=10:d=4 -f lavfi -i sine=1000:r=44100:d=4";

    /// <summary>Two pictures and two sounds, of which the second sound is the default.</summary>
    private static Task<string> FilmAsync => Media.MakeAsync(
        "many.mkv",
        $"{Media.Counter(4)} {Media.Tone(4)} {Sources} -map 0 -map 2 -map 1 -map 3 -c:v:0 libx264 -qp 4 -g 25 -c:v:1 mpeg4 -c:a:0 flac -c:a:1 mp2 -b:a:1 128k -ac:a:1 2 "
        + "-metadata:s:v:1 title=Red -metadata:s:a:0 language=ger -metadata:s:a:1 language=en -metadata:s:a:1 title=Commentary -disposition:a:0 0 -disposition:a:1 default");

    [Fact]
    public async Task Streams_are_described_and_the_default_or_else_the_first_is_chosen()
    {
        using var rig = new Rig();

        await rig.PlayAsync(await FilmAsync);

        var (session, info) = (rig.Session, rig.Session.Info);
        Assert.Equal([("h264", 64, 48, 25, "yuv420p", null), ("mpeg4", 96, 64, 10.0, "yuv420p", "Red")], info.VideoStreams.Select(v => (v.Codec, v.Width, v.Height, v.Fps, v.PixelFormat, v.Title)));
        Assert.Equal(
            [("flac", 48000, 1, "s32", "ger", "German", null), ("mp2", 44100, 2, "s16p", "en", "English", "Commentary")],
            info.AudioStreams.Select(a => (a.Codec, a.SampleRate, a.Channels, a.SampleFormat, a.LangCode, a.LangName, a.Title)));
        Assert.Equal(128_000, info.AudioStreams[1].Bitrate);
        Assert.Equal([1, 0, -1], Enum.GetValues<TrackKind>().Select(session.SelectedStream));
        Assert.Equal(["mp2", "h264", null], Enum.GetValues<TrackKind>().Select(session.DecoderName));
        Assert.Equal(1000, rig.Tape.Samples.Channel(0, 2).Frequency(44100), 10.0);
        Assert.False(session.SelectStream(TrackKind.Audio, 2) || session.SelectStream(TrackKind.Subtitle, 0) || session.SelectStream(TrackKind.Video, -1));
    }

    [Fact]
    public async Task Switching_goes_on_from_the_same_position_and_is_not_reported_as_a_seek()
    {
        using var rig = new Rig();
        await rig.OpenAsync(await FilmAsync);
        await rig.SeekAsync(2.5);

        Assert.True(rig.Session.SelectStream(TrackKind.Audio, 0) && rig.Session.SelectStream(TrackKind.Video, 1));
        Assert.Equal(TimeSpan.FromSeconds(2.5), rig.Session.Position);
        await rig.PlayOnAsync();

        Assert.Equal(new AudioFormat(Media.Rate, 1), rig.Tape.Format);
        Assert.Equal(1.5, rig.Tape.Seconds, 0.02);
        Assert.Equal(440, rig.Tape.Samples.Frequency(), 2.0);
        Assert.InRange(rig.Screen.Shots.First(shot => shot.Width == 96).Time.TotalSeconds, 2.4, 2.5);
        Assert.Equal(("flac", "mpeg4"), (rig.Session.DecoderName(TrackKind.Audio), rig.Session.DecoderName(TrackKind.Video)));
    }

    [Fact]
    public async Task In_media_that_cannot_seek_the_other_sound_follows_what_was_read_ahead()
    {
        var bytes = await File.ReadAllBytesAsync(await Media.MakeAsync("two.mka", $"{Media.Tone(30, 8000)} -f lavfi -i sine=1000:r=16000:d=30 -map 0 -map 1 -c:a:0 flac -c:a:1 pcm_s16le"));
        using var data = new Faucet();
        data.Pour(bytes);
        data.End();
        using var rig = new Rig();
        await rig.OpenAsync(Media.InMemory(data));
        await rig.UntilAsync("decoders");

        rig.Session.SelectStream(TrackKind.Audio, 1);
        await rig.PlayOnAsync();

        Assert.Equal(30, rig.Tape.Seconds, 0.2);
        Assert.Equal(1000, rig.Tape.Samples[^80000..].Frequency(8000), 2.0);
        Assert.Equal("pcm_s16le", rig.Session.DecoderName(TrackKind.Audio));
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public async Task A_disabled_kind_is_not_decoded_and_time_runs_on(bool video, bool audio)
    {
        using var rig = new Rig();
        (rig.Engine.VideoEnabled, rig.Engine.AudioEnabled) = (video, audio);

        await rig.PlayAsync(await Media.FilmAsync("a.mp4"));

        Assert.Equal((video ? 100 : 0, audio), (rig.Screen.Shots.Length, rig.Tape.Samples.Peak() > 0));
        Assert.Equal(4, rig.Tape.Seconds, 0.05);
        Assert.Equal(new[] { video, audio }.Count(on => on), rig.Events.Count(what => what == "decoders"));
        Assert.Equal(rig.Session.Info.Duration, rig.Session.Position);
    }

    [Fact]
    public async Task Kinds_come_back_at_the_present_position()
    {
        using var rig = new Rig();
        await rig.OpenAsync(await Media.FilmAsync("a.mp4"));
        await rig.Screen.First;
        (rig.Engine.VideoEnabled, rig.Engine.AudioEnabled) = (false, false);
        await rig.SeekAsync(3.5);
        Assert.Equal((1, 1, null), (rig.Screen.Shots.Length, rig.Screen.Clears, rig.Session.DecoderName(TrackKind.Video)));

        (rig.Engine.AudioEnabled, rig.Engine.VideoEnabled) = (true, true);
        await rig.PlayOnAsync();

        Assert.Equal(Enumerable.Range(87, 13), rig.Screen.Shots[1..].Select(shot => shot.Number).Distinct());
        Assert.Equal(950, rig.Tape.Samples[..(Media.Rate / 2)].Frequency(), 6.0);
    }

    [Fact]
    public async Task The_graph_is_valid_dot_and_names_each_stage_in_use()
    {
        using var rig = new Rig();
        (rig.Engine.Speed, rig.Engine.VideoFilter) = (2, """metadata=add:key=a:value='"]; x -> y; \\ &lt;'""");
        await rig.PlayAsync(await Media.FilmAsync("a.mp4"));

        var (drawn, _) = await Tool.RunAsync("dot", ["-Tplain", Media.Write("a.dot", System.Text.Encoding.UTF8.GetBytes(rig.Session.MakeGraph() + rig.Engine.MakeIdleGraph()))]);

        Assert.Equal(
            ["audio_converter audio_tempo", "audio_decoder audio_converter", "audio_tempo audio_sink", "demuxer audio_decoder", "demuxer video_decoder", "video_decoder video_filter", "video_filter video_sink"],
            drawn.Split('\n').Select(line => line.Split(' ')).Where(words => words[0] == "edge").Select(words => $"{words[1]} {words[2]}").Order());
        Assert.Contains(@"h264\n64x48 yuv420p", drawn, StringComparison.Ordinal);
    }
}
