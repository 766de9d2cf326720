using System.Text.RegularExpressions;
using Clapper.Plugins.Python;
using Microsoft.Scripting.Hosting;

namespace Clapper.IronLib.Tests;

public sealed class IronEngineTests
{
    private static readonly string Library = Path.Combine(AppContext.BaseDirectory, "python", "ironlib");

    [Theory]
    [InlineData("def run(): run()")]
    [InlineData("class Loop:\n def __repr__(self): return repr(self)\ndef run(): repr(Loop())")]
    [InlineData("class Loop:\n def __getattr__(self, name): return self.other\ndef run(): Loop().first")]
    [InlineData("def items(): yield from items()\ndef run(): list(items())")]
    [InlineData("def run():\n try:\n  try: run()\n  except KeyError: pass\n finally: len('')")]
    public async Task Runaway_recursion_raises_every_time(string definitions)
    {
        const string Attempts = """

            result = 0
            for attempt in range(3):
                try:
                    run()
                except RecursionError:
                    result += 1
            """;

        Assert.Equal(3, await EvaluateAsync(definitions + Attempts));
    }

    [Fact]
    public async Task Scripts_can_use_dotnet()
    {
        Assert.Equal("example.org", await EvaluateAsync(
            "import clr\nclr.AddReference('System.Private.Uri')\nfrom System import Uri\nresult = Uri('http://example.org/a').Host"));
    }

    [Fact]
    public void A_traceback_names_the_file_and_line()
    {
        using var folder = new TemporaryFolder();
        folder.Write("faulty.py", "def run():\n    return {}['key']\n");
        var engine = IronEngine.Create([folder.Path]);

        var error = Assert.Throws<KeyNotFoundException>(() => engine.Execute("import faulty\nfaulty.run()"));

        Assert.Contains("faulty.py\", line 2, in run", engine.GetService<ExceptionOperations>().FormatException(error));
    }

    [Fact]
    public async Task Given_paths_come_before_a_full_library_which_comes_before_ours()
    {
        using TemporaryFolder own = new(), full = new();
        own.Write("base64.py", "origin = 'own'");
        full.Write("base64.py", "origin = 'full'");
        full.Write("json.py", "origin = 'full'");
        Environment.SetEnvironmentVariable("IRONPYTHONPATH", full.Path);
        try
        {
            Assert.Equal("own full /", await EvaluateAsync("import base64, json, os\nresult = ' '.join([base64.origin, json.origin, os.sep])", own.Path));
        }
        finally
        {
            Environment.SetEnvironmentVariable("IRONPYTHONPATH", null);
        }
    }

    [Fact]
    public void Every_name_that_a_module_lists_exists()
    {
        var engine = IronEngine.Create([]);
        var files = Directory.GetFiles(Library, "*.py", SearchOption.AllDirectories).Where(path => !Regex.IsMatch(Path.GetFileName(path), "^_[a-z]"));

        Assert.All(files, path =>
        {
            var module = Path.GetRelativePath(Library, path)[..^".py".Length].Replace("/__init__", "").Replace('/', '.');
            var scope = engine.CreateScope();
            engine.Execute($"module = __import__('{module}', fromlist=['_'])", scope);
            Assert.Matches("(?m)^__all__ = \\[", File.ReadAllText(path));
            Assert.Equal("", engine.Execute<string>("' '.join([name for name in module.__all__ if not hasattr(module, name)])", scope));
        });
    }

    private static Task<object> EvaluateAsync(string source, params string[] searchPaths) => ScriptThread.RunAsync(() =>
    {
        var engine = IronEngine.Create(searchPaths);
        var scope = engine.CreateScope();
        engine.Execute(source, scope);
        return scope.GetVariable<object>("result");
    });
}
