using IronPython.Modules;
using IronPython.Runtime;

namespace Clapper.Plugins.Python;

/// <summary>The <c>_iron_open</c> module: the built-in <c>open</c>.</summary>
public static class OpenModule
{
    internal const string Name = "_iron_open";

    /// <summary>IronPython's own would put a byte order mark before every write, rather than once in the file.</summary>
    public static object open(
        CodeContext context, object? file, string mode = "r", int buffering = -1, string? encoding = null,
        string? errors = null, string? newline = null, bool closefd = true, object? opener = null)
    {
        var unmarked = mode.Contains('r') || mode.Contains('+') ? null : WithoutMark(encoding);
        var stream = PythonIOModule.open(context, file, mode, buffering, unmarked ?? encoding, errors, newline, closefd, opener);
        if (unmarked is not null && (!stream.seekable(context) || stream.tell(context).IsZero))
        {
            stream.write(context, "\uFEFF");
        }

        return stream;
    }

    private static string? WithoutMark(string? encoding) => encoding?.Replace("-", "").Replace("_", "").ToUpperInvariant() switch
    {
        "UTF8SIG" => "utf-8",
        "UTF16" => "utf-16-le",
        "UTF32" => "utf-32-le",
        _ => null,
    };
}
