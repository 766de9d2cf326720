using System.Collections.Concurrent;

namespace Clapper.Plugins.Python;

/// <summary>Knows which modules, and which of their names, work on IronPython as they do on CPython.</summary>
internal static class IronModules
{
    // Built in and faithful, with what later Pythons have added. The other built-in modules are not to be relied on.
    private static readonly Dictionary<string, string[]> s_builtIn = new()
    {
        ["array"] = [],
        ["atexit"] = [],
        ["binascii"] = [],
        ["builtins"] = [],
        ["errno"] = [],
        ["itertools"] = ["pairwise", "batched"],
        ["math"] = ["cbrt", "comb", "dist", "exp2", "fma", "isqrt", "lcm", "nextafter", "perm", "prod", "remainder", "sumprod", "ulp"],
        ["re"] = ["Scanner", "RegexFlag", "DEBUG", "PatternError"],
        ["sys"] = ["exception", "stdlib_module_names", "addaudithook"],
        ["time"] = ["perf_counter_ns", "process_time_ns", "thread_time", "clock_gettime", "tzset"],
        ["unicodedata"] = [],
        ["zlib"] = [],
    };

    private static readonly ConcurrentDictionary<string, HashSet<string>?> s_library = [];

    public static bool IsClr(string module) => module.Split('.')[0] is "clr" or "System";

    public static bool Has(string module) => IsWhole(module) || s_builtIn.ContainsKey(module) || NamesOf(module) is not null;

    /// <summary>For a module that it <see cref="Has"/>.</summary>
    public static bool Lacks(string module, string name) => !IsWhole(module) && !name.StartsWith("__", StringComparison.Ordinal) && name != "*"
        && (s_builtIn.TryGetValue(module, out var missing) ? missing.Contains(name) : !NamesOf(module)!.Contains(name) && !Has($"{module}.{name}"));

    private static bool IsWhole(string module) => module.Split('.')[0] is var top
        && (top is "clapper" or "gi" || IsClr(top) || PythonFolders.FullLibrary.SelectMany(folder => PythonFolders.FilesOf(folder, top)).Any(File.Exists));

    /// <summary>The <c>__all__</c> of a module of our library.</summary>
    private static HashSet<string>? NamesOf(string module) => s_library.GetOrAdd(module, _ =>
        PythonFolders.FilesOf(PythonFolders.IronLibrary, module).FirstOrDefault(File.Exists) is { } file
        && Tokenizer.Lines(File.ReadAllText(file)).FirstOrDefault(line => line[0].Text == "__all__") is { } list
            ? [.. list.Where(token => token.Kind == TokenKind.String).Select(token => token.Text[1..^1])]
            : null);
}
