using System.Reflection;
using System.Text;
using Clapper.Playback;

namespace Clapper.Plugins.Tests;

/// <summary>Each parser that we wrote, with what must hold of it for any input. A target throws only when that does not.</summary>
internal static class FuzzTargets
{
    private static readonly Lazy<Player> Controlled = new(() => new(new() { Enhancers = new(new(_ => "/nonexistent")), AudioSink = AudioSinks.Null() }));

    public static string[] Names => ["keyfile", "values", "m3u", "pls", "xspf", "asx", "cue", "feed", "list", "protocol", "hub"];

    public static void Run(string target, byte[] data) => (target switch
    {
        "keyfile" => KeyFiles,
        "values" => Values,
        "list" => Lists,
        "protocol" => Protocol,
        "hub" => Hub,
        _ => (Action<byte[]>)(data => Playlists(target, data)),
    })(data);

    public static IEnumerable<byte[]> SeedsOf(string target) => target switch
    {
        "keyfile" => Texts("[Plugin]\nModule=a\nName[de]=\\sB\nName=A\n# c\nDepends=a\\;b;c\r\nX-Schemes=https\nX-Hosts=*.a\nX-Isolation=none\n[g]\nk='v'"),
        "values" => Texts("true", "uint32 0x1f", "-1.5e3", @"'a\n\u00e9\U0001F600\''", "\"low\""),
        "list" => Texts("/a/b.mp3\n#c\nhttps://u:p@[::1]:80/a/../b?c#d\n..\\c %20d.ogg\nC:\\a.mp3\n\\\\host\\a\nfile://localhost/a"),
        "protocol" => new object?[]
        {
            new List<object?> { "request", 1L, "invoke", new List<object?> { new ScriptUri("a:b"), new byte[] { 1, 2 }, double.NaN, 1.5, null, true } },
            new List<object?> { "error", 1L, new Dictionary<string, object?> { ["kind"] = "script", ["frames"] = new List<object?> { new List<object?> { "a", 1L, null } } } },
            new List<object?> { "result", 1L, new Marker(MarkerType.Chapter, "a", TimeSpan.Zero, TimeSpan.FromSeconds(1)) },
        }.Select(message => Frames.Encode(message).SelectMany(part => part.ToArray()).ToArray()),
        "hub" => Texts("seek 1.5\nset_speed 2\nset_volume 0.5\nset_mute true\nset_progression 4\nadd rtsp://a\ninsert ftp://a 1\nremove 0\nclear", "GET /item?id=1&a=%41 HTTP/1.1\r\nHost: a\r\n\r\n"),
        _ => Directory.GetFiles(Checkout.Fixture("playlists"), target == "feed" ? "*.rss" : $"*.{target}").Order().Select(File.ReadAllBytes).Concat(Texts(target switch
        {
            "m3u" => "#EXTM3U\n#EXTINF:1.5 tvg-logo=\"a.png\",A\n#EXTVLCOPT:start-time=1:2\n#EXTVLCOPT:stop-time=99\n#EXTHTTP:{\"a\":\"b\"}\nhttp://a/b|Cookie=c\nfile:///a/../b\nc/d e.mp3",
            "asx" => "<asx><base href='http://a/b/'/><entry><title>A &amp; b</title><duration value='1:2.5'/><ref href=c.wma /></entry><entryref href='../d'/>",
            "cue" => "REM DATE 1999\nFILE \"a.wav\" WAVE\nTRACK 01 AUDIO\nTITLE \"A\"\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 01:02:03",
            "feed" => "<feed xml:base='a/'><entry><title type='html'><![CDATA[<b>A]]></title><link rel=enclosure href='b'/><psc:chapter start='1:2' title='c'/></entry>",
            "xspf" => "<playlist><trackList xml:base='b/'><track><location>a</location><duration>5</duration><image>c</image></track>",
            _ => "[playlist]\nFile1=a\nTitle1=A\nLength1=5",
        })),
    };

    private static IEnumerable<byte[]> Texts(params string[] texts) => texts.Select(Encoding.UTF8.GetBytes);

    private static Type StockType(string assembly, string name) =>
        Assembly.LoadFrom(Path.Join(AppContext.BaseDirectory, "enhancers", assembly, assembly + ".dll")).GetType($"Clapper.Stock.{name}", throwOnError: true, ignoreCase: true)!;

    private static void Allowing<T>(Action action)
        where T : Exception
    {
        if (Record.Exception(action) is { } error and not T)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(error);
        }
    }

    /// <summary>An edit of a sound file changes that one key, and leaves the file sound.</summary>
    private static void KeyFiles(byte[] data)
    {
        var file = new KeyFile(data);
        Assert.All(file.Entries, entry => Assert.True(entry.Text is not null || entry.List is null));
        Allowing<ManifestException>(() => new MatchRules(new Manifest("/a.plugin", data, ["de"]), null!).Matches(UriText.Parse("https://b.a/")));
        if (file.Errors.Count == 0 && new KeyFile(file.With("g", "k", "new")) is var edited)
        {
            Assert.Empty(edited.Errors);
            Assert.Equal("new", edited.Group("g")["k"].Raw);
            Assert.Equal(Others(file), Others(edited));
        }

        static IEnumerable<(string, string, string?)> Others(KeyFile file) =>
            file.Entries.Where(entry => (entry.Group, entry.Key) != ("g", "k")).Select(entry => (entry.Group, entry.Key, entry.Raw));
    }

    /// <summary>Whatever is accepted, from the file or from a user, is read back from the file as it was.</summary>
    private static void Values(byte[] data)
    {
        var text = Encoding.UTF8.GetString(data);
        foreach (var property in Enum.GetValues<EnhancerPropertyType>().Select(type => new EnhancerProperty("p", type, new() { ["values"] = new List<object?> { "low", "high" } })))
        {
            if (VariantText.TryParse(text, property, out var stored))
            {
                Keep(stored);
            }

            Allowing<ArgumentException>(() => Keep(property.Parse(text)));

            void Keep(object? value)
            {
                Assert.True(VariantText.TryParse(new KeyFile(new KeyFile([]).With("g", "p", VariantText.Format(value))).Group("g")["p"].Raw!, property, out var again));
                Assert.Equal(value, again);
            }
        }
    }

    /// <summary>No one entry costs the whole list. Only what is no playlist at all is refused.</summary>
    private static void Playlists(string format, byte[] data)
    {
        foreach (var uri in new[] { "file:///nonexistent/list", "https://example.org/a/list" })
        {
            var parser = EnhancerExtensions.Construct(
                DispatchProxy.Create<IEnhancerContext, TextServices>(), () => (IPlaylistable)Activator.CreateInstance(StockType("clapper-parsers", $"ClapperParser{format}"))!);
            Allowing<InvalidDataException>(() => parser.ParseAsync(new(uri), data, [], default).GetAwaiter().GetResult());
        }
    }

    private static void Lists(byte[] data)
    {
        UriList.Matches("/list", new(data));
        foreach (var uri in new[] { "file:///nonexistent/list", "https://example.org/a/list", "data:," })
        {
            Playlist list = [];
            UriList.Parse(data, list, uri, default);
            Assert.All(list, item => Assert.NotNull(UriText.Display(UriText.Parse(item.Uri).WithoutDotSegments().ToString()) + item.Title));
        }
    }

    /// <summary>The reading thread survives any stream, and hears of nothing but a broken protocol.</summary>
    private static void Protocol(byte[] data)
    {
        var connection = new Connection(_ => { }, new ExportedObjects(_ => () => { }));
        _ = connection.RequestAsync("load", [], inPlace: false, default);
        Allowing<InvalidDataException>(() => connection.Listen(new MemoryStream(data), 1 << 20, (_, arguments, _) => Task.FromResult<object?>(arguments)));
    }

    /// <summary>No command fails, and none queues a local file. Those that would open an item are left out.</summary>
    private static void Hub(byte[] data)
    {
        ((Task)StockType("clapper-control-hub", "Request").GetMethod("ReadAsync")!.Invoke(null, [new MemoryStream(data), CancellationToken.None])!).GetAwaiter().GetResult();
        var state = Activator.CreateInstance(StockType("clapper-control-hub", "HubState"))!;
        state.GetType().GetProperty("Controllable")!.SetValue(state, true);
        foreach (var command in Encoding.UTF8.GetString(data).Split('\n').Except(["play", "pause", "toggle_play"]))
        {
            StockType("clapper-control-hub", "Commands").GetMethod("Run")!.Invoke(null, [command, Controlled.Value, state]);
        }

        Assert.All(Controlled.Value.Queue, item => Assert.True(UriText.Parse(item.Uri).IsNetwork));
        Controlled.Value.Queue.Clear();
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
    internal class TextServices : DispatchProxy
    {
        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => targetMethod!.Name switch
        {
            nameof(IEnhancerContext.DecodeText) => TextDetection.Decode(((ReadOnlyMemory<byte>)args![0]!).Span, (string?)args[1]),
            nameof(IEnhancerContext.ResolveEntry) => PlaylistEntry.Resolve((string)args![0]!, (string)args[1]!),
            "get_Log" => Create<IEnhancerLog, TextServices>(),
            _ => null,
        };
    }
}
