using System.Text;
using IronPython.Runtime;
using Microsoft.Scripting.Hosting;
using Microsoft.Scripting.Hosting.Providers;

namespace Clapper.Plugins.Python;

/// <summary>Makes IronPython engines that can import the bundled part of the standard library.</summary>
internal static class IronEngine
{
    /// <summary>CPython's default. The thread that runs scripts needs a 16 MiB stack to reach it safely.</summary>
    private const int RecursionLimit = 1000;

    public static ScriptEngine Create(IEnumerable<string> searchPaths)
    {
        RecursionGuard.Install();
        var fullLibrary = FullLibraryPaths();
        var engine = IronPython.Hosting.Python.CreateEngine(new Dictionary<string, object>
        {
            ["RecursionLimit"] = RecursionLimit,
            ["Utf8Mode"] = true,

            // Starting importlib, which is Python code, takes twice as long as all the rest. IronPython's native
            // importer serves scripts and ironlib; only the full library needs importlib's hooks.
            ["NoImportLib"] = fullLibrary.Length == 0,
        });
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        engine.Runtime.IO.SetOutput(Console.OpenStandardOutput(), utf8);
        engine.Runtime.IO.SetErrorOutput(Console.OpenStandardError(), utf8);
        engine.Runtime.LoadAssembly(typeof(IronEngine).Assembly);
        engine.SetSearchPaths([.. searchPaths, .. fullLibrary, Path.Combine(AppContext.BaseDirectory, "python", "ironlib")]);
        ReplaceOpen((PythonContext)HostingHelpers.GetLanguageContext(engine));
        return engine;
    }

    private static void ReplaceOpen(PythonContext context) =>
        context.BuiltinModuleDict[nameof(OpenModule.open)] = NativeModules.Import(context, OpenModule.Name)[nameof(OpenModule.open)];

    private static string[] FullLibraryPaths() =>
        Environment.GetEnvironmentVariable("IRONPYTHONPATH")?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];
}
