namespace Clapper.Playback.Tests;

public sealed class SeekTests
{
    [Theory]
    [InlineData("a.mp4", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.ts", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.flv", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.webm", "-c:v libvpx -crf 4 -c:a libopus")]
    [InlineData("silent.mkv", "-c:v libx264 -qp 4 -an")]
    [InlineData("silent.ts", "-c:v libx264 -qp 4 -an")]
    public async Task A_seek_shows_the_frame_that_is_due_then(string name, string options)
    {
        using var rig = new Rig();

        await AssertExactFramesAsync(rig, Media.Local(await Media.FilmAsync(name, options)));
    }

    [Theory]
    [InlineData("a.wav", 0)]
    [InlineData("a.flac", 0)]
    [InlineData("a.mp3", 0.001)]
    [InlineData("a.ogg", 0.001)]
    [InlineData("a.opus", 0.005)]
    [InlineData("a.m4a", 0.005)]
    public async Task A_seek_resumes_at_the_very_sample(string name, double tolerance)
    {
        var path = await Media.MakeAsync(name, Media.Sweep(2));
        var whole = (await Sound.DecodeAsync(path))[..(2 * Media.Rate)];
        using var rig = new Rig();
        await rig.PlayAsync(path);

        foreach (var seconds in new[] { 1.2345, 0, 0.1 })
        {
            rig.Tape.Erase();
            await rig.SeekAsync(seconds);
            Assert.Equal("ended", await rig.NextAsync());

            // Being one sample out would show as 0.013 or more.
            var expected = whole[(int)Math.Round(seconds * Media.Rate)..];
            Assert.Equal(expected.Length, rig.Tape.Samples.Length);
            Assert.InRange(rig.Tape.Samples.Distance(expected), 0, tolerance);
        }
    }

    [Theory]
    [InlineData("a.mp4")]
    [InlineData("a.mkv")]
    [InlineData("a.ts")]
    public async Task A_fast_seek_lands_on_the_nearest_key_frame_with_its_sound(string name)
    {
        using var rig = new Rig();
        await rig.OpenAsync(await Media.FilmAsync(name));

        foreach (var (seconds, number) in new[] { (1.3, 25), (1.7, 50), (0.2, 0), (3.9, 75), (2.6, 75) })
        {
            await rig.SeekAsync(seconds, SeekMode.Fast);
            Assert.Equal((number, rig.Session.Position), (rig.Screen.Shots[^1].Number, rig.Screen.Shots[^1].Time));
        }

        await rig.PlayOnAsync();
        Assert.Equal(1, rig.Tape.Seconds, 0.05);
        Assert.Equal(850, rig.Tape.Samples[..(Media.Rate / 2)].Frequency(), 12.0);
    }

    [Theory]
    [InlineData("a.mp4", 62)]
    [InlineData("a.ts", 75)]
    public async Task A_normal_seek_reaches_the_target_through_an_index_and_the_next_key_frame_without_one(string name, int number)
    {
        using var rig = new Rig();
        await rig.OpenAsync(await Media.FilmAsync(name));

        await rig.SeekAsync(2.51, SeekMode.Normal);

        Assert.Equal(number, rig.Screen.Shots[^1].Number);
        Assert.Equal(number / 25.0, rig.Session.Position.TotalSeconds, 0.04);
    }

    [Theory]
    [InlineData((int)SeekMode.Normal)]
    [InlineData((int)SeekMode.Fast)]
    public async Task Sound_alone_lands_on_the_target_in_any_mode(int mode)
    {
        var path = await Media.MakeAsync("a.flac", Media.Sweep(2));
        using var rig = new Rig();
        await rig.OpenAsync(path);

        await rig.SeekAsync(1.25, (SeekMode)mode);
        await rig.PlayOnAsync();

        Assert.Equal((await Sound.DecodeAsync(path))[(Media.Rate * 5 / 4)..], rig.Tape.Samples);
    }

    [Fact]
    public async Task Stepping_shows_one_frame_at_a_time_and_the_sound_resumes_there()
    {
        var path = await Media.FilmAsync("a.mov", "-c:v libx264 -qp 4 -c:a pcm_f32le");
        using var rig = new Rig();
        await rig.OpenAsync(path, start: 1);

        for (var number = 26; number <= 28; number++)
        {
            rig.Session.StepFrame();
            await rig.UntilAsync("stepped");
            Assert.Equal((number, TimeSpan.FromMilliseconds(number * 40)), (rig.Screen.Shots[^1].Number, rig.Session.Position));
        }

        Assert.Empty(rig.Tape.Samples);
        await rig.PlayOnAsync();
        Assert.Equal((await Sound.DecodeAsync(path))[(28 * Media.Rate / 25)..], rig.Tape.Samples);
    }

    [Fact]
    public async Task Stepping_goes_on_beyond_what_the_buffer_holds_and_stops_at_the_last_frame()
    {
        using var rig = new Rig();
        await rig.OpenAsync(await Media.MakeAsync("slow.mkv", $"-f lavfi -i color=s=32x32:r=2:d=30 {Media.Tone(30, 8000)} -c:v mpeg4 -c:a flac"));

        for (var i = 1; i <= 62; i++)
        {
            rig.Session.StepFrame();
            await rig.UntilAsync("stepped");
            Assert.Equal(Math.Min(i, 59) / 2.0, rig.Session.Position.TotalSeconds);
        }
    }

    [Fact]
    public async Task A_span_is_an_item_of_its_own_length_that_no_seek_leaves()
    {
        var path = await Media.FilmAsync("a.mov", "-c:v libx264 -qp 4 -c:a pcm_f32le");
        using var rig = new Rig();
        await rig.OpenAsync(Media.Local(path), new OpenOptions { SpanStart = TimeSpan.FromSeconds(1.2), SpanEnd = TimeSpan.FromSeconds(2.4) });

        await rig.PlayOnAsync();

        Assert.Equal(Enumerable.Range(30, 30), rig.Screen.Shots.Select(shot => shot.Number));
        Assert.Equal((await Sound.DecodeAsync(path))[57600..115200], rig.Tape.Samples);
        Assert.Equal((TimeSpan.FromSeconds(1.2), TimeSpan.FromSeconds(1.2)), (rig.Session.Info.Duration, rig.Session.Position));
        rig.Session.Pause();
        foreach (var (seconds, mode, number) in new[] { (0, SeekMode.Accurate, 30), (9, SeekMode.Accurate, 59), (0.1, SeekMode.Fast, 30) })
        {
            await rig.SeekAsync(seconds, mode);
            Assert.Equal(number, rig.Screen.Shots[^1].Number);
        }
    }

    [Fact]
    public async Task A_span_beyond_the_end_is_an_error()
    {
        using var rig = new Rig();
        var input = Media.Local(await Media.FilmAsync("a.mp4"));

        var error = await Assert.ThrowsAsync<PlaybackException>(() => rig.OpenAsync(input, new OpenOptions { SpanStart = TimeSpan.FromSeconds(5) }));

        Assert.Equal("the part that is to be played lies beyond the end", error.Message);
    }

    [Fact]
    public async Task Starting_partway_is_exact_and_is_not_reported_as_a_seek()
    {
        using var rig = new Rig();

        await rig.OpenAsync(await Media.FilmAsync("a.mp4"), start: 2.5);

        Assert.Equal(TimeSpan.FromSeconds(2.5), rig.Session.Position);
        await rig.PlayOnAsync();
        Assert.Equal(Enumerable.Range(62, 38), rig.Screen.Shots.Select(shot => shot.Number));
        Assert.Equal(1.5, rig.Tape.Seconds, 0.025);
    }

    [Fact]
    public async Task Seeks_that_are_overtaken_are_not_carried_out_or_reported()
    {
        using var rig = new Rig();
        var release = new TaskCompletionSource();
        rig.Screen.Shown = _ => release.Task.Wait();
        await rig.OpenAsync(await Media.FilmAsync("a.mp4"));
        await rig.Screen.First;

        for (var i = 1; i <= 50; i++)
        {
            rig.Session.Seek(TimeSpan.FromSeconds(i * 0.04));
        }

        release.SetResult();
        Assert.Equal("seek done", await rig.NextAsync());
        Assert.Equal([0, 50], rig.Screen.Shots.Select(shot => shot.Number));
        await rig.PlayOnAsync();
    }

    [Theory]
    [InlineData("a.mp4")]
    [InlineData("a.ts")]
    public async Task A_seek_past_the_end_shows_the_last_frame_and_ends_once_playing(string name)
    {
        using var rig = new Rig(untimed: false);
        await rig.OpenAsync(await Media.FilmAsync(name));

        rig.Session.Seek(TimeSpan.MaxValue);

        Assert.Equal("seek done", await rig.NextAsync());
        Assert.Equal(99, rig.Screen.Shots[^1].Number);
        await rig.PlayOnAsync();
        Assert.Equal(rig.Session.Info.Duration, rig.Session.Position);
        Assert.Empty(rig.Tape.Samples);
    }

    [Fact]
    public async Task Media_that_cannot_seek_can_start_partway_and_plays_on_through_a_seek()
    {
        var path = await Media.MakeAsync("a.flac", Media.Sweep(2));
        using var server = new Server(path);
        using var rig = new Rig();
        await rig.OpenAsync(server.Open("a.flac", seekable: false), start: 1.5);

        await rig.SeekAsync(0);
        await rig.PlayOnAsync();

        Assert.False(rig.Session.Info.Seekable);
        Assert.Equal((await Sound.DecodeAsync(path))[(Media.Rate * 3 / 2)..], rig.Tape.Samples);
    }

    [Fact]
    public async Task Random_commands_from_several_threads_leave_the_session_sound()
    {
        using var rig = new Rig(untimed: false);
        var session = await rig.OpenAsync(await Media.FilmAsync("a.mp4"));
        Action<Random>[] commands =
        [
            _ => session.Play(),
            _ => session.Pause(),
            random => session.Seek(TimeSpan.FromSeconds(random.NextDouble() * 5)),
            random => rig.Engine.Speed = 0.5 + random.Next(4),
            random => rig.Engine.Gain = random.NextDouble(),
            random => session.Seek(TimeSpan.FromSeconds(random.NextDouble() * 5), (SeekMode)random.Next(3)),
            _ => session.StepFrame(),
            random => rig.Engine.AudioOffset = TimeSpan.FromSeconds(random.NextDouble() - 0.5),
            random => rig.Engine.AudioEnabled = random.Next(2) == 0,
            random => rig.Engine.VideoEnabled = random.Next(2) == 0,
        ];

        Parallel.For(0, 4, seed =>
        {
            var random = new Random(seed);
            for (var i = 0; i < 2000; i++)
            {
                commands[random.Next(commands.Length)](random);
                Thread.Yield();
            }
        });
        session.Pause();
        rig.Engine.VideoEnabled = true;
        session.Seek(TimeSpan.FromSeconds(1));

        // News of earlier commands may still be on its way.
        do
        {
            Assert.Contains(await rig.NextAsync(), new[] { "seek done", "ended" });
        }
        while (rig.Screen.Shots.LastOrDefault()?.Number != 25);
        Assert.Equal(TimeSpan.FromSeconds(1), session.Position);
    }

    /// <summary>Seeks about in <see cref="Media.FilmAsync"/>: into and onto key frames, backwards, and to both ends.</summary>
    internal static async Task AssertExactFramesAsync(Rig rig, MediaInput film)
    {
        await rig.OpenAsync(film);
        var first = (await rig.Screen.First).Time.TotalSeconds;
        foreach (var (seconds, number) in new[] { (2.5, 62), (1.0, 25), (0.99, 24), (3.97, 99), (0, 0), (3.0, 75) })
        {
            var target = TimeSpan.FromSeconds(first + seconds);
            rig.Session.Seek(target);
            Assert.Equal(target, rig.Session.Position);
            Assert.Equal("seek done", await rig.NextAsync());
            Assert.Equal(number, rig.Screen.Shots[^1].Number);
        }

        var before = rig.Screen.Shots.Length;
        await rig.PlayOnAsync();
        Assert.Equal(Enumerable.Range(76, 24), rig.Screen.Shots[before..].Select(shot => shot.Number));
        if (rig.Session.Info.HasAudio)
        {
            Assert.Equal(1, rig.Tape.Seconds, 0.05);
            Assert.Equal(850, rig.Tape.Samples[..(Media.Rate / 2)].Frequency(), 12.0);
        }
    }
}
