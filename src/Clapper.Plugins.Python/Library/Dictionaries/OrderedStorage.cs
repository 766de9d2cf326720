using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using IronPython.Runtime;

namespace Clapper.Plugins.Python;

/// <summary>Makes a real <c>dict</c> keep its keys in order, by giving it an <see cref="OrderedTable"/> as its storage.</summary>
/// <remarks>
/// A subclass of <c>dict</c> would not do: <c>type(x) is dict</c> would be false, and views, <c>repr</c> and
/// <c>copy</c> read the storage directly. The storage's base class is internal to IronPython, so the class that
/// forwards to the table is generated, in an assembly that the runtime exempts from access checks.
/// </remarks>
internal static class OrderedStorage
{
    private const MethodAttributes Override = MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig;

    private static readonly FieldInfo Storage = typeof(PythonDictionary).GetField("_storage", BindingFlags.Instance | BindingFlags.NonPublic)!;
    private static readonly Type Bridge = EmitBridge();
    private static readonly Action<PythonDictionary, OrderedTable> Install =
        Bridge.GetMethod(nameof(Install))!.CreateDelegate<Action<PythonDictionary, OrderedTable>>();

    /// <summary>Replaces what <paramref name="dict"/> holds with an empty table, which is returned.</summary>
    public static OrderedTable Attach(PythonDictionary dict)
    {
        var table = new OrderedTable();
        Install(dict, table);
        return table;
    }

    public static OrderedTable TableOf(PythonDictionary dict) => (OrderedTable)Bridge.GetField("Table")!.GetValue(Storage.GetValue(dict))!;

    private static Type EmitBridge()
    {
        var assembly = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName(nameof(OrderedStorage)), AssemblyBuilderAccess.Run);
        var exemption = typeof(IgnoresAccessChecksToAttribute).GetConstructors()[0];
        assembly.SetCustomAttribute(new CustomAttributeBuilder(exemption, [typeof(PythonDictionary).Assembly.GetName().Name]));
        assembly.SetCustomAttribute(new CustomAttributeBuilder(exemption, [typeof(OrderedTable).Assembly.GetName().Name]));

        var type = assembly.DefineDynamicModule(nameof(OrderedStorage)).DefineType(nameof(Bridge), TypeAttributes.Sealed, Storage.FieldType);
        var table = type.DefineField("Table", typeof(OrderedTable), FieldAttributes.Public);
        var constructor = EmitConstructor(type, table);
        foreach (var method in Storage.FieldType.GetMethods().Where(method => method.IsAbstract || method.Name == nameof(OrderedTable.Clone)))
        {
            EmitOverride(type, method, table, constructor);
        }

        var il = type.DefineMethod(nameof(Install), MethodAttributes.Public | MethodAttributes.Static, null, [typeof(PythonDictionary), typeof(OrderedTable)])
            .GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Newobj, constructor);
        il.Emit(OpCodes.Stfld, Storage);
        il.Emit(OpCodes.Ret);
        return type.CreateType();
    }

    private static ConstructorBuilder EmitConstructor(TypeBuilder type, FieldInfo table)
    {
        var constructor = type.DefineConstructor(MethodAttributes.Public, CallingConventions.Standard, [typeof(OrderedTable)]);
        var il = constructor.GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Call, Storage.FieldType.GetConstructors(BindingFlags.Instance | BindingFlags.NonPublic)[0]);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Stfld, table);
        il.Emit(OpCodes.Ret);
        return constructor;
    }

    private static void EmitOverride(TypeBuilder type, MethodInfo method, FieldInfo table, ConstructorInfo constructor)
    {
        var parameters = Array.ConvertAll(method.GetParameters(), parameter => parameter.ParameterType);
        var il = type.DefineMethod(method.Name, Override, method.ReturnType, parameters).GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        if (method.Name != "AsMutable")
        {
            il.Emit(OpCodes.Ldfld, table);
            for (short i = 0; i < parameters.Length; i++)
            {
                // A storage is handed the field that holds it, so that it can swap itself out. This one never does.
                if (parameters[i].GetElementType() != Storage.FieldType)
                {
                    il.Emit(OpCodes.Ldarg, (short)(i + 1));
                }
            }

            il.Emit(OpCodes.Call, typeof(OrderedTable).GetMethod(method.Name)!);
        }

        if (method.Name == nameof(OrderedTable.Clone))
        {
            il.Emit(OpCodes.Newobj, constructor);
        }

        il.Emit(OpCodes.Ret);
    }
}
