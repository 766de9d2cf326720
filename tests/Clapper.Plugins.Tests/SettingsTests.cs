using CsCheck;

namespace Clapper.Plugins.Tests;

public sealed class SettingsTests : IAsyncLifetime
{
    private const string Group = "[com/github/rafostar/Clapper/Enhancers/kit]";

    private Application App { get; } = new();

    private EnhancerSettings Settings { get; set; } = null!;

    public async Task InitializeAsync()
    {
        App.Home.Install(Language.JavaScript, "kit");
        Settings = await App.Proxy("kit").GetSettingsAsync();
    }

    public async Task DisposeAsync() => await App.DisposeAsync();

    [Fact]
    public void Values_are_written_as_upstream_writes_them_and_all_else_is_kept()
    {
        App.Home.Write(App.Home.KeyFile, $"# Mine\n[other]\na=1\n\n{Group}\n# Why\ngain=1\nunknown='x'\n");

        Settings.SetValue("gain", 0.1);
        Settings.SetValue("flag", true);
        Settings.SetValue("path", "it's\n\\é");
        Settings.SetValue("mode", "very-slow");
        Settings.SetValue("max-height", -1);
        Settings.Reset("max-height");

        Assert.Equal(
            $"# Mine\n[other]\na=1\n\n{Group}\n# Why\ngain=0.10000000000000001\nunknown='x'\nflag=true\npath=\"it's\\n\\\\é\"\nmode='very-slow'\n", File.ReadAllText(App.Home.KeyFile));
    }

    [Theory]
    [InlineData("gain=3", "gain", 3.0)]
    [InlineData("path=bare text", "path", "bare text")]
    [InlineData("path='a' # b", "path", "here")]
    [InlineData("mode=very-slow", "mode", "very-slow")]
    [InlineData("mode='unknown'", "mode", "fast")]
    [InlineData("max-height=9999", "max-height", 720)]
    [InlineData("flag=maybe", "flag", true)]
    public void Other_spellings_are_read_and_a_bad_value_means_the_default(string line, string name, object expected)
    {
        App.Home.Write(App.Home.KeyFile, $"{Group}\n{line}");

        Assert.Equal(expected, Settings.GetValue(name));
    }

    [Fact]
    public void A_file_that_does_not_parse_is_never_replaced()
    {
        var content = $"{Group}\ngain=2.0\nnonsense\n";
        App.Home.Write(App.Home.KeyFile, content);

        Assert.Contains("keyfile:3", Assert.Throws<IOException>(() => Settings.SetValue("flag", false)).Message);
        Assert.Equal((content, 2.0), (File.ReadAllText(App.Home.KeyFile), Settings.GetValue("gain")));
    }

    [Fact]
    public async Task Processes_that_write_at_once_lose_nothing_and_the_file_is_private()
    {
        (string Name, string Value)[] changes = [("flag", "false"), ("gain", "2"), ("path", "there"), ("mode", "very-slow"), ("max-height", "1"), ("token", "secret")];

        await Task.WhenAll(changes.Select(change => Command.SucceedAsync(App.Home, "enhancers", "config", "kit", change.Name, change.Value)));

        Assert.Equal([false, 2.0, "there", "very-slow", 1, "secret"], changes.Select(change => Settings.GetValue(change.Name)));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, new FileInfo(App.Home.KeyFile).UnixFileMode);
    }

    [Fact]
    public void Any_run_of_changes_is_read_back()
    {
        Dictionary<string, object?> expected = [];
        var text = Gen.OneOf(Gen.String[Gen.Char["a é'\"\\\n\r\t\0\u007f\u0085#=[u"], 0, 10], Gen.Const("🎵 "));
        var changes = Gen.OneOf(
            text.Select(value => ("path", (object)value)),
            Gen.Double.Where(double.IsFinite).Select(value => ("gain", (object)value)),
            Gen.Int[-1, 4320].Select(value => ("max-height", (object)value)),
            Gen.Bool.Select(value => ("flag", (object)value)));

        changes.Holds(
            change =>
            {
                Settings.SetValue(change.Item1, expected[change.Item1] = change.Item2);
                Assert.Equal(expected, expected.Keys.ToDictionary(name => name, Settings.GetValue));
            },
            count: 200);
    }
}
