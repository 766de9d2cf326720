using System.Text;

namespace Clapper.Playback.Tests;

public sealed class InputTests
{
    private const string NotMedia = "this is not audio or video that FFmpeg knows";

    [Fact]
    public async Task Tags_chapters_and_cover_art_are_read_and_a_cover_is_not_video()
    {
        var cover = await Media.MakeAsync("cover.png", "-f lavfi -i color=s=16x16 -frames:v 1");
        var notes = Media.Write("notes.txt", Encoding.UTF8.GetBytes(
            ";FFMETADATA1\ntitle=Größe 音\nalbum_artist=Band\ntrack=3/12\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=500\nEND=1000\ntitle=Coda\n"));
        using var rig = new Rig();

        await rig.PlayAsync(await Media.MakeAsync("song.mp3", $"{Media.Tone(1)} -i {cover} -i {notes} -map 0 -map 1 -map_metadata 2 -c:v copy"));

        var info = rig.Session.Info;
        Assert.Equal((true, false, true), (info.HasAudio, info.HasVideo, info.Seekable));
        Assert.Equal(
            ["Größe 音", "Band", 3L, 12L, "mp3", new TagImage("image/png", await File.ReadAllBytesAsync(cover))],
            new[] { TagNames.Title, TagNames.AlbumArtist, TagNames.TrackNumber, TagNames.TrackCount, TagNames.AudioCodec, TagNames.Image }.Select(info.Tags.GetFirst));
        var chapter = Assert.Single(info.Chapters);
        Assert.Equal("Coda", chapter.Title);
        Assert.Equal(0.5, chapter.Start.TotalSeconds, 0.03);
        Assert.Equal((0, 1), (rig.Screen.Shots.Length, rig.Screen.Clears));
        Assert.Equal(info.Tags.GetFirst(TagNames.Image), rig.Screen.Cover);
    }

    [Fact]
    public async Task Tags_on_the_only_stream_count_as_the_items()
    {
        using var rig = new Rig();

        await rig.OpenAsync(await Media.MakeAsync("song.ogg", $"{Media.Tone(0.1)} -metadata title=Song"));

        Assert.Equal("Song", rig.Session.Info.Tags.GetFirst(TagNames.Title));
    }

    [Theory]
    [InlineData("concat:a|b.wav")]
    [InlineData("50% of #1? ü %d")]
    public async Task Any_file_name_works(string name)
    {
        using var rig = new Rig();

        await rig.PlayAsync(Media.Write(name, await File.ReadAllBytesAsync(await Media.MakeAsync("tone.wav", Media.Tone(1)))));

        Assert.Equal(1, rig.Tape.Seconds);
    }

    [Fact]
    public async Task Bytes_with_no_name_play_and_seek()
    {
        using var rig = new Rig();

        await SeekTests.AssertExactFramesAsync(rig, Media.InMemory(new MemoryStream(await File.ReadAllBytesAsync(await Media.FilmAsync("a.mp4")))));
    }

    [Fact]
    public async Task Other_schemes_are_opened_by_ffmpeg()
    {
        var bytes = await File.ReadAllBytesAsync(await Media.MakeAsync("blip.wav", Media.Tone(0.01)));
        var input = Media.Local("/") with { LocalPath = null };
        using var rig = new Rig();

        await rig.PlayAsync(input with { Uri = $"data:audio/wav;base64,{Convert.ToBase64String(bytes)}" });

        Assert.Equal(0.01, rig.Tape.Seconds);
        Assert.Equal("FFmpeg does not know this kind of address", await rig.OutcomeAsync(input with { Uri = "nonsense://x" }));
    }

    [Fact]
    public async Task A_missing_file_and_a_folder_are_told_apart()
    {
        using var rig = new Rig();
        var path = Media.NewPath("absent.mp4");

        Assert.Equal("no such file", await rig.OutcomeAsync(Media.Local(path)));
        Assert.Equal("this is a folder", await rig.OutcomeAsync(Media.Local(Path.GetDirectoryName(path)!)));
    }

    [Theory]
    [InlineData("notes.txt", 200)]
    [InlineData("notes.mp3", 200)]
    [InlineData("notes.flac", 200)]
    [InlineData("notes.mp4", 200)]
    [InlineData("notes.jpg", 200)]
    [InlineData("empty.mkv", 0)]
    public async Task Text_is_not_media_whatever_its_name(string name, int lines)
    {
        using var rig = new Rig();

        Assert.Equal(NotMedia, await rig.OutcomeAsync(Media.Local(Media.Write(name, Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("Only words.\n", lines)))))));
    }

    [Fact]
    public async Task An_unknown_codec_is_an_error_alone_and_a_warning_beside_a_known_one()
    {
        using var rig = new Rig();

        Assert.Equal("no decoder for an unknown kind of video", await rig.OutcomeAsync(await WithUnknownVideoAsync("-an")));
        Assert.Equal("ended", await rig.OutcomeAsync(await WithUnknownVideoAsync("")));
        Assert.Equal(["no decoder for an unknown kind of video; playing the rest"], rig.Warnings.Lines);
        await rig.UntilAsync("warning no decoder for an unknown kind of video; playing the rest");

        static async Task<MediaInput> WithUnknownVideoAsync(string options)
        {
            var bytes = await File.ReadAllBytesAsync(await Media.MakeAsync("odd.mkv", $"{Media.Counter(0.2)} {Media.Tone(0.2)} -c:v libvpx {options}"));
            "V_XYZ"u8.CopyTo(bytes.AsSpan(bytes.AsSpan().IndexOf("V_VP8"u8)));
            return Media.Local(Media.Write("odd.mkv", bytes));
        }
    }

    [Fact]
    public async Task A_missing_decoder_is_named_before_opening_fails_and_when_its_stream_is_selected()
    {
        using var rig = new Rig();

        Assert.Equal("no decoder for avs2 video", await rig.OutcomeAsync(await WithAvs2Async("")));
        Assert.Equal(["missing avs2 video"], rig.Events);
        await rig.OpenAsync(await WithAvs2Async("-map 0 -map 0 -c:v:1 mpeg4"));
        Assert.False(rig.Session.SelectStream(TrackKind.Video, 0));

        Assert.Equal(1, rig.Session.SelectedStream(TrackKind.Video));
        await rig.UntilAsync("missing");
        await rig.UntilAsync("missing avs2 video");

        // FFmpeg knows this codec's name, and needs a library for it that distributions leave out.
        static async Task<MediaInput> WithAvs2Async(string options)
        {
            var bytes = await File.ReadAllBytesAsync(await Media.MakeAsync("odd.mkv", $"{Media.Counter(0.2)} -c:v:0 mpeg2video {options}"));
            "V_AVS2\0"u8.CopyTo(bytes.AsSpan(bytes.AsSpan().IndexOf("V_MPEG2"u8)));
            return Media.Local(Media.Write("odd.mkv", bytes));
        }
    }

    [Theory]
    [InlineData("a.mkv", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.flv", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.mp3", "-vn")]
    [InlineData("a.flac", "-vn")]
    [InlineData("a.ogg", "-vn")]
    [InlineData("a.opus", "-vn")]
    [InlineData("a.wav", "-vn")]
    [InlineData("a.m4a", "-vn -movflags faststart")]
    [InlineData("a.mp4", "-c:v libx264 -qp 4 -c:a aac -movflags faststart")]
    [InlineData("a.ts", "-c:v libx264 -qp 4 -c:a aac")]
    [InlineData("a.webm", "-c:v libvpx -crf 4 -c:a libopus")]
    public async Task Truncated_and_corrupt_files_play_what_is_there(string name, string options)
    {
        var bytes = await File.ReadAllBytesAsync(await Media.FilmAsync(name, options));
        using var rig = new Rig();

        await rig.PlayAsync(Media.Write(name, bytes[..(bytes.Length / 2)]));

        Assert.InRange(rig.Tape.Seconds, 0.9, 3);
        Assert.InRange(rig.Session.Position.TotalSeconds, 0.9, 3);
        var random = new Random(1);
        for (var round = 0; round < 12; round++)
        {
            var damaged = bytes.ToArray();
            for (var hit = 0; hit < 1 << (round / 2); hit++)
            {
                random.NextBytes(damaged.AsSpan(random.Next(damaged.Length - 16), 16));
            }

            using var trial = new Rig(audio: AudioSinks.Null(), video: VideoSinks.Null());
            Assert.Matches("^(ended|this is not|nothing in it|cannot |no decoder)", await trial.OutcomeAsync(Media.Local(Media.Write(name, damaged))));
        }
    }

    [Fact]
    public async Task A_stream_that_breaks_plays_what_came_and_then_fails_with_its_message()
    {
        var bytes = await File.ReadAllBytesAsync(await Media.MakeAsync("long.wav", Media.Tone(4)));
        using var rig = new Rig();

        Assert.Equal("the connection was lost", await rig.OutcomeAsync(Media.InMemory(new Trickle(bytes[..10], "the connection was lost"))));
        Assert.Equal("the connection was lost", await rig.OutcomeAsync(Media.InMemory(new Trickle(bytes[..(bytes.Length / 2)], "the connection was lost"))));
        Assert.Equal(2, rig.Tape.Seconds, 0.05);
    }

    [Fact]
    public async Task Cancelling_ends_an_open_that_is_stalled()
    {
        using var rig = new Rig();
        using var cancellation = new CancellationTokenSource();
        var data = new Trickle([]);
        var opening = rig.Engine.OpenAsync(Media.InMemory(data), rig, TimeSpan.Zero, cancellation.Token);
        await data.Stalled;

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => opening);
        await data.Disposed;
    }

    [Fact]
    public async Task Disposing_ends_a_session_that_is_stalled()
    {
        var data = new Trickle(await File.ReadAllBytesAsync(await Media.MakeAsync("minute.mp3", Media.Tone(60, 8000))));
        using var rig = new Rig();
        (await rig.OpenAsync(Media.InMemory(data))).Play();
        await data.Stalled;

        await Task.Run(rig.Session.Dispose).WaitAsync(Tool.Patience);

        Assert.True(data.Disposed.IsCompleted);
    }

    [Fact]
    public async Task The_listener_may_dispose_the_session()
    {
        using var rig = new Rig();
        rig.Told = () => rig.Session.Dispose();

        await rig.PlayAsync(await Media.FilmAsync("a.mp4"));

        Assert.Equal(100, rig.Screen.Shots.Length);
    }

    [Fact]
    public async Task A_sink_that_throws_fails_the_item()
    {
        using var rig = new Rig();
        rig.Screen.Shown = _ => throw new IOException("the disk is full");

        Assert.Equal("the disk is full", await rig.OutcomeAsync(Media.Local(await Media.FilmAsync("a.mp4"))));
    }
}
