using System.Text.RegularExpressions;
using Clapper.Cli;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Clapper.Plugins.Tests;

/// <summary>Runs the code of the manual and of the sample applications.</summary>
public sealed class ManualTests : AuthorTest
{
    private static IEnumerable<string> Pages => Directory.GetFiles(Path.Join(Checkout.Root, "docs"), "*.md").Append(Path.Join(Checkout.Root, "README.md"));

    [Theory]
    [InlineData("js")]
    [InlineData("python")]
    [InlineData("csharp")]
    public async Task The_first_enhancer_can_be_followed_to_the_end(string language)
    {
        foreach (var (kind, text) in BlocksOf("docs/first-enhancer.md").Where(block => block.Kind == language || block.Kind is "sh" or "ini" or "jsonc"))
        {
            var adapted = text.Replace("--lang js", $"--lang {language}").Replace("Loader=js", $"Loader={language}");
            foreach (var line in kind == "sh" ? adapted.Split('\n') : [])
            {
                await Command.SucceedAsync(Home, line.Split(' ')[1..]);
            }

            _ = kind == "sh" ? "" : Save(adapted);
        }

        Assert.Equal("quality=low", await ToolAsync("config", "station"));
    }

    [Fact]
    public async Task The_extractors_of_the_readme_and_the_guide_work()
    {
        const string Test = """
            { "tests": [{ "name": "n", "uri": "radio://jazz/1", "expect": { "uri": "https://example.org/a.ogg" },
              "http": [{ "url": "https://example.org/*", "json": { "url": "https://example.org/a.ogg", "name": "A" } }] }] }
            """;
        BlocksOf("README.md").Where(block => block.Kind is "ini" or "js").ToList().ForEach(block => Save(block.Text));
        Home.Write("radio/radio.test.json", Test);
        foreach (var (block, language) in BlocksOf("docs/enhancers.md").Zip([Language.JavaScript, Language.IronPython, Language.CSharp]))
        {
            Home.Write(Path.ChangeExtension(Home.Add(language, block.Kind, block.Text, "X-Schemes=radio"), ".test.json"), Test);
        }

        Assert.EndsWith("4 passed, 0 failed", await ToolAsync("test", "radio", "enhancers"));
    }

    [Fact]
    public async Task The_embedding_example_plays()
    {
        Home.Variables["ALSOFT_DRIVERS"] = "null";
        var tone = await Media.MakeAsync("short.wav", Media.Tone(0.1));
        Home.Add(Language.JavaScript, "a", $"export default class {{ extract(uri, harvest) {{ this.store.set('ran', 1); harvest.fillWithText('text/x-uri', '{tone}'); }} }}", "X-Schemes=a");
        Assert.Equal(("", ""), await RunProgramAsync(BlocksOf("docs/embedding.md")[0].Text, "", "a://b"));
        Assert.True(File.Exists(PathOf(".local/share/clapper-net/stores/a.json")));
    }

    [Fact]
    public async Task The_settings_screen_shows_and_stores_properties()
    {
        Home.Add(Language.JavaScript, "a", "export default class { static properties = { level: { type: 'int', minimum: 1, maximum: 5 }, loud: false }; seekDone() {} }");
        var (screen, _) = await RunProgramAsync(File.ReadAllText(Path.Join(Checkout.Root, "samples/SettingsScreen/Program.cs")), "1 9\n1 3\n2 yes\n");

        Assert.Matches(@"(?s)1 <1> 5.*\[ \].*Not saved: 'level' must be.*1 <3> 5.*\[x\]", screen);
        Assert.Equal("level=3\nloud=true", await ToolAsync("config", "a"));
    }

    [Fact]
    public void The_fragments_compile()
    {
        var sink = BlocksOf("docs/engine.md").Single(block => block.Kind == "csharp").Text;
        var runtime = BlocksOf("docs/protocol.md")[0].Text;
        Assert.NotEmpty(Compile($$"""
            using Clapper.Playback;
            using Clapper.Plugins;
            var options = new EnhancerHostOptions();
            {{runtime}}
            class Sink(SubtitleRenderer _renderer) { (string? Text, int) _label; object? _overlay; {{sink}} }
            """));
    }

    [Fact]
    public void Every_command_of_the_manual_and_the_help_is_understood()
    {
        using var terminal = new Terminal();
        var root = new ClapperCommand(terminal);
        root.Read([]);
        var examples = root.Subcommands.SelectMany(command => command.Subcommands.Prepend(command)).Append(root).SelectMany(HelpExamples.Of);
        var written = Pages.SelectMany(page => Regex.Matches(File.ReadAllText(page), @"\./clapper ([^`\n]+)")).Select(match => match.Groups[1].Value);
        Assert.All(examples.Concat(written), line => Assert.Empty(new ClapperCommand(terminal).Read([.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(line)]).Errors));
    }

    [Fact]
    public void Every_link_of_the_manual_leads_somewhere() => Assert.All(
        Pages.SelectMany(page => Regex.Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]*)#?([^)]*)\)").Select(link => (page, Path: link.Groups[1].Value, Part: link.Groups[2].Value))),
        link =>
        {
            var target = link.Path == "" ? link.page : Path.Join(Path.GetDirectoryName(link.page), link.Path);
            Assert.True(link.Part == "" ? Path.Exists(target) : File.ReadLines(target).Any(line => line.StartsWith('#') && Regex.Replace(line.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-') == link.Part));
        });

    private static List<(string Kind, string Text)> BlocksOf(string page) =>
        [.. Regex.Matches(File.ReadAllText(Path.Join(Checkout.Root, page)), @"(?s)```(\w+)\n(.*?)\n```").Select(block => (block.Groups[1].Value, block.Groups[2].Value))];

    private static byte[] Compile(string program)
    {
        var image = new MemoryStream();
        var result = CSharpCompilation.Create(
            "program",
            new[] { program, "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading.Tasks;" }
                .Select(text => CSharpSyntaxTree.ParseText(text)),
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(':').Select(path => MetadataReference.CreateFromFile(path))).Emit(image);
        Assert.DoesNotContain(result.Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return image.ToArray();
    }

    /// <summary>A block's first line is a comment that names its file.</summary>
    private string Save(string block) => Home.Write(block.Split('\n')[0].Split(' ')[1], block);

    private Task<(string Output, string Errors)> RunProgramAsync(string program, string input, params string[] arguments)
    {
        var application = Home.Write("application/program.dll", Compile(program));
        foreach (var file in Directory.GetFiles(Checkout.PlayerFolder, "*.dll"))
        {
            File.CreateSymbolicLink(PathOf($"application/{Path.GetFileName(file)}"), file);
        }

        File.Copy(Path.Join(Checkout.PlayerFolder, "dotnet-clapper.runtimeconfig.json"), PathOf("application/program.runtimeconfig.json"));
        return Tool.RunAsync("sh", ["-c", "dotnet \"$@\" <\"$0\"", Home.Write("input", input), application, .. arguments], info =>
        {
            info.Environment.Keys.Where(name => name.StartsWith("XDG_", StringComparison.Ordinal)).ToList().ForEach(name => info.Environment.Remove(name));
            Home.Variables.ToList().ForEach(variable => info.Environment[variable.Key] = variable.Value);
        });
    }
}
