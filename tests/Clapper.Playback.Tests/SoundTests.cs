namespace Clapper.Playback.Tests;

public sealed class SoundTests
{
    private static Task<string> ToneAsync => Media.MakeAsync("tone.wav", Media.Tone(1));

    [Theory]
    [InlineData("a.wav")]
    [InlineData("a.flac")]
    [InlineData("a.mp3")]
    [InlineData("a.ogg")]
    [InlineData("a.opus")]
    [InlineData("a.m4a")]
    [InlineData("a.webm")]
    public async Task Every_sample_comes_out_as_ffmpeg_decodes_it(string name)
    {
        var path = await Media.MakeAsync(name, Media.Sweep(2));
        var expected = await Sound.DecodeAsync(path);
        using var rig = new Rig();

        await rig.PlayAsync(path);

        // The command leaves AAC's padding on.
        Assert.Equal(name == "a.m4a" ? 2 * Media.Rate : expected.Length, rig.Tape.Samples.Length);
        Assert.InRange(rig.Tape.Samples.Distance(expected), 0, 1e-5);
        Assert.Equal(rig.Session.Info.Duration, rig.Session.Position);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.125)]
    [InlineData(8)]
    public async Task Gain_scales_the_sound_of_every_item(double gain)
    {
        using var rig = new Rig();
        rig.Engine.Gain = gain;
        await rig.PlayAsync(await ToneAsync);
        rig.Tape.Erase();

        await rig.PlayAsync(await ToneAsync);

        Assert.Equal(0.1 * gain, rig.Tape.Samples.Peak(), 0.001);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(1.5)]
    [InlineData(2)]
    [InlineData(4)]
    public async Task Speed_changes_the_length_and_keeps_the_pitch(double speed)
    {
        using var rig = new Rig();
        rig.Engine.Speed = speed;

        await rig.PlayAsync(await Media.MakeAsync("long.wav", Media.Tone(4)));

        Assert.Equal(4, rig.Tape.Seconds * speed, 0.15);
        Assert.Equal(440, rig.Tape.Samples.Frequency(), 4.0);
    }

    [Fact]
    public async Task Pausing_in_real_time_loses_and_repeats_nothing()
    {
        using var rig = new Rig(untimed: false);
        (await rig.OpenAsync(await ToneAsync)).Play();
        await rig.Tape.SomethingHeardAsync();

        rig.Session.Pause();
        var position = rig.Session.Position;
        var expected = await Sound.DecodeAsync(await ToneAsync);
        Assert.Equal(position, rig.Session.Position);
        await rig.PlayOnAsync();

        Assert.Equal(expected, rig.Tape.Samples);
    }

    [Fact]
    public async Task Surround_sound_keeps_its_channels()
    {
        using var rig = new Rig();

        await rig.PlayAsync(await Media.MakeAsync("surround.flac", "-f lavfi -i aevalsrc=0.1|0.2|0.3|0.4|0.5|0.6:c=5.1(side):d=0.1"));

        Assert.Equal([1, 2, 3, 4, 5, 6], rig.Tape.Samples[..rig.Tape.Format.Channels].Select(sample => Math.Round(sample * 10)));
    }

    [Fact]
    public async Task Surround_sound_is_mixed_for_a_stereo_sink_with_the_centre_on_both_sides()
    {
        using var speaker = new Speaker(new(Media.Rate, 2));
        using var rig = new Rig(untimed: false, speaker);

        await rig.PlayAsync(await Media.MakeAsync("centre.flac", "-f lavfi -i aevalsrc=0|0|0.5|0|0|0:c=5.1:d=0.1"));

        var heard = speaker.Heard.Audible();
        Assert.Equal(heard[0], heard[1]);
        Assert.InRange(heard[0], 0.1, 0.5);
    }

    [Fact]
    public async Task A_change_of_sample_rate_midway_keeps_pitch_and_length()
    {
        var path = Media.Join("both.aac", await Media.MakeAsync("a.aac", Media.Tone(1)), await Media.MakeAsync("b.aac", $"{Media.Tone(1, 22050)} -ac 2"));
        using var rig = new Rig();

        await rig.PlayAsync(path);

        Assert.Equal(2.1, rig.Tape.Seconds, 0.1);
        Assert.Equal(440, rig.Tape.Samples[(^(Media.Rate * 7 / 10))..(^(Media.Rate / 5))].Frequency(), 4.0);
        Assert.Equal((22050, 2), (rig.Session.Info.AudioStreams[0].SampleRate, rig.Session.Info.AudioStreams[0].Channels));
    }

    [Fact]
    public async Task A_wav_file_holds_all_items_in_the_format_of_the_first()
    {
        var path = Media.NewPath("out.wav");
        var first = await Media.MakeAsync("stereo.wav", $"{Media.Tone(1)} -af pan=stereo|c0=c0|c1=c0");
        using (var wav = AudioSinks.Wav(path))
        using (var rig = new Rig(audio: wav))
        {
            await rig.PlayAsync(first);
            await rig.PlayAsync(await Media.MakeAsync("low.flac", Media.Tone(1, 8000)));
        }

        var samples = await Sound.DecodeAsync(path);
        var second = samples[(2 * Media.Rate)..].Channel(1, 2);
        Assert.Equal(await Sound.DecodeAsync(first), samples[..(2 * Media.Rate)]);
        Assert.Equal(Media.Rate, second.Length);
        Assert.Equal(440, second.Frequency(), 2.0);
        Assert.Equal(0.1, second[1000..^1000].Peak(), 0.002);
        Assert.Equal(new FileInfo(path).Length - 44, BitConverter.ToUInt32(await File.ReadAllBytesAsync(path), 40));
    }

    [Fact]
    public async Task A_wav_file_with_nothing_played_is_valid()
    {
        var path = Media.NewPath("empty.wav");

        AudioSinks.Wav(path).Dispose();

        Assert.Empty(await Sound.DecodeAsync(path));
    }
}
