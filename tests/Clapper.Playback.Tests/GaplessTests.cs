namespace Clapper.Playback.Tests;

public sealed class GaplessTests
{
    // Neither a whole number of any codec's frames, nor of milliseconds.
    private const int Cut = 30001;
    private const int Length = 60000;

    private static Task<string> WholeAsync => PartAsync("whole.wav", 0, Length);

    [Theory]
    [InlineData("flac", "")]
    [InlineData("mp3", "")]
    [InlineData("m4a", "")]
    [InlineData("opus", "")]
    [InlineData("ogg", "-page_duration 100000")]
    public async Task Two_halves_join_with_no_sample_added_or_lost_on_any_kind_of_sink(string extension, string options)
    {
        var (first, second) = (await PartAsync($"a.{extension}", 0, Cut, options), await PartAsync($"b.{extension}", Cut, Length, options));
        var whole = await Sound.DecodeAsync(await WholeAsync);
        using var speaker = new Speaker();
        using Rig untimed = new(), paced = new(untimed: false), clocked = new(untimed: false, speaker);

        await Task.WhenAll(new[] { untimed, paced, clocked }.Select(rig => rig.PlayGaplessAsync((Media.Local(first), new()), (Media.Local(second), new()))));

        Assert.All([untimed.Tape.Samples, paced.Tape.Samples, Sounding(speaker)], heard =>
        {
            // Lossy codecs change every sample a little, so each half is held against the original at nearby places.
            Assert.Equal(Length, heard.Length);
            Assert.All([4000, Cut + 4000], from =>
                Assert.Equal(0, Enumerable.Range(-3, 7).MinBy(shift => heard[from..(from + 20000)].Distance(whole[(from + shift)..]))));
            Assert.InRange(heard[(Cut - 200)..(Cut + 200)].Chunk(80).Min(piece => piece.Peak()), 0.3, 1);
        });
    }

    [Fact]
    public async Task The_length_in_an_itunes_tag_cuts_the_padding()
    {
        var path = Media.Write("itunes.m4a", await File.ReadAllBytesAsync(await PartAsync("plain.m4a", 0, Cut, "-use_editlist 0")));
        using (var file = TagLib.File.Create(path))
        {
            ((TagLib.Mpeg4.AppleTag)file.GetTag(TagLib.TagTypes.Apple, create: true)).SetDashBox("com.apple.iTunes", "iTunSMPB", $" 00000000 00000400 000002CF {Cut:X16}");
            file.Save();
        }

        using var rig = new Rig();

        await rig.PlayAsync(path);

        Assert.Equal(Cut, rig.Tape.Samples.Length);
        Assert.InRange(rig.Tape.Samples[4000..^4000].Distance((await Sound.DecodeAsync(await WholeAsync))[4000..]), 0, 0.01);
    }

    [Fact]
    public async Task The_spans_of_one_file_join_up_to_the_file()
    {
        var path = await PartAsync("album.flac", 0, Length);
        var cut = TimeSpan.FromSeconds(47 / 75.0);
        using var speaker = new Speaker();
        using var rig = new Rig(untimed: false, speaker);

        await rig.PlayGaplessAsync((Media.Local(path), new() { SpanEnd = cut }), (Media.Local(path), new() { SpanStart = cut }));

        Assert.Equal(await Sound.DecodeAsync(path), Sounding(speaker));
        Assert.Equal(1.25 - cut.TotalSeconds, rig.Session.Position.TotalSeconds, 0.001);
    }

    [Fact]
    public async Task At_another_speed_the_halves_sound_as_the_whole_does()
    {
        using Rig whole = new(), halves = new();
        whole.Engine.Speed = halves.Engine.Speed = 1.5;

        await whole.PlayAsync(await WholeAsync);
        await halves.PlayGaplessAsync((Media.Local(await PartAsync("a.wav", 0, Cut)), new()), (Media.Local(await PartAsync("b.wav", Cut, Length)), new()));

        Assert.Equal(whole.Tape.Samples, halves.Tape.Samples);
    }

    [Fact]
    public async Task The_next_item_starts_only_once_the_first_has_been_heard_to_its_end()
    {
        using var speaker = new Speaker();
        using var rig = new Rig(untimed: false, speaker);
        await rig.OpenAsync(await PartAsync("a.flac", 0, Cut));
        var (next, listener) = await rig.OpenNextAsync(Media.Local(await PartAsync("b.flac", Cut, Length)));
        var heard = 0;
        listener.Told = () => heard = speaker.Length;
        Assert.Empty(rig.Events.Intersect(["about to finish"]));

        rig.Session.Play();

        await rig.UntilAsync("about to finish");
        Assert.Equal("started", await listener.NextAsync());
        Assert.InRange(heard, Cut - 1, int.MaxValue);
        Assert.False(rig.Session.TryWithdrawNext());
        Assert.Equal("ended", await listener.NextAsync());
        Assert.Equal(next.Info.Duration, next.Position);
    }

    [Fact]
    public async Task Notice_comes_some_seconds_before_the_end_and_a_late_next_item_still_starts()
    {
        using var rig = new Rig();
        var heard = 0.0;
        rig.Noted = what => heard = what == "about to finish" ? rig.Tape.Seconds : heard;
        await rig.PlayAsync(await Media.MakeAsync("long.flac", Media.Tone(30, 8000)));
        rig.Session.Dispose();

        var (_, listener) = await rig.OpenNextAsync(Media.Local(await Media.MakeAsync("short.flac", Media.Tone(1, 8000))));

        Assert.Equal(["started", "ended"], [await listener.NextAsync(), await listener.NextAsync()]);
        Assert.Equal(31, rig.Tape.Seconds);
        Assert.InRange(heard, 24, 30);
    }

    [Fact]
    public async Task Films_follow_one_another_with_every_frame_and_the_sink_set_up_for_each()
    {
        var (film, silent, stereo) = (await Media.FilmAsync("a.mp4"), await Media.FilmAsync("silent.mkv", "-c:v libx264 -qp 4 -an"), await Media.MakeAsync("two.wav", $"{Media.Tone(1)} -ac 2"));
        using var rig = new Rig();

        await rig.PlayGaplessAsync([.. new[] { film, film, silent, film, stereo }.Select(path => (Media.Local(path), new OpenOptions()))]);

        Assert.Equal(Enumerable.Range(0, 400).Select(i => i % 100), rig.Screen.Shots.Select(shot => shot.Number));
        Assert.Equal((2, 1), (rig.Tape.Format.Channels, rig.Screen.Clears));
        Assert.Equal(14, (double)rig.Tape.Samples.Length / Media.Rate, 0.05);
    }

    [Theory]
    [InlineData("withdraw")]
    [InlineData("seek")]
    [InlineData("take over")]
    public async Task Sound_of_the_next_item_that_is_already_queued_is_neither_leaked_nor_lost(string command)
    {
        using var speaker = new Speaker();
        using var rig = new Rig(untimed: false, speaker);
        await rig.OpenAsync(await Media.MakeAsync("high.wav", "-f lavfi -i aevalsrc=0.5:s=8000:d=0.8"));
        var (next, listener) = await rig.OpenNextAsync(Media.Local(await Media.MakeAsync("low.wav", "-f lavfi -i aevalsrc=-0.5:s=8000:d=0.6")));
        var queued = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        speaker.Written = samples =>
        {
            if (samples[0] < 0 && !queued.Task.IsCompleted)
            {
                rig.Session.Pause();
                queued.SetResult();
            }
        };
        rig.Session.Play();
        await queued.Task.WaitAsync(Tool.Patience);

        if (command == "withdraw")
        {
            Assert.True(rig.Session.TryWithdrawNext());
            await rig.PlayOnAsync();
        }
        else
        {
            await (command == "seek" ? rig.SeekAsync(0.7) : Task.Run(next.TakeOver));
            rig.Session.Play();
            Assert.Equal("started", await listener.NextAsync());
            next.Play();
            Assert.Equal("ended", await listener.NextAsync());
        }

        Assert.Equal(command == "withdraw" ? 0 : 4800, speaker.Heard.Count(sample => sample < 0));
    }

    [Fact]
    public async Task An_instant_change_keeps_the_old_picture_until_the_new_one_and_stays_paused()
    {
        var film = await Media.FilmAsync("a.mp4");
        using var rig = new Rig();
        await rig.OpenAsync(film);
        await rig.Screen.First;
        var (next, listener) = await rig.OpenNextAsync(Media.Local(film), new() { Start = TimeSpan.FromSeconds(2) });
        var shown = new TaskCompletionSource();
        rig.Screen.Shown = _ => shown.TrySetResult();
        await listener.UntilAsync("decoders");
        Assert.Single(rig.Screen.Shots);

        next.TakeOver();

        Assert.Equal("started", await listener.NextAsync());
        await shown.Task.WaitAsync(Tool.Patience);
        Assert.Equal([0, 50], rig.Screen.Shots.Select(shot => shot.Number));
        Assert.Equal((0, 0, TimeSpan.FromSeconds(2)), (rig.Screen.Clears, rig.Tape.Samples.Length, next.Position));
    }

    [Fact]
    public async Task A_next_item_that_cannot_be_opened_leaves_the_current_one_to_end()
    {
        using var rig = new Rig();
        await rig.OpenAsync(await WholeAsync);

        await Assert.ThrowsAsync<PlaybackException>(() => rig.OpenNextAsync(Media.Local(Media.NewPath("absent.mp3"))));
        await rig.PlayOnAsync();

        Assert.Equal(Length, rig.Tape.Samples.Length);
    }

    [Fact]
    public async Task Withdrawing_at_any_moment_leads_either_to_the_end_or_to_the_start()
    {
        var blip = Media.Local(await Media.MakeAsync("blip.mkv", $"{Media.Counter(0.2)} {Media.Tone(0.2)} -c:v mpeg4 -c:a flac"));
        var random = new Random(1);
        for (var round = 0; round < 60; round++)
        {
            using var rig = new Rig(video: VideoSinks.Null());
            await rig.OpenAsync(blip);
            var (_, listener) = await rig.OpenNextAsync(blip);
            rig.Session.Play();
            Thread.SpinWait(random.Next(100_000));

            var withdrawn = rig.Session.TryWithdrawNext();

            Assert.Equal(withdrawn ? "ended" : "started", await (withdrawn ? rig : listener).NextAsync());
            Assert.Equal("ended", withdrawn ? "ended" : await listener.NextAsync());
            Assert.Equal(withdrawn ? 9600 : 19200, rig.Tape.Samples.Length);
        }
    }

    [Fact]
    public async Task Films_join_on_a_device_with_no_break_in_the_sound()
    {
        var film = Media.Local(await Media.MakeAsync("steady.mov", $"{Media.Counter(0.6)} -f lavfi -i aevalsrc=0.5:s=8000:d=0.6 -c:v libx264 -c:a pcm_s16le"));
        using var speaker = new Speaker();
        using var rig = new Rig(untimed: false, speaker);

        await rig.PlayGaplessAsync((film, new()), (film, new()));

        Assert.Equal(Enumerable.Repeat(0.5f, 9600), Sounding(speaker));
        Assert.Equal(2, rig.Screen.Shots.Count(shot => shot.Time == TimeSpan.Zero));
    }

    [Fact]
    public async Task Random_commands_around_the_joint_never_keep_the_next_item_from_playing()
    {
        var film = Media.Local(await Media.MakeAsync("blip.mkv", $"{Media.Counter(0.2)} {Media.Tone(0.2)} -c:v mpeg4 -c:a flac"));
        await Task.WhenAll(Enumerable.Range(0, 16).Select(seed => Task.Run(async () =>
        {
            var random = new Random(seed);
            using var speaker = new Speaker();
            using var rig = new Rig(untimed: false, speaker, VideoSinks.Null());
            var first = await rig.OpenAsync(film);
            var (next, listener) = await rig.OpenNextAsync(film);
            Action[] commands =
            [
                first.Play, first.Play, first.Pause, first.StepFrame,
                () => first.Seek(TimeSpan.FromSeconds(random.NextDouble() * 0.3)),
                () => rig.Engine.Speed = 1 + random.Next(3),
                () => rig.Engine.AudioEnabled = random.Next(2) == 0,
            ];
            for (var i = 0; i < 40; i++)
            {
                commands[random.Next(commands.Length)]();
                await Task.Run(() => Thread.SpinWait(random.Next(50_000)));
            }

            (seed % 4 == 0 ? next.TakeOver : (Action)first.Play)();

            Assert.Equal("started", await listener.NextAsync());
            next.Play();
            Assert.Equal("ended", await listener.NextAsync());
        })));
    }

    /// <summary>From the first sample to the last that is not the silence of a halted device.</summary>
    private static float[] Sounding(Speaker speaker) => speaker.Heard is var heard ? heard[..(Array.FindLastIndex(heard, sample => sample != 0) + 1)] : [];

    private static Task<string> PartAsync(string name, int from, int to, string options = "") => Media.MakeAsync(
        name, $"-f lavfi -i aevalsrc=0.5*cos(2*PI*(300+20*t)*t):s={Media.Rate}:d=2 -af atrim=start_sample={from}:end_sample={to},asetpts=N/SR/TB -b:a 192k {options}");
}
