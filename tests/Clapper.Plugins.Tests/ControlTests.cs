using System.Text.Json.Nodes;
using Clapper.Cli;

namespace Clapper.Plugins.Tests;

public sealed class ControlTests
{
    [Fact]
    public async Task Probe_gives_tags_chapters_and_streams_and_follows_the_id3_preference()
    {
        using var home = new Home();
        var chapters = home.Write("chapters.txt", ";FFMETADATA1\ntitle=Second version\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=5\ntitle=One\n");
        byte[] v1 = [.. "TAG"u8, .. System.Text.Encoding.Latin1.GetBytes("First".PadRight(30, '\0') + "Artist".PadRight(94, '\0')), 255];
        var song = home.Write("song.mp3", [.. await File.ReadAllBytesAsync(await Media.MakeAsync("song.mp3", $"{Media.Tone(1)} -i {chapters} -map_metadata 1")), .. v1]);

        var probed = JsonNode.Parse(await Command.SucceedAsync(home, "probe", "--json", song))!;

        Assert.Equal(("Second version", "Artist"), ((string?)probed["title"], (string?)probed["tags"]!["artist"]![0]));
        Assert.Equal(1, (double)probed["duration"]!, 0.1);
        Assert.Equal("""[{"type":"chapter","title":"One","start":0,"end":0.5}]""", probed["markers"]!.ToJsonString());
        Assert.Equal("audio mp3 48000", string.Join(' ', new[] { "type", "codec", "sample_rate" }.Select(field => probed["streams"]![0]![field])));
        Assert.Matches("title +First", await Command.SucceedAsync(home, "probe", "--prefer-id3v1", song));
    }

    [Fact]
    public async Task In_a_terminal_there_is_a_status_line_the_keys_work_and_ctrl_c_leaves_it_as_it_was()
    {
        const string Driver = """
            import os, pty, re, signal, sys, termios
            child, terminal = pty.fork()
            if child == 0:
                # Tests that run as a background job inherit an ignored Ctrl+C, which a user's shell does not hand down.
                signal.signal(signal.SIGINT, signal.SIG_DFL)
                os.execv(sys.argv[1], sys.argv[1:])
            for expected, keys in [("Playing  0:.. / 2:00  tone", b" "), ("Paused", b"\x1b[A"), ("1:.. / 2:00", b"9"), ("Volume: 98%", b"?"), ("Loop this item", b"\x03")]:
                seen = b""
                while not re.search(expected.encode(), seen):
                    seen += os.read(terminal, 4096)
                os.write(terminal, keys)
            code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            print(code, termios.tcgetattr(terminal)[3] & (termios.ECHO | termios.ICANON) == termios.ECHO | termios.ICANON)
            """;
        var tone = await Media.MakeAsync("tone.wav", Media.Tone(120, rate: 8000));

        var (output, _) = await Tool.RunAsync("/usr/bin/python3", ["-c", Driver, Path.Join(Checkout.Root, "clapper"), .. Command.Quietly, tone], info => info.Environment["TERM"] = "xterm");

        Assert.Equal("0 True\n", output);
    }

    [Fact]
    public async Task Dropped_media_plays_next_and_dropped_subtitles_go_with_it()
    {
        await using var app = new Application();
        Array.ForEach(["/a", "/z"], path => app.Player.Queue.AddItem(MediaItem.FromFile(path)));
        var film = await Media.FilmAsync("film.mp4");

        WindowInput.Drop(app.Player, ["/b.srt", film, "other://c"]);

        await app.Events.NextAsync(name => name == "played film");
        Assert.Equal("a film.mp4 c z", Application.Show(app.Player.Queue.ToList<object?>()));
        Assert.Equal("file:///b.srt", app.Player.Queue.CurrentItem!.SubUri);
    }
}
