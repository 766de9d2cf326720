using System.Runtime.CompilerServices;
using IronPython.Runtime;
using IronPython.Runtime.Operations;

namespace Clapper.Plugins.Python;

/// <summary>The <c>_iron_json</c> module: the loops behind <c>json</c>.</summary>
public static class JsonModule
{
    private const int DeepestNesting = 1000;

    /// <summary>Reads one value with the settings of a <c>JSONDecoder</c>, and gives it with the index after it.</summary>
    public static PythonTuple Decode(CodeContext context, object decoder, string text, int index, object errorType) =>
        new JsonReader(context, decoder, text, errorType).Read(index);

    /// <summary>Writes a value with the settings of a <c>JSONEncoder</c>.</summary>
    public static string Encode(CodeContext context, object encoder, object? value, string? indent) =>
        new JsonWriter(context, encoder, indent).Write(value);

    internal static void CheckDepth(int depth)
    {
        if (depth > DeepestNesting || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw PythonOps.RecursionError("maximum recursion depth exceeded: the JSON is nested too deeply");
        }
    }
}
