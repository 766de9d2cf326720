using System.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace Clapper.Playback.Tests;

public sealed class TagTests
{
    private const string Bare = "-write_xing 0 -id3v2_version 0";

    // Title, artist, album, year, comment, track 7, and genre 17.
    private static readonly byte[] Version1 =
        [.. Encoding.Latin1.GetBytes("TAG" + "Old títle".PadRight(30, '\0') + "Old artist".PadRight(30) + new string('\0', 30) + "1999" + new string('\0', 29)), 7, 17];

    [Theory]
    [InlineData(false, "New title")]
    [InlineData(true, "Old títle")]
    public async Task The_preferred_id3_version_wins_and_the_other_fills_gaps(bool preferVersion1, string title)
    {
        var path = Media.Write("both.mp3", await WithBothAsync());
        using var rig = new Rig();
        rig.Engine.PreferId3v1 = preferVersion1;

        var probed = await ProbeAsync(Media.Local(path), preferVersion1);
        await rig.PlayAsync(path);

        Assert.All([probed.Tags, rig.Session.Info.Tags], tags => Assert.Equal(
            [title, "Old artist", "New album", "1999", 7L, "Rock", null],
            new[] { TagNames.Title, TagNames.Artist, TagNames.Album, TagNames.Date, TagNames.TrackNumber, TagNames.Genre, TagNames.Comment }.Select(tags.GetFirst)));
        Assert.Equal(1, rig.Tape.Seconds);
    }

    [Theory]
    [InlineData(true, "Old títle")]
    [InlineData(false, "New title")]
    public async Task Id3v1_is_read_only_from_input_that_can_seek(bool seekable, string title)
    {
        using var server = new Server(Media.Write("both.mp3", await WithBothAsync()));

        Assert.Equal(title, (await ProbeAsync(server.Open("both.mp3", seekable), preferVersion1: true)).Title);
    }

    [Fact]
    public async Task Id3v1_alone_is_read_from_other_formats_too_and_is_not_taken_for_sound()
    {
        var plain = await Media.MakeAsync("a.aac", Media.Tone(1));
        using var rig = new Rig();

        await rig.PlayAsync(Media.Write("tagged.aac", [.. await File.ReadAllBytesAsync(plain), .. Version1]));

        Assert.Equal("Old títle", rig.Session.Info.Title);
        Sound.AssertSame(await Sound.DecodeAsync(plain), rig.Tape.Samples);
    }

    [Fact]
    public async Task Each_value_of_an_id3v2_frame_is_kept()
    {
        byte[] text = [3, .. "AC/DC\0Björk"u8];
        byte[] frame = [.. "TPE1"u8, 0, 0, 0, (byte)text.Length, 0, 0, .. text];
        var sound = await File.ReadAllBytesAsync(await Media.MakeAsync("bare.mp3", $"{Media.Tone(1)} {Bare}"));

        var info = await ProbeAsync(Media.Local(Media.Write("duet.mp3", [.. "ID3"u8, 4, 0, 0, 0, 0, 0, (byte)frame.Length, .. frame, .. sound])));

        Assert.Equal(["AC/DC", "Björk"], info.Tags[TagNames.Artist]);
    }

    [Fact]
    public async Task A_probe_describes_a_film_and_a_span_keeps_only_its_own_chapters()
    {
        var chapters = string.Concat(Enumerable.Range(0, 4).Select(i => $"[CHAPTER]\nTIMEBASE=1/1\nSTART={i}\nEND={i + 1}\ntitle=Part {i}\n"));
        var notes = Media.Write("notes.txt", Encoding.UTF8.GetBytes($";FFMETADATA1\ntitle=Film\n{chapters}"));
        var film = Media.Local(await Media.MakeAsync("parts.mkv", $"{Media.Counter(4)} {Media.Tone(4)} -i {notes} -map_metadata 2 -c:v mpeg4 -c:a flac"));
        using var rig = new Rig();

        var info = await ProbeAsync(film);
        await rig.OpenAsync(film, new OpenOptions { SpanStart = TimeSpan.FromSeconds(1), SpanEnd = TimeSpan.FromSeconds(2.5) });

        Assert.Equal(("Film", TimeSpan.FromSeconds(4), 4, "mpeg4", "flac"), (info.Title, info.Duration, info.Chapters.Count, info.VideoStreams[0].Codec, info.AudioStreams[0].Codec));
        Assert.Equal([("Part 1", 0, 1), ("Part 2", 1.0, 1.5)], rig.Session.Info.Chapters.Select(part => (part.Title, part.Start.TotalSeconds, part.End!.Value.TotalSeconds)));
    }

    [Fact]
    public async Task A_probe_that_is_stalled_can_be_cancelled_and_one_of_text_fails()
    {
        using var cancellation = new CancellationTokenSource();
        var data = new Trickle([]);
        var probe = MediaProbe.RunAsync(Media.InMemory(data), new(), false, NullLogger.Instance, cancellation.Token);
        await data.Stalled;

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => probe);
        await data.Disposed;
        await Assert.ThrowsAsync<PlaybackException>(() => ProbeAsync(MediaInput.FromBytes("data:,", "Only words."u8.ToArray())));
    }

    [Fact]
    public async Task Radio_titles_are_taken_out_of_the_sound_and_told_when_they_are_heard()
    {
        var path = await Media.MakeAsync("radio.mp3", $"{Media.Sweep(30)} -b:a 32k {Bare}");
        Dictionary<int, byte[]> titles = new()
        {
            [0] = "StreamTitle='Guns N' Roses; live';StreamUrl='';"u8.ToArray(),
            [1] = "StreamTitle='Guns N' Roses; live';"u8.ToArray(),
            [79] = Encoding.Latin1.GetBytes("StreamTitle='Größe';"),
        };
        var woven = (await File.ReadAllBytesAsync(path)).Chunk(1000).SelectMany((piece, i) => piece.Concat(Block(titles.GetValueOrDefault(i, []))));
        using var rig = new Rig();
        var heard = 0.0;
        rig.Noted = what => heard = what == "title Größe" ? rig.Tape.Seconds : heard;
        var input = Media.InMemory(new MemoryStream([.. woven.SkipLast(1)])) with { IcyHeaders = [new("Icy-MetaInt", "1000"), new("icy-name", "Radio One")] };

        await rig.PlayAsync(input);

        // The second title comes 80,000 bytes in, which is 20 seconds. Reading is ten seconds ahead of that.
        Assert.Equal(["title Guns N' Roses; live", "title Größe"], rig.Events.Where(what => what.StartsWith("title", StringComparison.Ordinal)));
        Assert.InRange(heard, 20, 30.1);
        Assert.Equal(("Größe", "Radio One", false), (rig.Session.Info.Title, rig.Session.Info.Tags.GetFirst("organization"), rig.Session.Info.Seekable));
        Sound.AssertSame(await Sound.DecodeAsync(path), rig.Tape.Samples);

        static byte[] Block(byte[] text) => [(byte)((text.Length + 15) / 16), .. text, .. new byte[-text.Length & 15]];
    }

    [Fact]
    public async Task Chained_ogg_tells_each_songs_title()
    {
        using var data = new Faucet();
        foreach (var title in new[] { "One", "Two" })
        {
            data.Pour(await File.ReadAllBytesAsync(await Media.MakeAsync("song.ogg", $"{Media.Tone(8, 8000)} -metadata title={title}")));
        }

        data.End();
        using var rig = new Rig();

        Assert.Equal("One", (await rig.OpenAsync(Media.InMemory(data))).Info.Title);
        await rig.PlayOnAsync();

        Assert.Contains("title Two", rig.Events);
        Assert.Equal(16, rig.Tape.Seconds, 0.1);
    }

    private static Task<MediaInfo> ProbeAsync(MediaInput input, bool preferVersion1 = false) =>
        MediaProbe.RunAsync(input, new(), preferVersion1, NullLogger.Instance, CancellationToken.None).WaitAsync(Tool.Patience);

    private static async Task<byte[]> WithBothAsync() =>
        [.. await File.ReadAllBytesAsync(await Media.MakeAsync("new.mp3", $"{Media.Tone(1)} -metadata title=New~title -metadata album=New~album")), .. Version1];
}
