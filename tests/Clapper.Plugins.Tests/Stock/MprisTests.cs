using System.Diagnostics;

namespace Clapper.Plugins.Tests.Stock;

public sealed class MprisTests : StockTest
{
    private const string Name = "org.mpris.MediaPlayer2";

    private readonly List<Process> _started = [];
    private readonly Feed<string> _signals = new();

    public override Task DisposeAsync()
    {
        _started.ForEach(process => process.Kill());
        _started.ForEach(process => process.Dispose());
        return base.DisposeAsync();
    }

    [Fact]
    public async Task Playerctl_reads_and_drives_a_player_that_has_only_enabled_it()
    {
        using var player = await StartAsync();

        Assert.Equal("clapper Playing Book Reader 120000000", await PlayerctlAsync("metadata", "--format", "{{playerName}} {{status}} {{title}} {{artist}} {{mpris:length}}"));
        await PlayerctlAsync("pause");
        await SignalAsync("'PlaybackStatus': <'Paused'>");
        await PlayerctlAsync("position", "40");
        await SignalAsync("Seeked (int64 40000000,)");
        await PlayerctlAsync("position", "5-");
        await SignalAsync("Seeked (int64 35000000,)");
        await PlayerctlAsync("volume", "0.5");
        await player.EventAsync("volume_changed", change => (double)change["volume"]! == 0.5);
        await PlayerctlAsync("loop", "Playlist");
        await PlayerctlAsync("shuffle", "On");
        await PlayerctlAsync("shuffle", "Off");
        Assert.Equal("Playlist", await PlayerctlAsync("loop"));

        // None of these may move it: another track's id, a seek past the end, and the queue.
        await CallAsync("Player.SetPosition", "/org/clapper/MediaItem1", "1000000");
        await CallAsync("Player.Seek", "999000000");
        Assert.Contains("not controllable", (await Assert.ThrowsAnyAsync<Exception>(() => CallAsync("Player.Next"))).Message);
        Assert.Equal("35.000000", await PlayerctlAsync("position"));

        using var second = new Command(Home, ["--enable", "clapper-mpris", "--events", .. Command.Quietly, await BookAsync()]);
        await RunAsync("gdbus", "wait", "--session", $"{Name}.clapper.instance{second.Id}");
        await PlayerctlAsync("-p", $"clapper.instance{second.Id}", "stop");
        Assert.Equal(0, await second.ExitAsync());
    }

    [Fact]
    public async Task The_track_list_is_read_edited_and_signalled()
    {
        using var player = await StartAsync("--idle", "--set", "clapper-mpris.queue-controllable=true");
        var song = await Media.MakeAsync("song.mp3", $"{Media.Tone(60)} -f lavfi -i color=s=16x16:d=0.04 -map 0 -map 1 -c:v png -disposition:v attached_pic");

        await CallAsync("TrackList.AddTrack", new Uri(song).AbsoluteUri, "/org/clapper/MediaItem0", "false");
        Assert.EndsWith("objectpath '/org/clapper/MediaItem0')", await SignalAsync("TrackAdded ({'mpris:trackid': <objectpath '/org/clapper/MediaItem2'>"));
        await PlayerctlAsync("pause");
        await PlayerctlAsync("next");
        await SignalAsync("mpris:artUrl");
        var art = new Uri(await PlayerctlAsync("metadata", "mpris:artUrl")).LocalPath;
        Assert.Equal("image/png", TagImage.FromBytes(await File.ReadAllBytesAsync(art)).MediaType);
        Assert.Equal("Paused", await PlayerctlAsync("status"));
        Assert.Matches("MediaItem2.*'song'.*MediaItem0.*'Book'", await CallAsync("TrackList.GetTracksMetadata", "['/org/clapper/MediaItem2', '/no', '/org/clapper/MediaItem0']"));

        await CallAsync("TrackList.GoTo", "/org/clapper/MediaItem1");
        await CallAsync("TrackList.RemoveTrack", "/org/clapper/MediaItem2");
        await SignalAsync("TrackRemoved (objectpath '/org/clapper/MediaItem2',)");
        Assert.False(File.Exists(art));
        Assert.Matches(@"Tracks = \['/org/clapper/MediaItem0', '/org/clapper/MediaItem1'\]", await RunAsync("gdbus", "introspect", "--session", "-d", $"{Name}.clapper", "-o", "/org/mpris/MediaPlayer2"));
    }

    [Fact]
    public async Task With_no_bus_it_says_so_and_the_item_plays()
    {
        Home.Variables["DBUS_SESSION_BUS_ADDRESS"] = $"unix:path={Home.Root}/nothing";

        var (code, _, errors) = await Command.RunAsync(Home, ["--enable", "clapper-mpris", "--untimed", .. Command.Quietly, await BookAsync()]);

        Assert.Equal(0, code);
        Assert.Matches("^[^\n]*cannot join the session bus[^\n]*$", errors);
    }

    private async Task<Command> StartAsync(params string[] options)
    {
        _started.Add(Tool.Start("dbus-daemon", ["--nofork", "--print-address", "--config-file", Home.Write("bus.conf", $"""
            <busconfig><listen>unix:path={Home.Root}/bus</listen>
            <policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>
            """)]));
        Home.Variables["DBUS_SESSION_BUS_ADDRESS"] = await _started[0].StandardOutput.ReadLineAsync();
        Home.Variables["XDG_RUNTIME_DIR"] = Home.Root;
        var book = await BookAsync();
        var player = new Command(Home, ["--enable", "clapper-mpris", "--events", .. options, .. Command.Quietly, book, book]);
        await player.EventAsync("position_changed");
        await RunAsync("gdbus", "wait", "--session", $"{Name}.clapper");
        _started.Add(Tool.Start("gdbus", ["monitor", "--session", "-d", $"{Name}.clapper"], OnBus));
        _started[1].OutputDataReceived += (_, line) => _signals.Add(line.Data ?? "");
        _started[1].BeginOutputReadLine();
        await SignalAsync("is owned by");
        return player;
    }

    private void OnBus(ProcessStartInfo info) => info.Environment["DBUS_SESSION_BUS_ADDRESS"] = Home.Variables["DBUS_SESSION_BUS_ADDRESS"];

    private async Task<string> RunAsync(string program, params string[] arguments) => (await Tool.RunAsync(program, arguments, OnBus)).Output.Trim();

    private Task<string> PlayerctlAsync(params string[] arguments) => RunAsync("playerctl", arguments);

    private Task<string> CallAsync(string method, params string[] arguments) =>
        RunAsync("gdbus", ["call", "--session", "-d", $"{Name}.clapper", "-o", "/org/mpris/MediaPlayer2", "-m", $"{Name}.{method}", .. arguments]);

    private Task<string> SignalAsync(string part) => _signals.NextAsync(line => line.Contains(part));
}
