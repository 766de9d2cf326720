namespace Clapper.Plugins.Tests;

public sealed class ReloadTests
{
    public static TheoryData<Language> Languages => [.. Enum.GetValues<Language>()];

    [Theory]
    [MemberData(nameof(Languages))]
    public async Task An_edit_takes_over_with_properties_and_state_and_a_broken_one_does_not(Language language)
    {
        await using var app = await StartAsync(language);
        await app.Proxy("counter").SetLocallyAsync("label", "mine");
        app.Post("tick");
        await app.Messages.NextAsync(line => line == "tick one");
        Assert.Equal("one", await app.TitleAsync("counter://a"));

        app.Home.Save(language, "counter", Version(language, "two"));

        Assert.Equal("counter", await app.Reloads.NextAsync());
        await app.Messages.NextAsync(line => line == "volume two 0.5");
        app.Post("count");
        Assert.Equal("count two 2 mine", await app.Messages.NextAsync());
        Assert.Equal("two", await app.TitleAsync("counter://a"));

        var broken = app.Home.Write($"enhancers/counter/counter{(language == Language.Assembly ? ".dll" : Home.ExtensionOf(language))}", "\n\n)(");

        var failure = await app.Failures.NextAsync();
        Assert.Contains(language == Language.Assembly ? broken : $"{broken}:3", failure.Message);
        Assert.EndsWith("the previous version stays in use", failure.Message);
        app.Post("count");
        Assert.Equal("count two 3 mine", await app.Messages.NextAsync());
        Assert.Equal("two", await app.TitleAsync("counter://b"));
    }

    [Fact]
    public async Task A_constructor_that_registers_an_action_can_be_reloaded()
    {
        const string Source = "export default class { constructor() { this.registerAction('one', () => {}); } playerAttached() { this.showText('one'); } }";
        await using var app = new Application(options => options.Watch = true);
        app.Home.Add(Language.JavaScript, "a", Source);
        app.Enable("a");
        app.Player.Volume = 0.5;
        await app.Events.NextAsync(name => name == "text one");

        app.Home.Save(Language.JavaScript, "a", Source.Replace("one", "two"));

        await app.Events.NextAsync(name => name == "text two");
        Assert.Equal("two", Assert.Single(app.Player.Actions).Name);
    }

    [Theory]
    [MemberData(nameof(Languages))]
    public async Task A_call_in_flight_finishes_on_the_old_version(Language language)
    {
        using var site = new Site();
        var release = new TaskCompletionSource();
        await using var app = await StartAsync(language);
        var uri = $"counter://a?{site.Serve("/gate", _ => new(200, []) { Stream = _ => release.Task })}";
        var inFlight = app.TitleAsync(uri);
        await site.Requests.NextAsync();

        app.Home.Save(language, "counter", Version(language, "two"));
        await app.Reloads.NextAsync();
        release.SetResult();

        Assert.Equal(("one", "two"), (await inFlight, await app.TitleAsync(uri)));
    }

    [Theory]
    [InlineData(Language.JavaScript, "lib/name.js", "export const name = 'NAME';", "import { name } from './lib/name.js';\n", "name")]
    [InlineData(Language.IronPython, "name.py", "NAME_ = 'NAME'", "from name import NAME_\n", "NAME_")]
    [InlineData(Language.CPython, "name/__init__.py", "NAME_ = 'NAME'", "", "__import__('na' + 'me').NAME_")]
    [InlineData(Language.CSharp, "name.csx", "static class N { public const string V = \"NAME\"; }", "#load \"name.csx\"\n", "N.V")]
    public async Task An_edit_to_a_file_that_it_imports_counts(Language language, string file, string content, string import, string expression)
    {
        await using var app = new Application(options => options.Watch = true);
        app.Home.Write($"enhancers/counter/{file}", content.Replace("'NAME'", "'aaa'").Replace("\"NAME\"", "\"aaa\""));
        app.Home.Add(language, "counter", import + Home.Source(language, "counter").Replace("\"one\"", expression), "X-Schemes=counter");
        app.Enable("counter");
        Assert.Equal("aaa", await app.TitleAsync("counter://a"));

        app.Home.Write($"enhancers/counter/{file}", content.Replace("'NAME'", "'bbb'").Replace("\"NAME\"", "\"bbb\""));

        await app.Reloads.NextAsync();
        Assert.Equal("bbb", await app.TitleAsync("counter://a"));
    }

    [Theory]
    [InlineData("truncate")]
    [InlineData("backup")]
    [InlineData("burst")]
    [InlineData("swap files")]
    [InlineData("new folder")]
    public async Task Each_way_of_saving_ends_in_the_last_version_with_no_error(string way)
    {
        await using var app = await StartAsync(Language.JavaScript);
        var (folder, text) = (Path.Join(app.Home.Enhancers, "counter"), Version(Language.JavaScript, "last"));
        var path = Path.Join(folder, "counter.js");
        switch (way)
        {
            case "backup":
                File.Move(path, path + "~");
                break;
            case "burst":
                Enumerable.Range(0, 20).ToList().ForEach(number => app.Home.Write(path, Version(Language.JavaScript, $"v{number}")));
                break;
            case "swap files":
                File.WriteAllText(Path.Join(folder, ".counter.js.swp"), "\0");
                File.CreateSymbolicLink(Path.Join(folder, ".#counter.plugin"), "user@host.1234");
                break;
            case "new folder":
                Directory.Move(folder, Path.Join(app.Home.Root, "old"));
                app.Home.Add(Language.JavaScript, "counter", text, "X-Schemes=counter");
                break;
        }

        File.WriteAllText(path, text);

        await app.Messages.NextAsync(line => line == "volume last 0.5");
        File.WriteAllText(path, Version(Language.JavaScript, "again"));
        await app.Messages.NextAsync(line => line == "volume again 0.5");
        Assert.Empty(app.Failures.All.Select(failure => failure.Message));
    }

    [Fact]
    public async Task Links_to_folders_and_to_files_are_followed()
    {
        await using var app = new Application(options => options.Watch = true);
        var real = app.Home.Write("elsewhere/real.js", Version(Language.JavaScript, "one"));
        var folder = Path.GetDirectoryName(app.Home.Write("project/counter.plugin", Home.Manifest(Language.JavaScript, "counter")))!;
        File.CreateSymbolicLink(Path.Join(folder, "counter.js"), real);
        Directory.CreateSymbolicLink(Path.Join(app.Home.Enhancers, "linked"), folder);
        app.Enable("counter");
        app.Player.Volume = 0.5;
        await app.Messages.NextAsync();

        app.Home.Write(real, Version(Language.JavaScript, "two"));

        Assert.Equal("volume two 0.5", await app.Messages.NextAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Saves_are_seen_after_a_folder_is_exchanged_for_another(bool isLinked)
    {
        await using var app = new Application(options => options.Watch = true);
        var (folder, next) = (Path.Join(app.Home.Root, isLinked ? "projects/counter" : "enhancers/counter"), Path.Join(app.Home.Root, "next"));
        foreach (var (place, version) in new[] { (folder, "one"), (next, "two") })
        {
            app.Home.Write($"{place}/counter.js", Version(Language.JavaScript, version));
            app.Home.Write($"{place}/counter.plugin", Home.Manifest(Language.JavaScript, "counter"));
        }

        _ = isLinked ? Directory.CreateSymbolicLink(Path.Join(app.Home.Enhancers, "linked"), folder) : null;
        app.Enable("counter");
        app.Player.Volume = 0.5;
        await app.Messages.NextAsync();

        await Tool.RunAsync("/usr/bin/python3", ["-c", "import ctypes, sys; sys.exit(ctypes.CDLL(None).renameat2(-100, sys.argv[1].encode(), -100, sys.argv[2].encode(), 2))", next, folder]);
        await app.Messages.NextAsync(line => line == "volume two 0.5");
        foreach (var version in new[] { "three", "four" })
        {
            app.Home.Write($"{folder}/counter.js", Version(Language.JavaScript, version));
            Assert.Equal($"volume {version} 0.5", await app.Messages.NextAsync(line => line.Contains(version)));
        }
    }

    [Fact]
    public async Task Enhancers_come_and_go_and_follow_their_manifests()
    {
        await using var app = new Application(options => options.Watch = true);
        Assert.Empty(app.Player.EnhancerProxies);

        app.Home.Install(Language.JavaScript, "kit", "X-Schemes=kit");
        Assert.Equal("kit", await app.Reloads.NextAsync());
        Assert.Equal("kit /a b", await app.TitleAsync("kit://parts/a?b"));

        app.Home.Write("enhancers/kit/kit.plugin", Home.Manifest(Language.JavaScript, "kit", "X-Schemes=other"));
        await app.Reloads.NextAsync();
        Assert.Equal((false, true), (app.Player.EnhancerProxies.CanExtract("kit://a"), app.Player.EnhancerProxies.CanExtract("other://a")));

        app.Home.Write("enhancers/kit/kit.plugin", "[Plugin]\nModule=kit\nnonsense");
        Assert.Contains("kit.plugin:3", (await app.Failures.NextAsync()).Message);
        Assert.Equal("other /a b", await app.TitleAsync("other://parts/a?b"));

        Directory.Delete(Path.Join(app.Home.Enhancers, "kit"), recursive: true);
        Assert.Equal("-kit", await app.Reloads.NextAsync());
        Assert.Empty(app.Player.EnhancerProxies);
    }

    [Fact]
    public async Task One_that_was_broken_from_the_start_runs_once_it_is_mended()
    {
        await using var app = new Application(options => options.Watch = true);
        app.Home.Add(Language.JavaScript, "counter", "export default class {");
        app.Enable("counter");
        app.Player.Volume = 0.5;
        Assert.Contains("SyntaxError", (await app.Failures.NextAsync()).Message);

        app.Home.Save(Language.JavaScript, "counter", Version(Language.JavaScript, "mended"));

        Assert.Equal("volume mended 0.5", await app.Messages.NextAsync());
    }

    internal static string Version(Language language, string version) => Home.Source(language, "counter").Replace("\"one\"", $"\"{version}\"");

    internal static async Task<Application> StartAsync(Language language, params string[] keys)
    {
        var app = new Application(options => options.Watch = true);
        app.Home.Install(language, "counter", ["X-Schemes=counter", .. keys]);
        app.Enable("counter");
        app.Player.Volume = 0.5;
        await app.Messages.NextAsync();
        return app;
    }
}
