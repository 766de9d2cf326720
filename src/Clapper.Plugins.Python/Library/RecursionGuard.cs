using System.Reflection;
using System.Runtime.CompilerServices;
using IronPython.Runtime;
using IronPython.Runtime.Operations;

namespace Clapper.Plugins.Python;

/// <summary>Closes two holes in IronPython's recursion limit, through which a script could overflow the stack.</summary>
/// <remarks>
/// IronPython does not count generators, and it recompiles a function without the check once twenty exceptions
/// have left it. Its compiler finds the helpers that functions and generators call first in static fields,
/// so those fields are pointed at versions that also check the depth.
/// </remarks>
internal static class RecursionGuard
{
    private const string Helpers = "IronPython.Compiler.Ast.AstMethods, IronPython";

    /// <summary>Affects only code that is compiled afterwards.</summary>
    public static void Install()
    {
        FunctionHelper(null) = typeof(RecursionGuard).GetMethod(nameof(EnterFunction))!;
        GeneratorHelper(null) = typeof(RecursionGuard).GetMethod(nameof(EnterGenerator))!;
    }

    public static CodeContext EnterFunction(CodeContext context)
    {
        CheckDepth(context);
        return PythonOps.GetGlobalContext(context);
    }

    public static object? EnterGenerator(object generator)
    {
        CheckDepth(PythonOps.GetParentContextFromGenerator((PythonGenerator)generator));
        return PythonOps.GeneratorCheckThrowableAndReturnSendValue(generator);
    }

    private static void CheckDepth(CodeContext context)
    {
        if (PythonOps.GetFunctionStack().Count > context.LanguageContext.RecursionLimit)
        {
            throw PythonOps.RecursionError("maximum recursion depth exceeded");
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.StaticField, Name = nameof(PythonOps.GetGlobalContext))]
    private static extern ref MethodInfo FunctionHelper([UnsafeAccessorType(Helpers)] object? owner);

    [UnsafeAccessor(UnsafeAccessorKind.StaticField, Name = nameof(PythonOps.GeneratorCheckThrowableAndReturnSendValue))]
    private static extern ref MethodInfo GeneratorHelper([UnsafeAccessorType(Helpers)] object? owner);
}
