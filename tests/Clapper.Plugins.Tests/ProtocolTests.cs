using System.Text.RegularExpressions;

namespace Clapper.Plugins.Tests;

public sealed partial class ProtocolTests
{
    [Fact]
    public async Task The_worker_in_the_manual_adds_a_language()
    {
        using var home = new Home();
        var worker = home.Write("worker.py", Listing().Match(File.ReadAllText(Path.Join(Checkout.Root, "docs/protocol.md"))).Groups[1].Value);
        home.Write("enhancers/radio.plugin", "[Plugin]\nModule=radio\nName=Radio\nLoader=link\nX-Schemes=radio");
        home.Write("enhancers/radio.link", "https://example.org/live.ogg\n");
        await using var app = new Application(options => options.Runtimes.Add(new ProcessRuntime("link", ".link", "/usr/bin/python3", worker)), home);

        Assert.Equal("https://example.org/live.ogg", Assert.Single(await app.ResolveAsync("radio://a")).Uri);
    }

    [Theory]
    [InlineData(@"b'\x03\0\0\0\0\0\0\0[1,'", "a message is malformed")]
    [InlineData(@"b'\x02\0\0\0\0\0\0\0[]'", "neither a request nor the answer")]
    [InlineData(@"b'\xff' * 8", "past the limit")]
    public async Task A_worker_that_breaks_the_protocol_is_stopped(string bytes, string cause)
    {
        var program = $"import os, sys; os.write(int(sys.argv[2]), {bytes}); sys.stdin.read()";
        await using var app = new Application(options => options.Runtimes.Add(new ProcessRuntime("odd", ".odd", "/usr/bin/python3", "-c", program)));
        app.Home.Write("enhancers/a.plugin", "[Plugin]\nModule=a\nName=A\nLoader=odd\nX-Schemes=a");
        app.Home.Write("enhancers/a.odd", "");

        Assert.Contains(cause, (await app.FailureAsync("a://b")).Message);
    }

    [GeneratedRegex("```python\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Listing();
}
