using System.Text;
using Clapper.Playback.Subtitling;

namespace Clapper.Playback.Tests;

public sealed class SubtitleTests
{
    private const string Srt = "1\n00:00:00,990 --> 00:00:01,990\nHello, <i>world</i>\nGröße\n\n2\n00:00:02,990 --> 00:00:03,490\nBye\n";
    private const string Vtt = "WEBVTT\n\n00:00.990 --> 00:01.990\nHello, <i>world</i>\nGröße\n\n00:02.990 --> 00:03.490\nBye\n";
    private const string Hello = "Hello, world\nGröße";

    private static readonly string Ass = Script(@"0:00:00.99,0:00:01.99,Red,,0,0,0,,Hello, {\i1}world\NGröße", "0:00:02.99,0:00:03.49,Red,,0,0,0,,Bye");

    private static readonly string?[] Expected = [.. Enumerable.Range(0, 100).Select(frame => frame switch { >= 25 and < 50 => Hello, >= 75 and < 88 => "Bye", _ => null })];

    [Theory]
    [InlineData("srt")]
    [InlineData("vtt")]
    [InlineData("ass")]
    public async Task External_text_is_shown_with_exactly_its_frames(string format)
    {
        using var rig = await OpenAsync(MediaInput.FromBytes("data:,", Encoding.UTF8.GetBytes(format switch { "srt" => Srt, "vtt" => Vtt, _ => Ass })));

        await rig.PlayOnAsync();

        Assert.Equal(Expected, rig.Screen.Shots.Select(shot => shot.Subtitles?.Text));
    }

    [Theory]
    [InlineData("a.mkv", "srt")]
    [InlineData("a.mkv", "ass")]
    [InlineData("a.mkv", "webvtt")]
    [InlineData("a.mp4", "mov_text")]
    public async Task Embedded_text_is_chosen_unasked_and_found_by_a_seek_into_it(string name, string codec)
    {
        using var rig = new Rig();
        await rig.OpenAsync(await EmbedAsync(name, Srt, $"-c:s {codec} -metadata:s:s language=fre"), start: 3.3);
        Assert.Equal("Bye", (await rig.Screen.First).Subtitles?.Text);

        await rig.SeekAsync(0);
        await rig.PlayOnAsync();

        Assert.Equal(Expected, rig.Screen.Shots[1..].Select(shot => shot.Subtitles?.Text));
        Assert.Equal("French", Assert.Single(rig.Session.Info.SubtitleStreams).LangName);
    }

    [Fact]
    public async Task Switching_adding_moving_and_disabling_all_show_while_paused()
    {
        using var rig = new Rig();
        var external = Media.Write("film.pt-BR.forced.srt", Encoding.UTF8.GetBytes(Srt.Replace("Bye", "Tchau", StringComparison.Ordinal)));
        await rig.OpenAsync(Media.Local(await EmbedAsync("a.mkv", Srt, "")), new OpenOptions { Start = TimeSpan.FromSeconds(3.2), Subtitles = [Media.Local(external)] });
        await rig.Screen.SubtitlesAsync("Tchau");
        Assert.Equal([null, "pt-BR"], rig.Session.Info.SubtitleStreams.Select(stream => stream.LangCode));

        rig.Session.SelectStream(TrackKind.Subtitle, 0);
        await rig.Screen.SubtitlesAsync("Bye");
        rig.Engine.SubtitleOffset = TimeSpan.FromSeconds(-2);
        await rig.Screen.SubtitlesAsync(Hello);
        rig.Engine.SubtitlesEnabled = false;
        await rig.Screen.SubtitlesAsync(null);
        rig.Engine.SubtitlesEnabled = true;
        Assert.Equal(2, await rig.Session.AddSubtitlesAsync(MediaInput.FromBytes("data:,", "1\n00:00:01,000 --> 00:00:02,000\nLate\n"u8.ToArray()), CancellationToken.None));
        await rig.Screen.SubtitlesAsync("Late");
        rig.Session.Dispose();
        Assert.Null(rig.Screen.Subtitles);
    }

    [Theory]
    [InlineData("utf-16", false)]
    [InlineData("utf-8", false)]
    [InlineData("windows-1251", true)]
    public async Task Only_legacy_encodings_go_to_the_decoder_that_is_supplied(string name, bool legacy)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        using var rig = new Rig();
        var asked = false;
        rig.Engine.DecodeLegacyText = bytes =>
        {
            asked = true;
            return encoding.GetString(bytes);
        };
        var file = MediaInput.FromBytes("data:,", [.. encoding.Preamble, .. encoding.GetBytes("1\r\n00:00:00,000 --> 00:00:02,000\r\nПривет\r\n")]);

        await rig.OpenAsync(Media.Local(await Media.FilmAsync("a.mp4")), new OpenOptions { Subtitles = [file] });

        Assert.Equal(("Привет", legacy), ((await rig.Screen.First).Subtitles?.Text, asked));
    }

    [Fact]
    public async Task Files_that_cannot_be_read_are_warnings_and_the_next_is_chosen()
    {
        using var rig = await OpenAsync(
            Media.Local(Media.NewPath("absent.srt")),
            Media.Local(await Media.FilmAsync("a.mp4")),
            MediaInput.FromBytes("https://example.org/a%20b.vtt?x=1", Encoding.UTF8.GetBytes(Vtt)));

        Assert.Equal(
            ["the subtitles in absent.srt cannot be read: no such file", "the subtitles in a.mp4 cannot be read: this is not a subtitle format that FFmpeg knows"],
            rig.Warnings.Lines);
        Assert.Equal(("a b.vtt", 0), (Assert.Single(rig.Session.Info.SubtitleStreams).Title, rig.Session.SelectedStream(TrackKind.Subtitle)));
    }

    [Fact]
    public async Task Damaged_files_are_refused_or_shown_as_far_as_they_go()
    {
        var random = new Random(1);
        using var rig = new Rig();
        using var renderer = new SubtitleRenderer();
        var film = Media.Local(await Media.FilmAsync("a.mp4"));
        var drawn = 0;
        foreach (var sound in new[] { Srt, Vtt, Ass }.Select(Encoding.UTF8.GetBytes).Append(Disc.WhiteBox(1, 2)).SelectMany(file => Enumerable.Repeat(file, 25)))
        {
            var damaged = sound[..random.Next(sound.Length * 3 / 4, sound.Length + 1)];
            random.NextBytes(damaged.AsSpan(random.Next(damaged.Length - 2), 2));

            await rig.OpenAsync(film, new OpenOptions { Subtitles = [MediaInput.FromBytes("data:,", damaged)] });
            await rig.SeekAsync(1.5);

            drawn += rig.Screen.Subtitles is { } shown && renderer.Render(shown, 64, 48) is not null ? 1 : 0;
        }

        Assert.InRange(drawn, 25, 99);
        Assert.All(rig.Warnings.Lines, line => Assert.StartsWith("the subtitles cannot be read: ", line, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Plain_text_is_drawn_at_the_bottom_in_the_font_that_is_set()
    {
        var (usual, large, bold) = (await DrawAsync(Srt, null), await DrawAsync(Srt, "40"), await DrawAsync(Srt, "DejaVu Sans Bold"));

        Assert.Equal(320, usual.X + (usual.Width / 2), 8.0);
        Assert.InRange(usual.Y, 400, 460);
        Assert.Equal(2, (double)Ink(large, White).Width / Ink(usual, White).Width, 0.1);
        Assert.True(Ink(bold, White).Count > Ink(usual, White).Count * 1.3, "bold is no heavier");
    }

    [Fact]
    public async Task Ass_keeps_its_own_style_whatever_font_is_set()
    {
        var (usual, large) = (await DrawAsync(Ass, null), await DrawAsync(Ass, "40"));

        Assert.True(Ink(usual, (255, 0, 0)).Count > 100 && usual.Y < 50, "it is not red, at the top");
        Assert.Equal(usual.Pixels.ToArray(), large.Pixels.ToArray());
    }

    [Fact]
    public async Task Moving_text_is_handed_over_with_each_frame_and_still_text_once()
    {
        using var rig = await OpenAsync(MediaInput.FromBytes("data:,", Encoding.UTF8.GetBytes(
            Script(@"0:00:00.00,0:00:01.00,Red,,0,0,0,,{\move(0,0,300,0)}Go", "0:00:02.00,0:00:03.00,Red,,0,0,0,,Stay"))));
        using var renderer = new SubtitleRenderer();

        await rig.PlayOnAsync();

        var shown = rig.Screen.Shots.Select(shot => shot.Subtitles).ToArray();
        Assert.Equal(240, renderer.Render(shown[20]!, 640, 480)!.X - renderer.Render(shown[0]!, 640, 480)!.X, 4.0);
        Assert.Single(shown[50..75].Distinct());
    }

    [Fact]
    public async Task Fonts_that_come_with_the_film_are_used()
    {
        // A real font under a name that the system does not know, of the same length so that its tables still hold.
        var font = Encoding.Latin1.GetString(await File.ReadAllBytesAsync((await Tool.RunAsync("fc-match", ["-f", "%{file}", "DejaVu Sans Mono"])).Output))
            .Replace("DejaVu", "Unseen", StringComparison.Ordinal).Replace("D\0e\0j\0a\0V\0u", "U\0n\0s\0e\0e\0n", StringComparison.Ordinal);
        var script = Script(@"0:00:00.00,0:00:01.00,Red,,0,0,0,,{\fnUnseen Sans Mono}iiiiiiii");
        using Rig with = new(), without = new();
        using var renderer = new SubtitleRenderer();

        await with.OpenAsync(await EmbedAsync("a.mkv", script, $"-c:s copy -attach {Media.Write("a.ttf", Encoding.Latin1.GetBytes(font))} -metadata:s:t mimetype=application/x-truetype-font"));
        await without.OpenAsync(await EmbedAsync("a.mkv", script, "-c:s copy"));
        await Task.WhenAll(with.Screen.SubtitlesAsync("iiiiiiii"), without.Screen.SubtitlesAsync("iiiiiiii"));

        Assert.True(renderer.Render(with.Screen.Subtitles!, 640, 480)!.Width > 1.5 * renderer.Render(without.Screen.Subtitles!, 640, 480)!.Width, "the letters are not of one width");
    }

    [Theory]
    [InlineData(null)]
    [InlineData("copy")]
    [InlineData("dvdsub")]
    public async Task Bitmaps_are_shown_with_their_frames_and_scaled_to_their_place(string? codec)
    {
        var sup = Media.Write("a.sup", Disc.WhiteBox(from: 0.99, to: 1.99));
        using var rig = codec is null ? await OpenAsync(Media.Local(sup)) : new Rig();
        using var renderer = new SubtitleRenderer();
        if (codec is not null)
        {
            await rig.OpenAsync(await Media.MakeAsync("disc.mkv", $"-copyts {Media.Counter(4)} {(codec == "copy" ? "" : "-fix_sub_duration")} -i {sup} -map 0 -map 1 -c:v libx264 -qp 4 -c:s {codec}"));
        }

        await rig.PlayOnAsync();

        Assert.Equal(Enumerable.Range(25, 25), rig.Screen.Shots.Where(shot => shot.Subtitles is not null).Select(shot => shot.Number));
        var overlay = renderer.Render(rig.Screen.Shots[30].Subtitles!, 640, 480)!;
        Assert.Equal((200, 400, 80, 20), (overlay.X, overlay.Y, overlay.Width, overlay.Height));
        Assert.Equal(80 * 20, Ink(overlay, White).Count);
    }

    [Theory]
    [InlineData(null, "sans-serif", false, false, 26.67)]
    [InlineData("DejaVu Serif Semi-Bold Italic 12", "DejaVu Serif", true, true, 16)]
    [InlineData("Times New Roman, Serif, Condensed 30px", "Times New Roman", false, false, 30)]
    [InlineData("bold 1000000", "sans-serif", true, false, 240)]
    [InlineData("Evil\n[Events] NaN", "Evil [Events] NaN", false, false, 26.67)]
    public void Fonts_are_read_as_pango_writes_them(string? text, string family, bool bold, bool italic, double pixels)
    {
        var font = FontDescription.Parse(text);

        Assert.Equal(new(family, bold, italic, pixels), font with { Pixels = Math.Round(font.Pixels, 2) });
    }

    [Fact]
    public void Files_beside_a_video_are_listed_with_its_namesake_first()
    {
        var folder = Path.GetDirectoryName(Media.NewPath("any"))!;
        string[] wanted = ["Film [1].SRT", "Film [1].de.ass", "film [1].en.vtt", "Subs/Film [1].fr.srt"];
        Directory.CreateDirectory(Path.Combine(folder, "Subs"));
        Array.ForEach([.. wanted, "Film [1].mkv", "Film [1] 2.srt", "Film [1].nfo", "Other.srt"], name => File.WriteAllText(Path.Combine(folder, name), ""));

        Assert.Equal(wanted, SubtitleFiles.Beside(Path.Combine(folder, "Film [1].mkv")).Select(path => Path.GetRelativePath(folder, path)));
        Assert.Empty(SubtitleFiles.Beside(Path.Combine(folder, "absent", "Film.mkv")));
    }

    private static (int, int, int) White => (255, 255, 255);

    private static string Script(params string[] events) =>
        "[Script Info]\nScriptType: v4.00+\nPlayResX: 640\nPlayResY: 480\n\n[V4+ Styles]\nFormat: Name, Fontname, Fontsize, PrimaryColour, ScaleX, ScaleY, Alignment\n"
        + "Style: Red,DejaVu Sans,30,&H000000FF,100,100,7\n\n[Events]\nFormat: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n"
        + string.Concat(events.Select(line => $"Dialogue: 0,{line}\n"));

    private static Task<string> EmbedAsync(string name, string subtitles, string options) =>
        Media.MakeAsync(name, $"{Media.Counter(4)} -i {Media.Write("text", Encoding.UTF8.GetBytes(subtitles))} -map 0 -map 1 -c:v libx264 -qp 4 -g 5 {options}");

    private static async Task<Rig> OpenAsync(params MediaInput[] subtitles)
    {
        var rig = new Rig();
        await rig.OpenAsync(Media.Local(await Media.FilmAsync("a.mp4")), new OpenOptions { Subtitles = subtitles });
        return rig;
    }

    private static async Task<Overlay> DrawAsync(string text, string? font)
    {
        using var rig = await OpenAsync(MediaInput.FromBytes("data:,", Encoding.UTF8.GetBytes(text)));
        using var renderer = new SubtitleRenderer();
        rig.Engine.SubtitleFont = font;
        await rig.SeekAsync(3.2);
        return renderer.Render(rig.Screen.Subtitles!, 640, 480)!;
    }

    /// <summary>How many pixels are of a colour, and how wide they spread.</summary>
    private static (int Count, int Width) Ink(Overlay overlay, (int, int, int) color)
    {
        var columns = overlay.Pixels.ToArray().Chunk(4).Index().Where(pixel => Colours.IsNear(color, (pixel.Item[0], pixel.Item[1], pixel.Item[2])))
            .Select(pixel => pixel.Index % overlay.Width).ToList();
        return (columns.Count, columns.Count == 0 ? 0 : columns.Max() - columns.Min());
    }
}
