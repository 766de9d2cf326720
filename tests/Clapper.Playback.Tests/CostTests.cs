namespace Clapper.Playback.Tests;

/// <summary>These count for the whole process, so nothing else runs beside them.</summary>
[Collection(nameof(CostTests))]
[CollectionDefinition(nameof(CostTests), DisableParallelization = true)]
public sealed class CostTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1.5)]
    public async Task Frames_cost_no_managed_memory(double speed)
    {
        var (shorter, longer) = (await FilmAsync(30), await FilmAsync(130));
        using var rig = new Rig(audio: AudioSinks.Null(), video: VideoSinks.Null());
        rig.Engine.Speed = speed;
        await AllocatedAsync(shorter);

        var extra = await AllocatedAsync(longer) - await AllocatedAsync(shorter);

        // The longer film has 10,000 more pictures and as many more frames of sound, and the smallest object takes 24 bytes.
        Assert.InRange(extra, long.MinValue, 10_000 * 16);

        static Task<string> FilmAsync(int seconds) =>
            Media.MakeAsync("long.mkv", $"-f lavfi -i color=s=16x16:r=100:d={seconds} {Media.Tone(seconds, 8000)} -c:v mpeg4 -c:a flac -frame_size 80");

        async Task<long> AllocatedAsync(string film)
        {
            var before = GC.GetTotalAllocatedBytes(precise: true);
            await rig.PlayAsync(film);
            return GC.GetTotalAllocatedBytes(precise: true) - before;
        }
    }

    [Fact]
    public async Task Items_that_follow_one_another_do_not_keep_the_earlier_ones_alive()
    {
        var blip = Media.Local(await Media.MakeAsync("blip.wav", Media.Tone(0.01)));
        using var rig = new Rig(audio: AudioSinks.Null());
        await rig.PlayGaplessAsync((blip, new()), (blip, new()));
        var early = Watch(rig);

        await rig.FollowAsync([.. Enumerable.Repeat((blip, new OpenOptions()), 50)]);

        GC.Collect();
        Assert.False(early.IsAlive);

        static WeakReference Watch(Rig rig) => new(rig.Session.Info);
    }

    [Fact]
    public async Task Items_leave_no_threads_or_files_behind()
    {
        var film = await Media.FilmAsync("a.mp4");
        using var rig = new Rig(audio: AudioSinks.Null(), video: VideoSinks.Null());

        for (var i = 0; i < 20; i++)
        {
            (await rig.OpenAsync(film)).Play();
        }

        rig.Session.Dispose();

        // The last item's threads have been joined, but the system may list them a moment longer.
        Assert.InRange(Directory.GetDirectories("/proc/self/task").Count(task => NameOf(task).StartsWith("Clapper", StringComparison.Ordinal)), 0, 4);
        Assert.DoesNotContain(new DirectoryInfo("/proc/self/fd").GetFiles(), descriptor => descriptor.LinkTarget == film);

        static string NameOf(string task)
        {
            try
            {
                return File.ReadAllText(Path.Combine(task, "comm"));
            }
            catch (IOException)
            {
                return "ended";
            }
        }
    }
}
