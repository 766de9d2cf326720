using System.Collections.Concurrent;

namespace Clapper.Playback.Tests;

/// <summary>The sound of these films says what time it is, so what is heard can be held against what is shown.</summary>
public sealed class SyncTests
{
    // The first channel gives time stretching something to hold on to. The second rises by 0.01 a second.
    private static Task<string> FilmAsync => Media.MakeAsync(
        "clock.mov", "-f lavfi -i color=s=32x32:r=25:d=20 -f lavfi -i aevalsrc=0.9*sin(2*PI*440*t)|t/100:s=48000:d=20 -c:v libx264 -g 50 -c:a pcm_f32le");

    [Fact]
    public async Task Sound_and_picture_are_within_20_ms_after_seeks_and_changes_of_speed_and_offset()
    {
        using var speaker = new Speaker();
        using var rig = new Rig(untimed: false, speaker);
        (await rig.OpenAsync(await FilmAsync)).Play();
        (string Name, Func<Task> Change)[] steps =
        [
            ("the start", () => Task.CompletedTask),
            ("an accurate seek", () => rig.SeekAsync(9.13)),
            ("speed 2", () => Task.FromResult(rig.Engine.Speed = 2)),
            ("a fast seek at speed 2", () => rig.SeekAsync(3.3, SeekMode.Fast)),
            ("speed 0.5", () => Task.FromResult(rig.Engine.Speed = 0.5)),
            ("speed 1", () => Task.FromResult(rig.Engine.Speed = 1)),
            ("an offset", () => Task.FromResult(rig.Engine.AudioOffset = TimeSpan.FromSeconds(0.3))),
        ];

        foreach (var (name, change) in steps)
        {
            await change();
            var error = await MeasureAsync(rig, speaker);
            Assert.True(Math.Abs(error) <= 0.02, $"after {name}, the sound is {error * 1000:0} ms ahead");
        }
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(-0.02, 0)]
    [InlineData(-3, 5)]
    [InlineData(14, 2)]
    public async Task An_offset_moves_the_sound_by_the_very_sample(double offset, double start)
    {
        using var rig = new Rig();
        rig.Engine.AudioOffset = TimeSpan.FromSeconds(offset);

        await rig.PlayAsync(await FilmAsync, start);

        Assert.Equal(start + 1 + offset, rig.Tape.Samples[(2 * Media.Rate) + 1] * 100, 0.5 / Media.Rate);
    }

    [Fact]
    public async Task A_change_of_offset_midway_repeats_no_picture_and_leaves_a_hole_of_its_length()
    {
        using var rig = new Rig(untimed: false);
        await rig.OpenAsync(Media.Local(await FilmAsync), new OpenOptions { SpanStart = TimeSpan.FromSeconds(1), SpanEnd = TimeSpan.FromSeconds(2.5) });
        rig.Screen.Shown = shot => rig.Engine.AudioOffset = TimeSpan.FromSeconds(shot.Time > TimeSpan.Zero ? -0.025 : 0);

        await rig.PlayOnAsync();

        Assert.Equal(1200, rig.Tape.Samples.Channel(1, 2).Count(sample => sample == 0));
        Assert.Distinct(rig.Screen.Shots.Select(shot => shot.Time));
    }

    /// <summary>The seconds by which the sound is ahead, once the queued sound has passed. A busy machine delays some frames, hence the median.</summary>
    private static async Task<double> MeasureAsync(Rig rig, Speaker speaker)
    {
        var (speed, offset) = (rig.Engine.Speed, rig.Engine.AudioOffset.TotalSeconds);
        var settled = speaker.Length + (2 * Media.Rate * 7 / 10);
        var errors = new ConcurrentQueue<double>();
        var enough = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        rig.Screen.Shown = shot =>
        {
            if (speaker.Now is var now && speaker.Length > settled)
            {
                errors.Enqueue(((now * 100) - offset - shot.Time.TotalSeconds) / speed);
                _ = errors.Count >= 9 && enough.TrySetResult();
            }
        };
        await enough.Task.WaitAsync(Tool.Patience);
        return errors.Take(9).Order().ElementAt(4);
    }
}
