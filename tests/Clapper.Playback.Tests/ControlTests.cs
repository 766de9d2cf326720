using System.Globalization;
using System.Runtime.InteropServices;
using System.Threading.Channels;
using Clapper.Window;
using Clapper.Window.Controls;
using SDL;

namespace Clapper.Playback.Tests;

/// <summary>The window's controls, driven by a real mouse and keyboard. It covers the screen and has no picture, as when idle.</summary>
[Collection(nameof(Desktop))]
public sealed class ControlTests : IAsyncLifetime, IDisposable
{
    private const string Title = "controls";

    private static readonly BarLayout Bar = new(Desktop.Width, Desktop.Height, HasHours: false);
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(100);
    private static readonly int RailY = Bar.Rail.Y + (Bar.Rail.Height / 2);

    private readonly VideoWindow _window = new(new Warnings()) { Title = Title };
    private readonly Channel<string> _events = Channel.CreateUnbounded<string>();

    public async Task InitializeAsync()
    {
        _window.KeyPressed += key => _events.Writer.TryWrite(key);
        _window.SeekRequested += position => _events.Writer.TryWrite($"seek {position.TotalSeconds:0}");
        _window.Dropped += items => _events.Writer.TryWrite(string.Join('|', items));
        _window.SetProgress(Duration / 4, Duration);
        _window.Show();
        await Desktop.ControlAsync(Title, "windowmove", "--sync", "0", "0", "windowsize", "--sync", $"{Desktop.Width}", $"{Desktop.Height}");
    }

    public async Task DisposeAsync()
    {
        _window.Dispose();
        await DoAsync($"mousemove {Desktop.Width / 2} {Desktop.Height / 2}");
    }

    public void Dispose() => _window.Dispose();

    [Fact]
    public async Task The_seek_bar_shows_position_and_markers_when_the_mouse_moves_and_then_hides()
    {
        _window.Markers = [new(MarkerType.Chapter, "Coda", Duration * 0.6, Duration)];
        await DoAsync($"mousemove 100 100 mousemove 110 {Bar.Title.Y}");

        var shot = await Desktop.WatchAsync(shot => IsAccent(shot[Bar.XOf(Duration * 0.2, Duration), RailY]));
        Assert.False(IsAccent(shot[Bar.XOf(Duration * 0.3, Duration), RailY]));
        Colours.AssertNear((255, 200, 48), shot[Bar.XOf(Duration * 0.6, Duration), RailY]);
        _window.SetProgress(Duration / 2, Duration);
        await Desktop.WatchAsync(shot => IsAccent(shot[Bar.XOf(Duration * 0.45, Duration), RailY]));

        await DoAsync($"mousemove 100 100");
        await Desktop.WatchAsync(shot => shot.Extent(IsLit) == default);
    }

    [Fact]
    public async Task The_seek_bar_shows_on_request_and_its_title_stays_text()
    {
        _window.Title = @"{\alpha&HFF&\pos(0,0)}" + new string('x', 300);

        _window.ShowSeekBar(Timeout.InfiniteTimeSpan);

        await Desktop.WatchAsync(shot => shot.Extent(IsLit) is { Width: > 600, Height: > 40 and < 70 });
        _window.ShowSeekBar(TimeSpan.Zero);
        await Desktop.WatchAsync(shot => shot.Extent(IsLit) == default);
    }

    [Fact]
    public async Task The_bar_can_be_clicked_and_dragged_and_the_mouse_elsewhere_is_named_like_a_key()
    {
        _window.ShowSeekBar(Timeout.InfiniteTimeSpan);
        await Desktop.WatchAsync(shot => IsAccent(shot[Bar.XOf(Duration * 0.2, Duration), RailY]));

        await DoAsync($"mousemove {Bar.XOf(Duration * 0.7, Duration)} {RailY} mousedown 1 mousemove {Bar.XOf(Duration * 0.4, Duration)} 300 mouseup 1");
        await DoAsync($"mousemove {Bar.Button.Right / 2} {RailY} click 1 mousemove 200 200 click --repeat 2 --delay 1 1 click 3 click 4 click 5");

        foreach (var expected in new[] { "seek 70", "seek 40", "playpause", "mbtn_left", "mbtn_left_dbl", "mbtn_right", "wheel_up", "wheel_down" })
        {
            Assert.Equal(expected, await NextAsync());
        }
    }

    [Fact]
    public async Task Only_the_keys_that_are_listed_repeat()
    {
        _window.RepeatingKeys = new HashSet<string> { "left" };
        await Desktop.ControlAsync(Title, "windowfocus", "--sync");

        // Both are held for longer than the server waits before it repeats.
        await DoAsync($"keydown space sleep 0.9 keyup space keydown Left");
        string[] keys = [await NextAsync(), await NextAsync(), await NextAsync()];
        await DoAsync($"keyup Left");

        Assert.Equal(["space", "left", "left"], keys);
    }

    [Fact]
    public async Task A_long_help_is_set_in_columns_that_fit_the_window()
    {
        _window.Help = "Keys\n" + string.Join('\n', Enumerable.Range(0, 60).Select(i => $"ctrl+{i}\t{{\\alpha&HFF&}} one thing"));

        var text = (await Desktop.WatchAsync(shot => shot.Extent(IsLit).Width > 400)).Extent(IsLit);

        Assert.InRange(text.Width, 400, Desktop.Width - 8);
        Assert.InRange(text.Height, 300, Desktop.Height - 8);
        _window.Help = null;
        await Desktop.WatchAsync(shot => shot.Extent(IsLit) == default);
    }

    [Fact]
    public async Task All_that_is_dropped_at_once_comes_as_one_event()
    {
        // xdotool cannot be the source of a drag, so these are SDL's events for one.
        nint[] texts = [Marshal.StringToCoTaskMemUTF8("/films/Größe .mkv"), Marshal.StringToCoTaskMemUTF8("https://example.org/a \r")];
        Push(SDL_EventType.SDL_EVENT_DROP_FILE, texts[0]);
        Push(SDL_EventType.SDL_EVENT_DROP_TEXT, texts[1]);
        Push(SDL_EventType.SDL_EVENT_DROP_COMPLETE, 0);

        Assert.Equal("/films/Größe .mkv|https://example.org/a", await NextAsync());
        Array.ForEach(texts, Marshal.FreeCoTaskMem);

        static unsafe void Push(SDL_EventType type, nint text)
        {
            using var windows = SDL3.SDL_GetWindows()!;
            var drop = new SDL_Event { drop = new() { type = type, windowID = SDL3.SDL_GetWindowID(windows[0]), data = (byte*)text } };
            SDL3.SDL_PushEvent(&drop);
        }
    }

    [Fact]
    public async Task The_screen_saver_is_held_off_only_while_a_picture_plays()
    {
        using var rig = new Rig(video: _window);
        _window.IsPlaying = true;
        await rig.OpenAsync(await Colours.MakeAsync("yuv420p", "bt709", "tv"));
        await Desktop.WatchAsync(_ => !SDL3.SDL_ScreenSaverEnabled());

        _window.IsPlaying = false;
        await Desktop.WatchAsync(_ => SDL3.SDL_ScreenSaverEnabled());
        _window.IsPlaying = true;
        await Desktop.WatchAsync(_ => !SDL3.SDL_ScreenSaverEnabled());

        _window.Clear();
        await Desktop.WatchAsync(_ => SDL3.SDL_ScreenSaverEnabled());
    }

    [Fact]
    public async Task Fullscreen_fills_the_screen_and_gives_the_old_size_back()
    {
        // It takes a window manager, which SDL looks for when it starts.
        _window.Dispose();
        using var manager = Tool.Start("openbox", ["--sm-disable", "--startup", "echo ready"], info => info.Environment["HOME"] = Path.GetDirectoryName(Media.NewPath("home")));
        try
        {
            Assert.True(await manager.StandardOutput.ReadLinesUntilAsync("ready"), "the window manager did not start");
            using var window = new VideoWindow(new Warnings());
            using var rig = new Rig(video: window);
            await rig.OpenAsync(await Colours.MakeAsync("yuv420p", "bt709", "tv"));
            await Desktop.WatchAsync(shot => shot.Extent(IsPicture) == (322, 242));

            window.Fullscreen = true;
            await Desktop.WatchAsync(shot => shot.Extent(IsPicture) == (639, Desktop.Height));

            window.Fullscreen = false;
            await Desktop.WatchAsync(shot => shot.Extent(IsPicture) == (322, 242));
        }
        finally
        {
            manager.Kill();
            await manager.WaitForExitAsync();
        }

        static bool IsPicture((int R, int G, int B) pixel) => Colours.IsNear(Colours.Sample, pixel);
    }

    private static Task<(string, string)> DoAsync(FormattableString commands) => Tool.RunAsync("xdotool", commands.ToString(CultureInfo.InvariantCulture).Split(' '));

    private static bool IsLit((int R, int G, int B) pixel) => pixel.R + pixel.G + pixel.B > 100;

    private static bool IsAccent((int R, int G, int B) pixel) => Colours.IsNear((64, 160, 255), pixel);

    private Task<string> NextAsync() => _events.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience);
}
