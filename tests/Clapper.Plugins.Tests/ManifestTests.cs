using System.Text;
using CsCheck;

namespace Clapper.Plugins.Tests;

public sealed class ManifestTests
{
    private const string Clean = "[Plugin]\nModule=kit\nName=Kit é\nLoader=js\nX-Schemes=kit;https\nX-Hosts=a.example;b.example\n";

    public static TheoryData<byte[]> Variants =>
    [
        [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Clean)],
        Encoding.UTF8.GetBytes(Clean.Replace("\n", "\r\n")),
        Encoding.UTF8.GetBytes(Clean.Replace("\n", "\r").TrimEnd()),
        [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean.Replace("\n", "\r\n"))],
        [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Clean)],
        Encoding.Unicode.GetBytes(Clean),
        Encoding.UTF8.GetBytes("\n # A comment\n" + Clean.Replace("=", " =\t").Replace(";", " ; ").Replace("\n", "  \n  ").Replace("js", "JS")),
    ];

    [Theory]
    [MemberData(nameof(Variants))]
    public async Task However_it_was_saved_it_loads_like_a_clean_one(byte[] content)
    {
        await using var app = new Application();
        app.Home.Install(Language.JavaScript, "kit");
        app.Home.Write("enhancers/kit/kit.plugin", content);

        Assert.Equal("Kit é", app.Proxy("kit").FriendlyName);
        Assert.True(app.Proxy("kit").ExtraDataListsValue("Hosts", "b.example"));
        Assert.Equal("kit /a b", await app.TitleAsync("kit://parts/a?b"));
    }

    [Theory]
    [InlineData("Module=a\n[Plugin]", ":1: this pair comes before any [group]")]
    [InlineData("[Plugin]\nModule=a\n; no\nName=A", ":3: comments start with '#'")]
    [InlineData("[plugin]\nModule=a\nName=A", ": there is no [Plugin] group")]
    [InlineData("[Plugin]\nmodule=a\nName=A", ": the key Module is missing; keys are case-sensitive")]
    [InlineData("[Plugin]\nModule=a\nName=", ":3: Name is empty")]
    [InlineData("[Plugin]\nModule=../a\nName=A", ":2: Module is the code file's name")]
    [InlineData("[Plugin]\nModule=a\nName=A\nLoader=ruby", ":4: unknown Loader 'ruby'. Use one of: ")]
    [InlineData("[Plugin]\nModule=a\nName=A\nLoader=lua5.1", ":4: Lua enhancers are not supported")]
    [InlineData("[Plugin]\nModule=a\nName=A\nLoader=C", ":4: C enhancers are not supported")]
    [InlineData("[Plugin]\nModule=a\nName=A\nLoader=js\nX-Isolation=maybe", ":5: X-Isolation must be process or none")]
    [InlineData("[Plugin]\nModule=a\nName=A\nLoader=python\nX-Python=pypy", ":5: X-Python must be ironpython or cpython")]
    public async Task A_bad_one_is_rejected_with_its_line_and_affects_only_itself(string content, string reason)
    {
        await using var app = new Application();
        app.Home.Install(Language.JavaScript, "kit");
        var path = app.Home.Write("enhancers/a.plugin", content);

        Assert.StartsWith(path + reason, Assert.Single(app.Host.Rejected).Reason);
        Assert.Equal("kit", Assert.Single(app.Host.Proxies).ModuleName);
    }

    [Fact]
    public async Task A_long_one_is_read_whole_and_a_pipe_or_a_device_holds_nothing_up()
    {
        await using var app = new Application();
        app.Home.Write("enhancers/long.plugin", $"#{new string('-', 5000)}\n{Clean}");
        File.CreateSymbolicLink(Path.Join(app.Home.Enhancers, "device.plugin"), "/dev/zero");
        await Tool.RunAsync("mkfifo", [Path.Join(app.Home.Enhancers, "pipe.plugin")]);

        Assert.True(app.Proxy("kit").ExtraDataListsValue("Hosts", "b.example"));
        Assert.Equal(2, app.Host.Rejected.Count);
        Assert.All(app.Host.Rejected, rejected => Assert.EndsWith("there is no [Plugin] group", rejected.Reason));
    }

    [Fact]
    public async Task One_past_the_size_limit_is_refused()
    {
        await using var app = new Application();
        app.Home.Write("enhancers/a.plugin", Clean + new string('#', 1 << 20));

        Assert.Contains("limit of 1 MiB", Assert.Single(app.Host.Rejected).Reason);
    }

    [Fact]
    public async Task The_first_module_found_wins_and_the_list_is_in_order_of_names()
    {
        await using var app = new Application();
        Put("enhancers/a", "both", "Extra");
        Put(".local/share/clapper-net/enhancers", "both", "User's");
        Put(".local/share/clapper-net/enhancers/b", "user", "another");
        Put("enhancers/too/deep", "deep", "Deep");

        Assert.Equal(["another", "Extra"], app.Host.Proxies.Select(proxy => proxy.FriendlyName));
        Assert.Equal(EnhancerStatus.Shadowed, Assert.Single(app.Host.Rejected).Status);

        app.Home.Variables["CLAPPER_ENHANCERS_PATH"] = $"/missing:{app.Home.Enhancers}/too";
        await using var replaced = new Application(home: app.Home);
        Assert.Equal(["Deep", "Extra"], replaced.Host.Proxies.Select(proxy => proxy.FriendlyName));

        void Put(string folder, string module, string name) => app.Home.Write($"{folder}/{module}.plugin", $"[Plugin]\nModule={module}\nName={name}\nLoader=js");
    }

    [Theory]
    [InlineData("de_AT.UTF-8", "Österreich")]
    [InlineData("de_DE.UTF-8@euro", "Deutsch")]
    [InlineData("fr:de", "Deutsch")]
    [InlineData("C", "English")]
    public void Names_are_in_the_users_language(string language, string expected)
    {
        var content = "[Plugin]\nModule=a\nName=English\nName[de]=Deutsch\nName[de_AT]=Österreich"u8;

        Assert.Equal(expected, new Manifest("/a.plugin", content, Manifest.UserLanguages(name => name == "LANGUAGE" ? language : null)).Name);
    }

    [Theory]
    [InlineData(@"\sa\tb\\n # c", " a\tb\\n # c", " a\tb\\n # c")]
    [InlineData(@"a\;b;;c;", @"a\;b;;c;", "a;b||c")]
    [InlineData(@"^\d+\", @"^\d+", null)]
    [InlineData("\"a=b\"", "\"a=b\"", "\"a=b\"")]
    public void Values_are_unescaped_as_GLib_does_it(string raw, string text, string? list)
    {
        var entry = new KeyFile(Encoding.UTF8.GetBytes($"[G]\nKey=first\n[Other]\n[G]\nKey={raw}")).Group("G")["Key"];

        Assert.Equal((text, list), (entry.Text, entry.List is null ? null : string.Join('|', entry.List)));
    }

    [Fact]
    public void Whatever_is_written_is_read_back_in_any_layout_and_encoding()
    {
        var pairs = Gen.Dictionary(Gen.String[Gen.Char["abXY-_09"], 1, 8], Gen.String[Gen.Char["ab é日#=[];\\\t\n\r'\""], 0, 12])[0, 6];
        var encodings = Gen.OneOfConst(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode);
        Gen.Select(pairs, encodings, Gen.OneOfConst("\n", "\r\n", "\n\n# note\n"), Gen.String[Gen.Char[" \t"], 0, 2]).Holds((values, encoding, end, pad) =>
        {
            var escaped = values.Select(pair =>
                $"{pad}{pair.Key}{pad}={pad}{pair.Value.Replace("\\", @"\\").Replace(" ", @"\s").Replace("\t", @"\t").Replace("\n", @"\n").Replace("\r", @"\r")}{pad}");

            var file = new KeyFile([.. encoding.Preamble, .. encoding.GetBytes(string.Join(end, escaped.Prepend($"{pad}[Plugin]{pad}")))]);

            Assert.Empty(file.Errors);
            Assert.Equal(values, file.Group("Plugin").ToDictionary(pair => pair.Key, pair => pair.Value.Text!));
        });
    }

    [Fact]
    public void Any_bytes_give_a_manifest_or_an_error_with_its_path()
    {
        var pieces = Gen.OneOf(Gen.OneOfConst("[Plugin]\n", "Module=a\n", "Name=b\n", "Depends=\\", "Name[", "]", "=", "\r").Select(Encoding.UTF8.GetBytes), Gen.Byte.Array[0, 4]);
        pieces.Array[0, 10].Holds(parts =>
        {
            var error = Record.Exception(() => new Manifest("/a.plugin", [.. parts.SelectMany(part => part)], ["de"]).Depends);

            Assert.True(error is null || (error is ManifestException && error.Message.StartsWith("/a.plugin:", StringComparison.Ordinal)), $"{error}");
        });
    }
}
