using System.Text;
using IronPython.Runtime;
using IronPython.Runtime.Operations;
using Microsoft.Scripting.Runtime;

namespace Clapper.Plugins.Python;

/// <summary>.NET matches only strings, so bytes go in and come out as Latin-1.</summary>
internal static class ReText
{
    public static string Read(object? value, bool isBytes)
    {
        if (isBytes && value is IBufferProtocol bytes)
        {
            using var buffer = bytes.GetBuffer();
            return Encoding.Latin1.GetString(buffer.AsReadOnlySpan());
        }

        return (isBytes ? null : value as string ?? (value as Extensible<string>)?.Value)
            ?? throw PythonOps.TypeError(isBytes ? "expected a bytes-like object" : "expected a string");
    }

    public static object ToPython(string text, bool isBytes) => isBytes ? new Bytes(Encoding.Latin1.GetBytes(text)) : text;
}
