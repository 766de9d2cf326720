namespace Clapper.Plugins.Tests;

public sealed class CSharpTests
{
    private const string Class = """

        public sealed class A : Clapper.IExtractable
        {
            public Task ExtractAsync(Uri uri, Clapper.Harvest harvest, CancellationToken cancellation) =>
                Task.FromResult(harvest.FillWithText("text/x-uri", "file:///" + TITLE));
        }
        """;

    [Fact]
    public async Task A_script_loads_other_files_and_references_assemblies()
    {
        await using var app = new Application();
        WriteLibrary(app.Home, "a/lib", "Carried");
        app.Home.Write("enhancers/a/more.csx", "static string Twice(string text) => text + text;");
        app.Home.Write("enhancers/a/a.csx", "#r \"lib/Library.dll\"\n#r \"System.Xml.Linq\"\n#load \"more.csx\"\nawait Task.Yield();" + Class.Replace("TITLE", "Twice(Library.Name)"));
        app.Home.Write("enhancers/a/a.plugin", Home.Manifest(Language.CSharp, "a", "X-Schemes=ab"));

        Assert.Equal("CarriedCarried", await app.TitleAsync("ab://c"));
    }

    [Fact]
    public async Task Compiled_enhancers_each_use_the_library_that_they_carry()
    {
        await using var app = new Application();
        foreach (var name in new[] { "first", "second" })
        {
            WriteLibrary(app.Home, name, name);
            app.Home.Add(Language.Assembly, name, "#r \"Library.dll\"" + Class.Replace("TITLE", "Library.Name"), $"X-Schemes={name}");
        }

        Assert.Equal(("first", "second"), (await app.TitleAsync("first://a"), await app.TitleAsync("second://a")));
    }

    [Fact]
    public async Task The_compiler_is_not_loaded_again_for_a_script_that_has_not_changed()
    {
        using var home = new Home();
        home.Add(Language.CSharp, "a", Class.Replace("TITLE", "AppDomain.CurrentDomain.GetAssemblies().Any(a => a.FullName!.Contains(\"CodeAnalysis\"))"), "X-Schemes=ab");

        Assert.Equal("file:///True", await Command.SucceedAsync(home, "resolve", "ab://c"));
        Assert.Equal("file:///False", await Command.SucceedAsync(home, "resolve", "ab://c"));
    }

    private static void WriteLibrary(Home home, string folder, string name) => home.Write(
        $"enhancers/{folder}/Library.dll", Home.Compile(home.Write("Library.cs", $"public static class Library {{ public static string Name => \"{name}\"; }}")).Image);
}
