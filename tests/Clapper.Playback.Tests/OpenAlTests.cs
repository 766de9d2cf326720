namespace Clapper.Playback.Tests;

public sealed class OpenAlTests
{
    private const string NoDevice = "[general]\ndrivers=alsa\n";

    [Theory]
    [InlineData("1", 0.1)]
    [InlineData("8", 0.8)]
    public async Task A_tone_comes_out_whole_on_both_speakers(string gain, double peak)
    {
        var tone = await Media.MakeAsync("tone.wav", Media.Tone(1));
        var recording = Media.NewPath("heard.wav");

        var (output, errors) = await Child.RunAsync(WaveDevice(recording), gain, tone);

        var expected = (await Sound.DecodeAsync(tone)).Select(sample => (float)(sample * peak / 0.1)).ToArray();
        var heard = await Sound.DecodeAsync(recording);
        Assert.All([heard.Channel(0, 2).Audible(), heard.Channel(1, 2).Audible()], channel =>
        {
            // Newer versions fade the last sample out, so that it does not click.
            Assert.InRange(channel.Length - expected.Length, 0, 64);
            Assert.InRange(channel.Distance(expected), 0, 0.002);
        });
        Assert.Equal(("loaded: libopenal\n", ""), (output, errors));
    }

    [Fact]
    public async Task Two_halves_that_need_resampling_come_out_of_the_device_as_the_whole_does()
    {
        var halves = await Task.WhenAll(Half("end_sample=30001"), Half("start_sample=30001"));
        var whole = await Sound.DecodeAsync(await Media.MakeAsync("whole.wav", $"{Media.Tone(1.4, 44100)} -ar {Media.Rate}"));
        var recording = Media.NewPath("heard.wav");

        await Child.RunAsync(WaveDevice(recording), ["1", .. halves]);

        var heard = (await Sound.DecodeAsync(recording)).Channel(0, 2).Audible();
        Assert.InRange(heard.Length - whole.Length, 0, 64);
        Assert.InRange(heard.Distance(whole), 0, 0.001);

        static Task<string> Half(string part) => Media.MakeAsync("half.flac", $"{Media.Tone(1.4, 44100)} -af atrim={part},asetpts=N/SR/TB");
    }

    [Fact]
    public async Task Without_a_device_or_a_display_each_is_mentioned_once_and_nothing_reaches_stderr()
    {
        var film = await File.ReadAllBytesAsync(await Media.MakeAsync("short.ts", $"{Media.Counter(0.4)} {Media.Tone(0.4)}"));
        var damaged = Media.Write("damaged.ts", film[..^1000]);

        var (output, errors) = await Child.RunAsync(NoDevice, "1", damaged, damaged);

        Assert.Equal(
            ["loaded: libopenal", "playing without a picture: there is no display", "playing without sound: there is no sound device"],
            output.TrimEnd().Split('\n').Order());
        Assert.Empty(errors);
    }

    [Fact]
    public async Task Diagnostics_name_the_versions_and_the_devices()
    {
        var (working, _) = await Child.RunAsync(WaveDevice(Media.NewPath("unused.wav")));
        var (lacking, _) = await Child.RunAsync(NoDevice);

        Assert.Matches(@"FFmpeg, Ok = True, Detail = \d\.\d.*libavformat", working);
        Assert.Matches("OpenAL, Ok = True, Detail = .*ALSOFT.*Wave File Writer", working);
        Assert.Contains("OpenAL, Ok = False, Detail = there is no sound device", lacking, StringComparison.Ordinal);
    }

    private static string WaveDevice(string path) => $"[general]\ndrivers=wave\nfrequency={Media.Rate}\n[wave]\nfile={path}\n";
}
