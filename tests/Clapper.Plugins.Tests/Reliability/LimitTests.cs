namespace Clapper.Plugins.Tests;

/// <summary>The default limits at their full size, in a player whose heap is capped.</summary>
public sealed class LimitTests : IDisposable
{
    private readonly Home _home = new();
    private readonly Site _site = new();

    public LimitTests()
    {
        _home.AddStock();
        _home.Variables["DOTNET_GCHeapHardLimit"] = $"{400 << 20:x}";
    }

    public void Dispose()
    {
        _site.Dispose();
        _home.Dispose();
    }

    [Theory]
    [InlineData("#EXTM3U\n", "https://example.org/a.mp3\n")]
    [InlineData("<rss>", "<a>")]
    public async Task An_endless_playlist_is_refused(string head, string line)
    {
        var piece = System.Text.Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(line, 40_000)));
        var url = _site.Serve("/list", _ => new(200, [])
        {
            Stream = async stream =>
            {
                await stream.WriteAsync(System.Text.Encoding.UTF8.GetBytes(head));
                while (true)
                {
                    await stream.WriteAsync(piece);
                }
            },
        });
        await ExpectAsync("the playlist is past the limit of 256 MiB", url);
    }

    [Fact]
    public async Task Files_that_are_too_large_are_refused_unread()
    {
        foreach (var (name, head) in new[] { ("big.m3u", "#EXTM3U\n"), ("enhancers/big.plugin", "[Plugin]\n") })
        {
            using var file = File.OpenWrite(_home.Write(name, head));
            file.SetLength(1L << 36);
        }

        Assert.Contains("limit of 1 MiB for a manifest", await ExpectAsync("limit of 256 MiB", "big.m3u"));
    }

    [Theory]
    [InlineData("list.m3u", "#EXTM3U\n", "a\n", "")]
    [InlineData("list.claps", "", "/a\n", "")]
    [InlineData("list.pls", "[playlist]\n", "File1=a\n", "")]
    [InlineData("list.cue", "FILE a WAVE\n", "TRACK 1 AUDIO\nINDEX 1 0:0:0\n", "")]
    [InlineData("list.xspf", "<playlist><trackList>", "<track><location>a</location></track>", "</trackList></playlist>")]
    public async Task Too_many_entries_are_refused(string name, string head, string entry, string tail)
    {
        _home.Variables["DOTNET_GCHeapHardLimit"] = $"{600 << 20:x}";
        await ExpectAsync("limit of 1,000,000 entries", _home.Write(name, head + string.Concat(Enumerable.Repeat(entry, 2_000_000)) + tail));
    }

    [Theory]
    [InlineData("#EXTINF:1 ", "tvg-a=b ", "attributes")]
    [InlineData("", "#EXTART:a\n", "tags")]
    [InlineData("", "#EXTHTTP:{\"a\":1}\n", "headers")]
    public Task An_entry_with_too_many_details_is_refused(string head, string detail, string what) =>
        ExpectAsync($"limit of 256 {what}", _home.Write("list.m3u", $"#EXTM3U\n{head}{string.Concat(Enumerable.Repeat(detail, 100_000))}\na.mp3"));

    [Fact]
    public async Task Long_and_ill_formed_text_is_printed_as_json()
    {
        var title = "a" + string.Concat(Enumerable.Repeat("🎵", 100_000));
        var list = await Command.SucceedAsync(_home, "resolve", "--json", _home.Write("list.m3u", $"#EXTM3U\n#EXTINF:1,{title}\na.mp3"));
        Assert.Equal(title, (string?)System.Text.Json.Nodes.JsonNode.Parse(list)!["items"]![0]!["title"]);

        _home.Add(Language.JavaScript, "a", @"export default class { extract(uri, harvest) { harvest.fillWithText('text/x-uri', 'http://a/b'); harvest.addTag('n\ud83d', 'v\ud83d'); } }", "X-Schemes=a");
        Assert.Equal("v\uFFFD", (string?)System.Text.Json.Nodes.JsonNode.Parse(await Command.SucceedAsync(_home, "resolve", "--json", "a://b"))!["items"]![0]!["tags"]!["n\uFFFD"]![0]);
    }

    [Fact]
    public async Task An_endless_chain_and_a_huge_harvest_are_refused()
    {
        _home.Add(Language.JavaScript, "a", "export default class { extract(uri, harvest) { harvest.fillWithText('text/uri-list', uri.href + 'x'); } }", "X-Schemes=a");
        _home.Add(Language.CPython, "b", "import clapper\nclass B(clapper.Extractable):\n def extract(self, uri, harvest, c): harvest.fill('a/b', bytes(330 << 20))", "X-Schemes=b");
        await ExpectAsync("limit of 100 playlists or extractions", "--recursive", "a://b/");
        await ExpectAsync("past the limit", "--enhancer-memory", "2000", "b://c");
    }

    private async Task<string> ExpectAsync(string refusal, params string[] arguments)
    {
        var (code, _, errors) = await Command.RunAsync(_home, ["resolve", .. arguments]);
        Assert.True(code == 1 && errors.Contains(refusal), $"{code}: {errors}");
        return errors;
    }
}
