namespace Clapper.Plugins.Tests;

public sealed class ScaffoldTests : AuthorTest
{
    [Theory]
    [InlineData("js", ".js", "clapper.d.ts")]
    [InlineData("python", ".py", "clapper.pyi")]
    [InlineData("csharp", ".cs", "Clapper.Core.dll")]
    public async Task Each_kind_passes_untouched_and_fails_once_its_logic_is_broken(string language, string extension, string typings)
    {
        (string Kind, string From, string To, string Diff)[] kinds =
        [
            ("extractable", "\"https", "\"ftps", "+   \"uri\": \"ftps://example.org/talks/first%20talk.mp4\","),
            ("playlistable", "\"title\"", "\"artist\"", "\"title\": null"),
            ("reactable", "Now playing", "Then playing", "\"text\": \"Then playing: Second\""),
        ];
        foreach (var (kind, _, _, _) in kinds)
        {
            await ToolAsync("new", $"all/{kind}", "--lang", language, "--kind", kind);
            Assert.True(File.Exists(PathOf($"all/{kind}/{typings}")));
        }

        var outputs = await Task.WhenAll(ToolAsync("check", "all"), ToolAsync("test", "all"));
        Assert.Equal("3 enhancers checked: all is well", outputs[0]);
        Assert.EndsWith("7 passed, 0 failed", outputs[1]);

        foreach (var (kind, from, to, _) in kinds)
        {
            var isKey = language == "js" && kind == "playlistable";
            Edit($"all/{kind}/{kind}{extension}", isKey ? "title:" : from, isKey ? "artist:" : to);
        }

        var failure = await RefusalAsync("test", "all");
        Assert.All(kinds, kind => Assert.Contains(kind.Diff, failure));
    }

    [Theory]
    [InlineData("My radio!", "My-radio", "my-radio")]
    [InlineData("4k_films", "4k_films", "my-4k-films")]
    [InlineData("http", "http", "my-http")]
    [InlineData("радио", "радио", "my")]
    public async Task Any_name_gives_an_enhancer_that_works(string name, string module, string scheme)
    {
        await ToolAsync("new", $"enhancers/{name}");
        Assert.True(File.Exists(PathOf($"enhancers/{name}/{module}.js")));
        Assert.Equal("https://example.org/a.ogg\ta.ogg", await Command.SucceedAsync(Home, "resolve", $"{scheme}://example.org/a.ogg"));
    }

    [Fact]
    public async Task A_folder_in_use_is_left_alone()
    {
        Home.Write("radio/radio.js", "mine");
        Assert.Contains("exists already", await RefusalAsync("new", "radio"));
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(PathOf("radio")))));
    }

    [Fact]
    public async Task The_stock_scripts_pass_their_own_tests()
    {
        var outputs = await Task.WhenAll(ToolAsync("test", Path.Join(Checkout.Root, "enhancers-js")), ToolAsync("test", Path.Join(Checkout.Root, "enhancers-python")));
        Assert.All(outputs, output => Assert.EndsWith(" passed, 0 failed", output));
        Assert.All(Directory.GetDirectories(Checkout.Root, "enhancers-*").SelectMany(Directory.GetDirectories).Where(folder => !folder.Contains("-csharp/")),
            folder => Assert.Contains($"{Path.GetFileName(folder)}.test.json", string.Concat(outputs)));
    }
}
