using System.Text;
using System.Text.Json.Nodes;
using CsCheck;

namespace Clapper.Plugins.Tests.Stock;

public sealed class PlaylistTests : StockTest
{
    private static readonly Dictionary<string, Func<string, string>> Formats = new()
    {
        ["m3u"] = name => $"#EXTM3U\n#EXTINF:5,{name}\n{name}.mp3\n",
        ["pls"] = name => $"[playlist]\nFile1={name}.mp3\nTitle1={name}\n",
        ["cue"] = name => $"FILE \"{name}.mp3\" MP3\nTRACK 01 AUDIO\nTITLE \"{name}\"\nINDEX 01 00:00:00\n",
        ["xspf"] = name => $"<playlist>\n<trackList>\n<track><location>{Uri.EscapeDataString(name)}.mp3</location><title>{name}</title></track>\n</trackList></playlist>",
        ["asx"] = name => $"<ASX version=3>\n<Entry><Title>{name}</TITLE><REF HREF = \"{name}.mp3\"></entry>\n</asx>",
        ["rss"] = name => $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rss>\n<channel><item><title>{name}</title><enclosure url=\"{Uri.EscapeDataString(name)}.mp3\"/></item></channel></rss>",
    };

    public static TheoryData<string> SavedCases => [.. Expected.Select(example => (string)example!["file"]!)];

    private static JsonArray Expected => JsonNode.Parse(File.ReadAllText(Checkout.Fixture("playlists/expected.json")))!.AsArray();

    [Theory]
    [MemberData(nameof(SavedCases))]
    public async Task Playlists_as_people_save_them_resolve_on_the_command_line(string file)
    {
        var example = Expected.Single(example => (string?)example!["file"] == file)!;

        var (code, output, errors) = await Command.RunAsync(Home, "resolve", "--json", Checkout.Fixture($"playlists/{file}"));

        Assert.Equal(example["error"] is null ? 0 : 1, code);
        Assert.Contains((string?)example["error"] ?? "", errors);
        Assert.Equal(
            example["items"]?.AsArray().Select(item => $"{item!["uri"]}={item["title"]}") ?? [],
            JsonNode.Parse(output)!["items"]!.AsArray().Select(item => $"{Relative((string)item!["uri"]!, Checkout.Fixture("playlists"))}={item["title"]}"));
    }

    [Theory]
    [InlineData("utf-8", "Take #2? 100% R&B 🎵")]
    [InlineData("utf-16", "Ünï ♫")]
    [InlineData("utf-16BE", "Ünï ♫")]
    [InlineData("utf-32", "Ünï ♫")]
    [InlineData("windows-1252", "L’été – cœur")]
    [InlineData("windows-1250", "Příliš žluťoučký kůň úpěl ďábelské ódy")]
    [InlineData("windows-1250", "Wśród nocnej ciszy głos się rozchodzi")]
    [InlineData("windows-1252", "Bjørn, Crème, Señor, Þórr, £5 ½")]
    [InlineData("windows-1254", "Şarkı söyleyen küçük kız")]
    [InlineData("windows-1251", "Песня о далёкой родине")]
    [InlineData("windows-1251", "Звезда")]
    [InlineData("windows-1251", "Кино")]
    [InlineData("koi8-r", "Песня о далёкой родине")]
    [InlineData("windows-1253", "Το τραγούδι της θάλασσας")]
    [InlineData("shift_jis", "夜明けのうた")]
    [InlineData("shift_jis", "桜")]
    [InlineData("gbk", "月光")]
    [InlineData("euc-kr", "바람")]
    [InlineData("gbk", "我们的月亮代表我的心")]
    [InlineData("big5", "我們的月亮代表我的心")]
    [InlineData("euc-kr", "아침 이슬의 노래")]
    public async Task Every_format_is_read_in_this_encoding_with_any_line_ending_and_any_name(string encoding, string name)
    {
        var page = CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding);
        foreach (var (turn, (format, write)) in Formats.Index())
        {
            var text = write(name).Replace("\n", new[] { "\r\n", "\r", " \n\n\t" }[turn % 3]);
            var file = Home.Write($"{format}/{new[] { "list", "LIST.TXT", "list.pls", "list.m3u" }[(turn + name.Length) % 4]}", [.. page.GetPreamble(), .. page.GetBytes(text)]);

            Assert.Equal($"{format}: {name}.mp3={name}", $"{format}: {await ReadAsync(file)}");
        }
    }

    [Theory]
    [InlineData("a", "one.mp3\n# note\nsub/two.FLAC\n", "one.mp3= | sub/two.FLAC=")]
    [InlineData("a.m3u", "#extinf:3.5 tvg-name='A, B'\nRe:Zero.mkv\n#EXTINF:1,Hit\n#1 Hit.mp3\n#old.mp3\n\"q.mp3\"\x1A", "Re:Zero.mkv=A, B | #1 Hit.mp3=Hit | q.mp3=")]
    [InlineData("a.m3u8", "#EXTM3U\n#EXTINF:-1,tvg-id=\"x\" group-title=\"A,B\",It's \"5\", really\nhttp://h/a?b=1#c\n#EXTINF:-1 tvg-id=\"open,Name\nb.ts\n#EXTINF:1,Last", "http://h/a?b=1#c=It's \"5\", really | b.ts=Name")]
    [InlineData("a.m3u", "file:///music/a%20b #1.mp3\nfile://localhost/x.mp3\nC:\\Music\\y.mp3\nspotify:track:1", "/music/a b #1.mp3= | /x.mp3= | /C:/Music/y.mp3= | spotify:track:1=")]
    [InlineData("a.pls", "NumberOfEntries=1\nTitle10 = Ten\nFile10 = c=1.mp3\n;File3=no.mp3\nFile2=b.mp3\nFile2=b2.mp3\nTitle7=None", "b.mp3= | b2.mp3= | c=1.mp3=Ten")]
    [InlineData("a.asx", "[Reference]\nRef1=http://h/a\n", "http://h/a=")]
    [InlineData("a.wax", "<asx><title>All</title><base href='http://h/d/'/><entry><ref href=mms://h/a><ref href=a?x=1&copy=2><entry><title>a < b</title><ref href=\"/b></entry><entryref href='http://h/c.asx'>", "http://h/d/a?x=1&copy=2= | http://h/b=a < b | http://h/c.asx=")]
    [InlineData("a.xml", "\n<x:playlist xmlns:x='http://xspf.org/ns/0/'><x:trackList><x:track><x:location>\n 100%2525 [a].mp3\n</x:location><x:title><![CDATA[<b>&amp;]]>&eacute;<!-- c --></x:title></x:track><x:track xml:base='http://h/d/'><x:location>b.mp3", "100%25 [a].mp3=<b>&amp;é | http://h/d/b.mp3=")]
    [InlineData("feed", "Warning: oops<br>\n<rss><channel><title>Show</title><item><title>Text only</title></item><item><description><p>x<br></description><title>Live <unplugged></title><enclosure url='http://h/a.jpg' type='image/jpeg'><media:content url='http://h/a.mp3'/><item><enclosure url='http://h/b.mp3'/><title>Cut", "http://h/a.mp3=Live <unplugged> | http://h/b.mp3=Cut")]
    [InlineData("a.atom", "<feed xmlns='http://www.w3.org/2005/Atom' xml:base='http://h/'><entry><source><title>No</title></source><title type='html'>&lt;i&gt;A&lt;/i&gt; &amp;amp; B</title><link href='page'/><link rel='enclosure' href='a.mp3'/></entry></feed>", "http://h/a.mp3=A & B")]
    [InlineData("a.rss", "<!DOCTYPE rss [<!ENTITY x SYSTEM 'secret.txt'>]><rss><item><title>&x;</title><enclosure url='http://h/a'/></item></rss>", "http://h/a=&x;")]
    [InlineData("a.cue", "file one two.wav wave\n track 1 audio\n title \"A \"B\"\"\n index 1 0:0:0\nTRACK 02 AUDIO\nINDEX 00 03:00:00\nFILE \"b.wav\" WAVE\nINDEX 01 00:00:00\nTRACK 03 MODE1/2352\nINDEX 01 09:00:00", "one two.wav=A \"B\" | b.wav=Track 2")]
    public async Task Faults_are_forgiven(string name, string text, string expected)
    {
        Home.Write("secret.txt", "secret");

        Assert.Equal(expected, await ReadAsync(Home.Write(name, text)));
    }

    [Fact]
    public async Task Files_are_found_in_another_case_or_from_another_machine_and_lines_may_differ_in_encoding()
    {
        Array.ForEach(["m/Disc 1/One.mp3", "m/Two.mp3", "m/#x.mp3"], name => Home.Write(name, "x"));
        byte[] text = [.. "DISC 1\\one.MP3\nD:\\Old\\disc 1\\One.mp3\n\\\\nas\\share\\two.mp3\n#x.mp3\nCafé.mp3\n"u8, .. Encoding.Latin1.GetBytes("Köln.mp3")];

        Assert.Equal("Disc 1/One.mp3= | Disc 1/One.mp3= | Two.mp3= | #x.mp3= | Café.mp3= | Köln.mp3=", await ReadAsync(Home.Write("m/a.m3u", text)));
    }

    [Fact]
    public async Task A_stray_byte_spoils_nothing_else() =>
        Assert.Equal("Zoë éèàçôü.mp3=", await ReadAsync(Home.Write("a.m3u", [.. "Zo"u8, 0xEB, .. " éèàçôü.mp3"u8])));

    [Fact]
    public async Task A_list_on_the_web_keeps_its_names_whole_and_cannot_name_a_local_file()
    {
        var list = Site.Serve("/d/list", "#EXTM3U\nTake #2?.mp3\nget?id=1\nfile:///etc/hostname\nsub\\a b.mp3");

        Assert.Equal(["/d/Take%20%232%3F.mp3", "/d/get?id=1", "/d/sub/a%20b.mp3"], (await App.ResolveAsync(list)).Select(item => item.Uri[Site.Root.Length..]));
        Assert.Contains("web page", (await App.FailureAsync(Site.Serve("/gone.m3u", "<html><body>Gone"))).Message);
    }

    [Theory]
    [InlineData("#EXTVLCOPT:http-referrer=http://r/?a=1\n#EXTVLCOPT:http-user-agent=A/1 (b, c)\n{0}")]
    [InlineData("#EXTHTTP:{{\"Referer\":\"http://r/?a=1\",\"User-Agent\":\"A/1 (b, c)\"}}\n{0}")]
    [InlineData("{0}|Referer=http%3A//r/?a=1&User-Agent=A/1%20(b, c)")]
    public async Task Headers_reach_the_requests_of_their_own_entry_alone(string entry)
    {
        var tone = Site.ServeFile(await Media.MakeAsync("tone.wav", Media.Tone(0.2)));

        await App.PlayAsync(Home.Write("a.m3u", $"#EXTM3U\n{string.Format(null, entry, tone)}\n{tone}\n{string.Format(null, entry, tone)}"));

        Assert.Equal([true, false, true], Site.Requests.All.Select(request => (request.Headers.GetValueOrDefault("Referer"), request.Headers["User-Agent"]) == ("http://r/?a=1", "A/1 (b, c)")));
    }

    [Fact]
    public async Task A_cue_track_plays_just_its_span_and_the_tracks_join_without_a_gap()
    {
        var album = Home.Write("album.flac", await File.ReadAllBytesAsync(await Media.MakeAsync("album.flac", $"{Media.Sweep(3)} -metadata title=Whole")));
        var sheet = Home.Write("a.cue", "PERFORMER P\nTITLE Album\nFILE \"C:\\rip\\ALBUM.wav\" WAVE\nTRACK 01 AUDIO\nTITLE One\nINDEX 01 00:00:30\nTRACK 02 AUDIO\nTITLE Two\nINDEX 00 00:01:00\nINDEX 01 00:01:31");
        var (player, ear) = (App.NewPlayer(untimed: true), new Ear());
        (player.AudioSink, player.Queue.Gapless, player.Queue.ProgressionMode) = (ear, true, QueueProgressionMode.Consecutive);
        player.Queue.AddItem(new(sheet));

        player.Play();

        await App.Events.NextAsync(name => name == "ended");
        Assert.Equal((await Sound.DecodeAsync(album))[(30 * 640)..], ear.Samples);
        Assert.Equal(["One P Album 1.013", "Two P Album 1.587"], player.Queue.Select(item => FormattableString.Invariant($"{item.Title} {item.GetTag("artist")} {item.GetTag("album")} {item.Duration.TotalSeconds:F3}")));
    }

    [Fact]
    public async Task They_ship_with_the_player_and_a_users_own_parser_comes_first()
    {
        Home.Variables.Remove("CLAPPER_ENHANCERS_PATH");
        Home.Add(Language.JavaScript, "zed", "import { MediaItem } from 'clapper'; export default class { parse(u, d, list) { list.add(new MediaItem('http://h/own')); } }", "X-Data-Prefix=#EXTM3U");

        Assert.Equal("http://h/own\nhttp://h/b", await Command.SucceedAsync(Home, "resolve", Home.Write("a.m3u", "#EXTM3U\na"), Home.Write("a.pls", "File1=http://h/b")));
    }

    [Fact]
    public async Task A_damaged_list_gives_entries_or_a_clear_error()
    {
        string[] pieces = ["<", ">", "\"", "'", "&#", "</", "<![CDATA[", "<!--", "=", ",", "\n", "\\", "%", ":", "\0", "[", "#EXTINF:", " xml:base=", "1e999", "file:", "|a="];
        var samples = Gen.Select(Gen.OneOfConst([.. Formats.Keys]), Gen.Select(Gen.Double[0, 1], Gen.OneOfConst(pieces), Gen.Int[0, 6]).Array[1, 6]);
        var random = new PCG(1, 1);
        for (var i = 0; i < 400; i++)
        {
            var (format, edits) = samples.Generate(random, null, out _);
            var text = edits.Aggregate(Formats[format]("name"), (text, edit) => (int)(edit.Item1 * text.Length) is var at ? text[..at] + edit.Item2 + text[Math.Min(at + edit.Item3, text.Length)..] : "");

            var failure = await Record.ExceptionAsync(() => App.ResolveAsync(Home.Write($"a.{format}", text)));

            Assert.True(failure is null || failure.Message.Contains("empty") || failure.Message.Contains("not text"), $"{text}\n{failure?.Message}");
        }
    }

    private static string Relative(string uri, string folder) =>
        FileUri.ToPath(uri) is not { } path ? uri : path.StartsWith(Path.GetDirectoryName(folder) + "/", StringComparison.Ordinal) ? Path.GetRelativePath(folder, path) : path;

    private async Task<string> ReadAsync(string file) =>
        string.Join(" | ", (await App.ResolveAsync(file)).Select(item => $"{Relative(item.Uri, Path.GetDirectoryName(file)!)}={item.GetTag("title")}"));
}
