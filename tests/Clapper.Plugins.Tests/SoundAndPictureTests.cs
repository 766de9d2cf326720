namespace Clapper.Plugins.Tests;

[Collection(nameof(Alone))]
public sealed class SoundAndPictureTests
{
    [Theory]
    [MemberData(nameof(ReloadTests.Languages), MemberType = typeof(ReloadTests))]
    public async Task A_tone_behind_a_header_comes_out_of_OpenAL_whole(Language language)
    {
        using var home = new Home();
        using var site = new Site();
        var (tone, recording) = (await Media.MakeAsync("tone.wav", Media.Tone(1)), Command.RecordSound(home));
        home.Install(language, "kit", "X-Schemes=kit");

        await Command.SucceedAsync(home, $"kit://link?link={site.ServeFile(tone, token: "sesame")}");

        var (heard, expected) = ((await Sound.DecodeAsync(recording)).Channel(0, 2).Audible(), await Sound.DecodeAsync(tone));
        Assert.Equal(440, heard.Frequency(), 1.0);
        Assert.InRange(heard.Length - expected.Length, 0, 64);
        Assert.InRange(heard.Distance(expected), 0, 0.002);
    }

    [Fact]
    public async Task The_window_shows_the_picture_and_a_broken_save_and_obeys_its_keys()
    {
        using var desktop = new Desktop();
        using var home = new Home();
        home.Variables["DISPLAY"] = Environment.GetEnvironmentVariable("DISPLAY");
        home.Add(Language.JavaScript, "keys", "export default class { constructor() { this.registerAction('loud', () => { this.player.volume = 2; }, 'x'); } muteChanged() {} }");
        var film = await Media.MakeAsync("green.mkv", "-f lavfi -i color=0x00C000:s=640x480:r=5:d=100 -g 5");
        using var player = new Command(home, "play", "--watch", "--events", "--enable", "keys", "--audio-out", "null", film);
        await Desktop.WatchAsync(shot => shot[320, 240] is ( < 8, > 184 and < 200, < 8));

        await PressAsync("space");
        await player.EventAsync("state_changed", change => (string?)change["state"] == "playing");
        await player.EventAsync("state_changed", change => (string?)change["state"] == "paused");
        await PressAsync("Up");
        await player.EventAsync("position_changed", change => (double)change["position"]! >= 59);
        await PressAsync("x");
        await player.EventAsync("volume_changed");
        home.Save(Language.JavaScript, "keys", "(");
        await Desktop.WatchAsync(shot => shot.Extent(pixel => pixel is ( > 240, > 240, > 240)).Width > 300);
        await PressAsync("q");

        Assert.Equal(0, await player.ExitAsync());

        static async Task PressAsync(string key)
        {
            await Desktop.ControlAsync("green", "windowfocus", "--sync");
            await Tool.RunAsync("xdotool", ["key", key]);
        }
    }
}
