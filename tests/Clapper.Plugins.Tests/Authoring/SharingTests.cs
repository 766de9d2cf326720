using System.IO.Compression;

namespace Clapper.Plugins.Tests;

public sealed class SharingTests : AuthorTest
{
    private const string Own = ".local/share/clapper-net/enhancers";

    [Fact]
    public async Task A_pack_is_installed_upgraded_and_removed_and_its_settings_stay()
    {
        await ToolAsync("new", "radio");
        Home.Write("radio/.git/config", "");
        Home.Write("radio/lib/old.js", "");
        await ToolAsync("pack", "radio");
        Assert.Contains("Would install", await ToolAsync("install", "--dry-run", "radio-0.1.zip"));
        Assert.Empty(Installed());

        var said = await ToolAsync("install", "radio-0.1.zip");
        Assert.Contains("radio:// links", said);
        Assert.Contains("cannot change them or start programs", said);
        Assert.Equal(["radio/jsconfig.json", "radio/lib/old.js", "radio/radio.js", "radio/radio.plugin", "radio/radio.test.json"], Installed());
        await ToolAsync("config", "radio", "secure", "false");

        File.Delete(PathOf("radio/lib/old.js"));
        Assert.Contains("in place of the earlier version", await ToolAsync("install", "radio"));
        Assert.DoesNotContain("radio/lib/old.js", Installed());

        await ToolAsync("remove", "radio");
        Assert.Empty(Directory.GetFileSystemEntries(PathOf(Own)));
        await ToolAsync("install", "radio");
        Assert.StartsWith("http://example.org/a", await Command.SucceedAsync(Home, "resolve", "radio://example.org/a"));
    }

    [Theory]
    [InlineData("../escaped.js", "leaves the folder")]
    [InlineData("a/../../../escaped.js", "leaves the folder")]
    [InlineData(@"..\escaped.js", "leaves the folder")]
    [InlineData("/escaped.js", "leaves the folder")]
    [InlineData("a.js", "twice")]
    [InlineData("link", "symbolic link")]
    [InlineData("huge", "256 MiB")]
    [InlineData("many", "10,000 files")]
    [InlineData("damaged", "is damaged")]
    [InlineData("b.plugin", "b.plugin:1")]
    public async Task A_bad_zip_is_refused_and_the_installed_version_stays(string name, string cause)
    {
        Home.Write($"{Own}/a/a.plugin", Home.Manifest(Language.JavaScript, "a"));
        Home.Write($"{Own}/a/a.js", "old");
        using (var zip = ZipFile.Open(PathOf("a.zip"), ZipArchiveMode.Create))
        {
            Add(zip, "a.plugin", Home.Manifest(Language.JavaScript, "a"));
            Add(zip, "a.js", "new");
            Add(zip, name, "[payload", name == "huge" ? 34_000_000 : 1);
            Enumerable.Range(0, name == "many" ? 10_000 : 0).ToList().ForEach(number => Add(zip, $"{number}", ""));
        }

        var bytes = File.ReadAllBytes(PathOf("a.zip"));
        if (name == "damaged")
        {
            bytes[bytes.AsSpan().IndexOf("payload"u8)]++;
        }

        Assert.Contains(cause, await RefusalAsync("install", Home.Write("a.zip", bytes)));
        Assert.Equal(["a/a.js", "a/a.plugin"], Installed());
        Assert.Equal("old", File.ReadAllText(PathOf($"{Own}/a/a.js")));
        Assert.Empty(Directory.GetFiles(Home.Root, "escaped.js", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task A_link_out_of_the_folder_is_neither_packed_nor_installed()
    {
        await ToolAsync("new", "radio");
        File.CreateSymbolicLink(PathOf("radio/key"), Home.Write("private", "secret"));
        Assert.Contains("'key' is a symbolic link", await RefusalAsync("pack", "radio"));
        Assert.Contains("'key' is a symbolic link", await RefusalAsync("install", "radio"));
    }

    [Fact]
    public async Task Removing_spares_neighbours_what_a_link_leads_to_and_the_stock()
    {
        Home.AddStock();
        foreach (var module in new[] { "a", "b" })
        {
            Home.Write($"{Own}/{module}.plugin", Home.Manifest(Language.JavaScript, module));
            Home.Write($"{Own}/{module}.js", "");
        }

        await ToolAsync("new", "work");
        Directory.CreateSymbolicLink(PathOf($"{Own}/work"), PathOf("work"));
        await ToolAsync("remove", "a");
        await ToolAsync("remove", "work");

        Assert.Equal(["b.js", "b.plugin"], Installed());
        Assert.True(File.Exists(PathOf("work/work.js")));
        Assert.Contains("`enhancers disable`", await RefusalAsync("remove", "clapper-lbry"));
        Assert.Contains("no enhancer has the module", await RefusalAsync("remove", ".."));
    }

    [Fact]
    public async Task Work_in_the_users_folder_is_neither_replaced_nor_removed()
    {
        await ToolAsync("new", "radio");
        await ToolAsync("install", "radio");
        Assert.Contains("has the installed copy", await RefusalAsync("install", Own));

        var history = Home.Write($"{Own}/radio/.git/HEAD", "");
        Assert.Contains("is a git checkout", await RefusalAsync("install", "radio"));
        Assert.Contains("is a git checkout", await RefusalAsync("remove", "radio"));
        Assert.True(File.Exists(history));
    }

    [Fact]
    public async Task A_pack_has_the_authors_zips_but_no_earlier_pack_and_no_nested_enhancer()
    {
        await ToolAsync("new", "radio");
        Home.Write("radio/radio-libraries.zip", "the author's own, and longer than a comment");
        await ToolAsync("pack", "radio", "-o", "radio/dist/first.zip");
        await ToolAsync("pack", "radio", "-o", "second.zip");
        Assert.Equal(File.ReadAllBytes(PathOf("radio/dist/first.zip")), File.ReadAllBytes(PathOf("second.zip")));
        await ToolAsync("install", "second.zip");
        Assert.Contains("radio/radio-libraries.zip", Installed());

        await ToolAsync("new", "radio/inner");
        Assert.Contains("inner.plugin lies inside another enhancer", await RefusalAsync("pack", "radio"));
    }

    [Fact]
    public async Task Installing_warns_of_a_manifest_that_matches_nothing()
    {
        Home.Add(Language.JavaScript, "a", "", "X-Schemes=https");
        var (code, _, errors) = await Command.RunAsync(Home, "enhancers", "install", "enhancers/a");
        Assert.Equal(0, code);
        Assert.Contains("warning: enhancers/a/a.plugin:5: http and https match nothing", errors);
    }

    private static void Add(ZipArchive zip, string name, string text, int times = 1)
    {
        var entry = zip.CreateEntry(name, times == 1 ? CompressionLevel.NoCompression : CompressionLevel.Fastest);
        entry.ExternalAttributes = name == "link" ? 0xA1FF << 16 : 0;
        using var writer = new StreamWriter(entry.Open(), bufferSize: 1 << 16);
        for (var i = 0; i < times; i++)
        {
            writer.Write(text);
        }
    }

    private string[] Installed() => Directory.Exists(PathOf(Own))
        ? [.. Directory.GetFiles(PathOf(Own), "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(PathOf(Own), file)).Order(StringComparer.Ordinal)]
        : [];
}
