using System.Text;
using IronPython.Runtime;
using Microsoft.Scripting.Hosting;
using Microsoft.Scripting.Hosting.Providers;

namespace Clapper.Plugins.Python;

/// <summary>Makes IronPython engines that can import the bundled part of the standard library.</summary>
internal static class IronEngine
{
    /// <summary>
    /// What a 16 MiB stack holds safely. The calls themselves are small, but the error that ends them takes up to
    /// 32 KiB for each, because interpreted frames catch and rethrow it before any stack is released.
    /// </summary>
    private const int RecursionLimit = 400;

    /// <param name="output">Takes what scripts print, in place of the console.</param>
    public static ScriptEngine Create(IEnumerable<string> searchPaths, Stream? output = null)
    {
        RecursionGuard.Install();
        var fullLibrary = PythonFolders.FullLibrary;
        var engine = IronPython.Hosting.Python.CreateEngine(new Dictionary<string, object>
        {
            ["RecursionLimit"] = RecursionLimit,
            ["Utf8Mode"] = true,

            // Code that runs once is interpreted, and the rest is compiled at once. With a higher threshold it would
            // be compiled in the background, and runaway recursion would pile up interpreted frames meanwhile.
            ["CompilationThreshold"] = 1,

            // Starting importlib, which is Python code, takes twice as long as all the rest. IronPython's native
            // importer serves scripts and ironlib; only the full library needs importlib's hooks.
            ["NoImportLib"] = fullLibrary.Length == 0,
        });
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        engine.Runtime.IO.SetOutput(output ?? Console.OpenStandardOutput(), utf8);
        engine.Runtime.IO.SetErrorOutput(output ?? Console.OpenStandardError(), utf8);
        engine.Runtime.LoadAssembly(typeof(IronEngine).Assembly);
        engine.SetSearchPaths([.. searchPaths, .. fullLibrary, PythonFolders.IronLibrary]);
        ReplaceOpen((PythonContext)HostingHelpers.GetLanguageContext(engine));
        return engine;
    }

    private static void ReplaceOpen(PythonContext context) =>
        context.BuiltinModuleDict[nameof(OpenModule.open)] = NativeModules.Import(context, OpenModule.Name)[nameof(OpenModule.open)];
}
