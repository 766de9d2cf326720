using System.Text;
using Microsoft.Scripting.Hosting;

namespace Clapper.Plugins.Python;

/// <summary>Makes IronPython engines that can import the bundled part of the standard library.</summary>
internal static class IronEngine
{
    /// <summary>CPython's default. The thread that runs scripts needs a 16 MiB stack to reach it safely.</summary>
    private const int RecursionLimit = 1000;

    public static ScriptEngine Create(IEnumerable<string> searchPaths)
    {
        var engine = IronPython.Hosting.Python.CreateEngine(new Dictionary<string, object>
        {
            ["RecursionLimit"] = RecursionLimit,
        });
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        engine.Runtime.IO.SetOutput(Console.OpenStandardOutput(), utf8);
        engine.Runtime.IO.SetErrorOutput(Console.OpenStandardError(), utf8);
        engine.Runtime.LoadAssembly(typeof(IronEngine).Assembly);
        engine.SetSearchPaths([.. searchPaths, .. FullLibraryPaths(), Path.Combine(AppContext.BaseDirectory, "python", "ironlib")]);
        return engine;
    }

    private static string[] FullLibraryPaths() =>
        Environment.GetEnvironmentVariable("IRONPYTHONPATH")?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];
}
