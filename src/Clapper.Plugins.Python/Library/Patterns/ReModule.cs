using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using IronPython.Runtime;
using IronPython.Runtime.Operations;
using IronPython.Runtime.Types;

namespace Clapper.Plugins.Python;

/// <summary>The <c>re</c> module, over .NET's regular expressions.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "Scripts pass string= by keyword.")]
public static class ReModule
{
    public const int IGNORECASE = 2, LOCALE = 4, MULTILINE = 8, DOTALL = 16, UNICODE = 32, VERBOSE = 64, ASCII = 256;
    public const int I = IGNORECASE, L = LOCALE, M = MULTILINE, S = DOTALL, U = UNICODE, X = VERBOSE, A = ASCII, NOFLAG = 0;

    private const int CacheSize = 512;
    private static readonly object ErrorKey = new();
    private static readonly ConcurrentDictionary<(string Source, bool IsBytes, int Flags), RePattern> Cache = new();

    [SpecialName]
    public static void PerformModuleReload(PythonContext context, PythonDictionary dict)
    {
        context.EnsureModuleException(ErrorKey, dict, "error", "re");
        dict["Pattern"] = DynamicHelpers.GetPythonTypeFromType(typeof(RePattern));
        dict["Match"] = DynamicHelpers.GetPythonTypeFromType(typeof(ReMatch));
    }

    public static RePattern compile(CodeContext context, object? pattern, int flags = 0)
    {
        if (pattern is RePattern compiled)
        {
            return flags == 0 ? compiled : throw PythonOps.ValueError("cannot process flags argument with a compiled pattern");
        }

        var isBytes = pattern is Bytes;
        var source = ReText.Read(pattern, isBytes);
        if (Cache.TryGetValue((source, isBytes, flags), out var cached))
        {
            return cached;
        }

        if (Cache.Count >= CacheSize)
        {
            purge();
        }

        return Cache[(source, isBytes, flags)] = new RePattern(context, source, isBytes, flags);
    }

    public static ReMatch? search(CodeContext context, object? pattern, object? @string, int flags = 0) =>
        compile(context, pattern, flags).search(@string);

    public static ReMatch? match(CodeContext context, object? pattern, object? @string, int flags = 0) =>
        compile(context, pattern, flags).match(@string);

    public static ReMatch? fullmatch(CodeContext context, object? pattern, object? @string, int flags = 0) =>
        compile(context, pattern, flags).fullmatch(@string);

    public static PythonList findall(CodeContext context, object? pattern, object? @string, int flags = 0) =>
        compile(context, pattern, flags).findall(@string);

    public static object finditer(CodeContext context, object? pattern, object? @string, int flags = 0) =>
        compile(context, pattern, flags).finditer(@string);

    public static PythonList split(CodeContext context, object? pattern, object? @string, int maxsplit = 0, int flags = 0) =>
        compile(context, pattern, flags).split(@string, maxsplit);

    public static object sub(CodeContext context, object? pattern, object? repl, object? @string, int count = 0, int flags = 0) =>
        compile(context, pattern, flags).sub(context, repl, @string, count);

    public static PythonTuple subn(CodeContext context, object? pattern, object? repl, object? @string, int count = 0, int flags = 0) =>
        compile(context, pattern, flags).subn(context, repl, @string, count);

    public static object escape(object? pattern)
    {
        var isBytes = pattern is IBufferProtocol;
        var escaped = new StringBuilder();
        foreach (var character in ReText.Read(pattern, isBytes))
        {
            escaped.Append("\t\n\v\f\r #$&()*+-.?[\\]^{|}~".Contains(character) ? "\\" : "").Append(character);
        }

        return ReText.ToPython(escaped.ToString(), isBytes);
    }

    public static void purge() => Cache.Clear();

    internal static Exception Error(CodeContext context, string message) =>
        PythonOps.MakeException(context, PythonCalls.Call(context, context.LanguageContext.GetModuleState(ErrorKey), message)!);
}
