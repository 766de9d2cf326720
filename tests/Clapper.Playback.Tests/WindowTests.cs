using System.Buffers.Binary;
using System.Threading.Channels;
using Clapper.Window;
using SDL;

namespace Clapper.Playback.Tests;

[Collection(nameof(Desktop))]
public sealed class WindowTests : IDisposable
{
    private const string Title = "under test";

    private readonly Warnings _warnings = new();
    private readonly VideoWindow _window;
    private readonly Rig _rig;

    public WindowTests()
    {
        _window = new(_warnings) { Title = Title };
        _rig = new(video: _window);
    }

    [Theory]
    [MemberData(nameof(Colours.Encodings), MemberType = typeof(Colours))]
    public async Task The_picture_has_its_own_size_and_colour_in_any_encoding(string format, string matrix, string range)
    {
        await _rig.OpenAsync(await Colours.MakeAsync(format, matrix, range));

        var shot = await Desktop.WatchAsync(shot => shot.Extent(pixel => pixel.G > 100) == (322, 242));

        Colours.AssertNear(Colours.Sample, shot[Desktop.Width / 2, Desktop.Height / 2]);
        Assert.Empty(_warnings.Lines);
    }

    [Fact]
    public async Task The_picture_is_upright_and_keeps_its_shape_when_the_window_is_resized_while_paused()
    {
        await _rig.OpenAsync(await Media.MakeAsync("wide.mkv", "-f lavfi -i color=blue:s=200x200:d=0.04,drawbox=w=100:h=100:c=red:t=fill,setsar=2 -c:v ffv1"));
        await Desktop.WatchAsync(shot => shot.Extent(IsLit) == (400, 200));

        await Desktop.ControlAsync(Title, "windowmove", "0", "0", "windowsize", "200", "400");

        var shot = await Desktop.WatchAsync(shot => shot.Extent(IsLit) == (200, 100) && IsLit(shot[50, 240]));
        Colours.AssertNear((255, 0, 0), shot[50, 175]);
        Colours.AssertNear((0, 0, 255), shot[150, 175]);
        Colours.AssertNear((0, 0, 255), shot[50, 225]);
    }

    [Theory]
    [InlineData("nv12")]
    [InlineData("p010le")]
    public async Task The_layouts_of_hardware_decoders_keep_their_colour(string format)
    {
        _rig.Engine.VideoFilter = $"format={format}";
        await _rig.OpenAsync(await Colours.MakeAsync("yuv420p", "bt709", "tv"));

        var shot = await Desktop.WatchAsync(shot => shot.Extent(IsLit) == (322, 242));

        Colours.AssertNear(Colours.Sample, shot[Desktop.Width / 2, Desktop.Height / 2]);
    }

    [Theory]
    [InlineData(90, 100, 300, 30, -100)]
    [InlineData(180, 300, 100, 100, 30)]
    [InlineData(270, 100, 300, -30, 100)]
    public async Task A_film_that_was_shot_sideways_is_turned(int clockwise, int width, int height, int redX, int redY)
    {
        // The matrix is the last 36 bytes of a track's header but for its size, and of its numbers the first five turn.
        var bytes = await File.ReadAllBytesAsync(await Media.MakeAsync("phone.mp4", "-f lavfi -i color=blue:s=300x100:d=0.04,drawbox=w=150:h=50:c=red:t=fill -c:v libx264"));
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(clockwise));
        foreach (var (i, value) in new[] { cos, sin, 0, -sin, cos }.Index())
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(bytes.AsSpan().IndexOf("tkhd"u8) + 44 + (4 * i)), (int)Math.Round(value * 65536));
        }

        await _rig.OpenAsync(Media.Write("phone.mp4", bytes));

        var shot = await Desktop.WatchAsync(shot => shot.Extent(IsLit) == (width, height));
        Colours.AssertNear((255, 0, 0), shot[(Desktop.Width / 2) + redX, (Desktop.Height / 2) + redY]);
        Colours.AssertNear((0, 0, 255), shot[(Desktop.Width / 2) - redX, (Desktop.Height / 2) + redY]);
    }

    [Theory]
    [InlineData("cover.png")]
    [InlineData("cover.jpg")]
    public async Task A_songs_cover_opens_the_window(string name)
    {
        var cover = await Media.MakeAsync(name, "-f lavfi -i color=0x30D050:s=200x180 -frames:v 1");

        await _rig.OpenAsync(await Media.MakeAsync("song.mp3", $"{Media.Tone(1)} -i {cover} -map 0 -map 1 -c:v copy"));

        var shot = await Desktop.WatchAsync(shot => shot.Extent(IsLit) == (200, 180));
        Colours.AssertNear(Colours.Sample, shot[Desktop.Width / 2, Desktop.Height / 2]);
    }

    [Fact]
    public async Task Subtitles_are_drawn_on_the_picture_and_again_when_the_window_is_resized()
    {
        var film = Media.Local(await Media.MakeAsync("black.mkv", "-f lavfi -i color=s=320x240:d=2 -c:v ffv1"));
        await _rig.OpenAsync(film, new OpenOptions { Start = TimeSpan.FromSeconds(1.5), Subtitles = [MediaInput.FromBytes("data:,", Disc.WhiteBox(1, 2))] });
        await Desktop.WatchAsync(shot => shot.Extent(IsLit) == (40, 10) && IsLit(shot[160 + 100, 120 + 200]));

        await Desktop.ControlAsync(Title, "windowmove", "0", "0", "windowsize", "640", "480");

        await Desktop.WatchAsync(shot => shot.Extent(IsLit) == (80, 20) && IsLit(shot[200, 400]));
        _rig.Engine.SubtitlesEnabled = false;
        await Desktop.WatchAsync(shot => shot.Extent(IsLit) == default);
    }

    [Fact]
    public async Task An_item_without_a_picture_blanks_the_window()
    {
        await _rig.OpenAsync(await Colours.MakeAsync("yuv420p", "bt709", "tv"));
        await Desktop.WatchAsync(shot => shot.Extent(IsLit) != default);

        await _rig.OpenAsync(await Media.MakeAsync("tone.wav", Media.Tone(1)));

        await Desktop.WatchAsync(shot => shot.Extent(IsLit) == default);
    }

    [Fact]
    public async Task Text_is_drawn_as_it_is_written_and_wrapped_and_goes_when_its_time_is_up()
    {
        _window.Show();

        // As markup, this would be invisible, and on two lines.
        _window.ShowText(@"{\alpha&HFF&}a\Nb", Timeout.InfiniteTimeSpan);
        var line = (await Desktop.WatchAsync(shot => shot.Extent(IsLit) != default)).Extent(IsLit);
        Assert.InRange(line.Height, 8, 24);

        _window.ShowText($"Größe\n{new string('x', 150)}", Timeout.InfiniteTimeSpan);
        await Desktop.WatchAsync(shot => shot.Extent(IsLit).Height > 3 * line.Height);

        _window.ShowText("brief", TimeSpan.FromMilliseconds(100));
        await Desktop.WatchAsync(shot => shot.Extent(IsLit) == default);
    }

    [Fact]
    public async Task Keys_are_named_as_mpv_names_them()
    {
        var keys = Channel.CreateUnbounded<string>();
        _window.KeyPressed += key => keys.Writer.TryWrite(key);
        _window.Show();

        await Desktop.ControlAsync(Title, "windowfocus", "--sync");
        await Tool.RunAsync("xdotool", "key space Left Escape Return q Q question ctrl+s F5 shift+Up bracketleft braceright period numbersign Prior BackSpace KP_Multiply".Split(' '));

        foreach (var expected in "space left escape enter q Q ? ctrl+s f5 shift+up [ } . # pgup bs *".Split(' '))
        {
            Assert.Equal(expected, await keys.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience));
        }
    }

    [Fact]
    public async Task Closing_is_reported_and_the_handler_may_dispose_the_window()
    {
        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _window.Closed += () =>
        {
            _window.Dispose();
            closed.SetResult();
        };
        _window.Show();

        RequestClose();

        await closed.Task.WaitAsync(Tool.Patience);
        Assert.Empty(_warnings.Lines);

        // The X server has no window manager to send this.
        static unsafe void RequestClose()
        {
            using var windows = SDL3.SDL_GetWindows()!;
            var request = new SDL_Event { window = new() { type = SDL_EventType.SDL_EVENT_WINDOW_CLOSE_REQUESTED, windowID = SDL3.SDL_GetWindowID(windows[0]) } };
            SDL3.SDL_PushEvent(&request);
        }
    }

    [Fact]
    public async Task A_window_goes_on_working_when_another_comes_and_goes()
    {
        _window.Show();

        var (ok, detail) = VideoWindow.Check();
        await _rig.OpenAsync(await Colours.MakeAsync("yuv420p", "bt709", "tv"));

        Assert.True(ok, detail);
        Assert.Matches("^SDL 3.* on x11; OpenGL .*; libass", detail);
        await Desktop.WatchAsync(shot => Colours.IsNear(Colours.Sample, shot[Desktop.Width / 2, Desktop.Height / 2]));
    }

    public void Dispose()
    {
        _rig.Dispose();
        _window.Dispose();
    }

    private static bool IsLit((int R, int G, int B) pixel) => pixel.R + pixel.G + pixel.B > 100;
}
