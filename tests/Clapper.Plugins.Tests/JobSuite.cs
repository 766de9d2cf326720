using System.Text;

namespace Clapper.Plugins.Tests;

/// <summary>Extracting, parsing, properties and the host's services, through the fixture <c>kit</c>.</summary>
public abstract class JobSuite(SharedApplication shared, Language language, string isolation = "") : IClassFixture<SharedApplication>, IAsyncLifetime
{
    private Application App { get; set; } = null!;

    private Site Site { get; } = new();

    public async Task InitializeAsync()
    {
        App = await shared.ResetAsync(home => home.Install(language, "kit", "X-Schemes=kit", "X-Data-Prefix=KITLIST", isolation));
        App.Home.Write(App.Home.KeyFile, "");
    }

    public Task DisposeAsync()
    {
        Site.Dispose();
        return Task.CompletedTask;
    }

    [Fact]
    public async Task A_link_is_played_with_its_header_tags_and_chapters()
    {
        var link = Site.ServeFile(await ToneAsync(), token: "sesame");

        var item = (await App.PlayAsync($"kit://link?link={link}")).Queue[0];

        Assert.Equal(["played Título 🎵", "ended"], App.Events.All.Where(name => char.IsLower(name[0])));
        Assert.Equal(["One", "Two"], item.Tags["artist"]);
        Assert.Equal((TimeSpan.FromSeconds(1.5), TimeSpan.FromSeconds(0.5), null), (item.GetTag("duration"), item.Duration, item.RedirectUri));
        Assert.Equal(
            [new(MarkerType.Chapter, "Start", TimeSpan.Zero, TimeSpan.FromSeconds(0.25)), new(MarkerType.Chapter, "Rest", TimeSpan.FromSeconds(0.25))], item.Timeline);
        Assert.Single(Site.Requests.All);
    }

    [Theory]
    [InlineData("application/x-hls", "a.m3u8", "-hls_time 0.5 -hls_playlist_type vod")]
    [InlineData("application/dash+xml", "a.mpd", "-seg_duration 0.5")]
    public async Task A_manifest_in_memory_plays_and_its_header_reaches_every_segment(string type, string name, string options)
    {
        var manifest = await Media.MakeAsync(name, $"{Media.Tone(2)} -c:a aac {options}");
        var segments = Directory.GetFiles(Path.GetDirectoryName(manifest)!).Where(file => file != manifest).Select(file => Site.ServeFile(file, "sesame")).ToList();
        var text = File.ReadAllText(manifest).Replace("\na", $"\n{Site.Root}/a").Replace("<Period", $"<BaseURL>{Site.Root}/</BaseURL><Period");

        await App.PlayAsync($"kit://fill?type={Uri.EscapeDataString(type)}&link={Site.Serve("/manifest", text)}");

        Assert.DoesNotContain(App.Events.All, name => name.StartsWith("error", StringComparison.Ordinal));
        Assert.Empty(segments.Except(Site.Requests.All.Select(request => Site.Root + request.Path)));
        Assert.All(Site.Requests.All.Skip(1), request => Assert.Equal("sesame", request.Headers["X-Token"]));
    }

    [Fact]
    public async Task Raw_media_plays()
    {
        var player = await App.PlayAsync($"kit://fill?type=audio/x-wav&link={Site.ServeFile(await ToneAsync())}");

        Assert.Equal(TimeSpan.FromSeconds(0.5), player.Queue[0].Duration);
    }

    [Fact]
    public async Task A_uri_list_is_queued_and_its_entries_are_extracted_in_turn()
    {
        var tone = Site.ServeFile(await ToneAsync(), token: "sesame");
        var list = Site.Serve("/list", $"# Two entries\r\n{tone}\r\n\r\nkit://link?link={tone}\r\n");

        var player = await App.PlayAsync($"kit://fill?type=text/uri-list&link={list}");

        Assert.Equal([(tone, null), (null, "Título 🎵")], player.Queue.Select(item => (item.RedirectUri, item.Title)));
        Assert.All(player.Queue, item => Assert.Equal(TimeSpan.FromSeconds(0.5), item.Duration));
    }

    [Fact]
    public async Task A_playlist_of_its_own_goes_to_its_own_parser()
    {
        var items = await App.ResolveAsync($"kit://fill?type=application/clapper-playlist&link={Site.Serve("/own", "no signature\nhttps://example.org/a|A")}");

        Assert.Equal([("https://example.org/a", "A")], items.Select(item => (item.Uri, item.Title)));
    }

    [Fact]
    public async Task A_playlist_is_sniffed_parsed_and_merged_with_its_item()
    {
        File.Copy(await ToneAsync(), App.Home.Write("list #1/é 100%.wav", ""), overwrite: true);
        var list = App.Home.Write("list #1/songs", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("KITLIST\r\né 100%.wav|First\r\n..\\list #1\\é 100%.wav|Second\r\n")]);

        var queue = (await App.PlayAsync(MediaItem.FromFile(list).Uri)).Queue;

        Assert.Equal(["played First", "played Second", "ended"], App.Events.All.Where(name => char.IsLower(name[0])));
        Assert.EndsWith("/list%20%231/%C3%A9%20100%25.wav", queue[0].RedirectUri);
        Assert.All(queue, item => Assert.Equal(
            ("https://example.org/words.srt", new Marker(MarkerType.Track, item.Title, TimeSpan.FromSeconds(0.125))), (item.SubUri, Assert.Single(item.Timeline))));
        Assert.All(queue, item => Assert.Equal((0.25, item.Title), (item.Duration.TotalSeconds, Assert.Single(item.Access.Headers).Value)));
    }

    [Fact]
    public async Task The_uri_keeps_its_escapes() => Assert.Equal("kit /a%20b/c x=%26&y", await App.TitleAsync("KIT://parts/z/../a%20b/c?x=%26&y#end"));

    [Fact]
    public async Task Its_interfaces_and_properties_are_described()
    {
        const EnhancerParamFlags Both = EnhancerParamFlags.Global | EnhancerParamFlags.Local;
        var properties = (await App.Proxy("kit").GetTargetPropertiesAsync()).OrderBy(property => property.Name).ToList();

        Assert.Equal(EnhancerInterfaces.Extractable | EnhancerInterfaces.Playlistable, await App.Proxy("kit").GetTargetInterfacesAsync());
        Assert.Equal(
            [
                ("count", EnhancerPropertyType.UInt, 0u, EnhancerParamFlags.Local),
                ("flag", EnhancerPropertyType.Bool, true, Both),
                ("gain", EnhancerPropertyType.Double, 0.5, EnhancerParamFlags.Global),
                ("max-height", EnhancerPropertyType.Int, 720, Both),
                ("mode", EnhancerPropertyType.Enum, "fast", Both),
                ("path", EnhancerPropertyType.String, "here", Both | EnhancerParamFlags.FilePath),
                ("token", EnhancerPropertyType.String, (object?)null, Both | EnhancerParamFlags.Secret),
            ],
            properties.Select(property => (property.Name, property.Type, property.DefaultValue, property.Flags)));
        Assert.Equal((-1, 4320, "Height", "The most"), (properties[3].Minimum, properties[3].Maximum, properties[3].Nick, properties[3].Blurb));
        Assert.Equal(["fast", "very-slow"], properties[4].Values);
    }

    [Fact]
    public async Task A_local_value_wins_over_a_global_one_and_that_over_the_default()
    {
        Assert.Equal("true 720 0 0.5 here fast", await App.TitleAsync("kit://properties"));

        var settings = await App.Proxy("kit").GetSettingsAsync();
        Array.ForEach<(string Name, object Value)>([("flag", false), ("max-height", 1080), ("gain", 0.25), ("mode", "very-slow")], pair => settings.SetValue(pair.Name, pair.Value));
        await App.Proxy("kit").SetLocallyAsync("max-height", -1);
        await App.Proxy("kit").SetLocallyAsync("count", uint.MaxValue);
        await App.Proxy("kit").SetLocallyAsync("path", "it's/é");

        Assert.Equal("false -1 4294967295 0.25 it's/é very-slow", await App.TitleAsync("kit://properties"));
        await Assert.ThrowsAsync<ArgumentException>(() => App.Proxy("kit").SetLocallyAsync("max-height", 4321));
        await Assert.ThrowsAsync<ArgumentException>(() => App.Proxy("kit").SetLocallyAsync("gain", 1.0));
    }

    [Fact]
    public async Task A_secret_is_kept_out_of_output_logs_and_errors()
    {
        await App.Proxy("kit").SetLocallyAsync("token", "hunter2");

        Assert.Contains("thrown (hidden)", (await App.FailureAsync("kit://print")).Message);
        await App.Log.FirstAsync(line => line == "Information: printed (hidden)");
        await App.Log.FirstAsync(line => line == "Warning: logged (hidden)");
    }

    [Fact]
    public async Task A_harvest_is_reused_until_it_expires_or_the_configuration_changes()
    {
        var first = await App.TitleAsync("kit://cached?seconds=600");

        Assert.Equal(first, await App.TitleAsync("kit://cached?seconds=600"));
        Assert.NotEqual(first, await App.TitleAsync("kit://cached?seconds=600#other"));
        Assert.NotEqual(await App.TitleAsync("kit://cached?seconds=-1"), await App.TitleAsync("kit://cached?seconds=-1"));
        await App.Proxy("kit").SetLocallyAsync("count", 1);
        Assert.NotEqual(first, await App.TitleAsync("kit://cached?seconds=600"));
    }

    [Fact]
    public async Task It_speaks_http_and_json()
    {
        var api = Site.Serve("/api", request => request.Method == "GET"
            ? Reply.Text($$"""{"name": "{{request.Headers["X-Token"]}} \u00e9"}""")
            : new(201, [], $"X-Echo: {request.Headers["Content-Type"]}"));

        Assert.Equal("sesame é 201 application/json", await App.TitleAsync($"kit://http?link={api}"));
        Assert.Equal([("/api?q=a%26b", ""), ("/api", """{"name":"sesame \u00E9"}""")], Site.Requests.All.Select(request => (request.Target, request.Body)));
    }

    [Fact]
    public async Task It_queries_html_and_xml() => Assert.Equal("One & all 2 /two u", await App.TitleAsync("kit://markup"));

    [Fact]
    public async Task Its_store_outlasts_an_instance() =>
        Assert.Equal(("1 seen kit", "2 seen kit"), (await App.TitleAsync("kit://store"), await App.TitleAsync("kit://store")));

    [Fact]
    public async Task It_hears_of_a_cancellation()
    {
        using var cancellation = new CancellationTokenSource();
        var resolving = App.ResolveAsync("kit://wait", cancellation: cancellation.Token);
        await App.Log.NextAsync(line => line.EndsWith("waiting", StringComparison.Ordinal));

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => resolving);
        await App.Log.NextAsync(line => line.EndsWith("cancelled", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_cancellation_ends_its_request()
    {
        using var cancellation = new CancellationTokenSource();
        Feed<string> closed = new();
        var resolving = App.ResolveAsync($"kit://fill?type=a/b&link={Site.Stall("/never", closed)}", cancellation: cancellation.Token);
        await Site.Requests.NextAsync();

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => resolving);
        Assert.Equal("/never", await closed.NextAsync());
    }

    [Fact]
    public async Task An_exception_has_its_file_line_and_stack()
    {
        var error = Assert.Single((await App.FailureAsync("kit://unknown")).Attempts);

        var lines = error.Frames.Select(frame => File.ReadAllLines(frame.File)[frame.Line - 1].Trim()).ToList();
        Assert.Matches(@"^kit: \w+: no such video \(at /.*/kit\.\w+:\d+ in [Ff]ail, from kit\.\w+:\d+", error.Message);
        Assert.Contains("no such video", lines[0]);
        Assert.Matches(@"^[Ff]ail\(\)", lines[1]);
    }

    [Theory]
    [InlineData("range", "add_?chapter.*the end cannot come before the start")]
    [InlineData("header", "set_?header.*line break")]
    [InlineData("empty", "without filling the harvest")]
    public async Task A_mistake_is_an_error_that_names_it(string host, string pattern) =>
        Assert.Matches("(?i)" + pattern, (await App.FailureAsync($"kit://{host}")).Message);

    private static Task<string> ToneAsync() => Media.MakeAsync("tone.wav", Media.Tone(0.5));
}
