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
        var whole = await Sound.DecodeAsync(path);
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
        session.Seek(TimeSpan.FromSeconds(1));

        // News of earlier commands may still be on its way.
        do
        {
            Assert.Contains(await rig.NextAsync(), new[] { "seek done", "ended" });
        }
        while (rig.Screen.Shots[^1].Number != 25);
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
