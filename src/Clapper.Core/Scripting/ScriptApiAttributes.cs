namespace Clapper;

/// <summary>
/// Shows a type's public members to scripts, which hold it by reference. The JavaScript and Python bindings
/// and the worker protocol are derived from these marks, so a new member is written only where it is declared.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Interface, Inherited = false)]
internal sealed class ScriptObjectAttribute : Attribute;

/// <summary>Shows an immutable type to scripts as a copy, whose fields are its constructor's parameters.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class ScriptRecordAttribute : Attribute;

/// <summary>Keeps a C# convenience, such as an overload, out of the script API.</summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property | AttributeTargets.Constructor)]
internal sealed class ScriptHiddenAttribute : Attribute;
