using System.Numerics;
using System.Runtime.CompilerServices;
using IronPython.Runtime;
using IronPython.Runtime.Operations;
using IronPython.Runtime.Types;

namespace Clapper.Plugins.Python;

/// <summary>Converts between IronPython's values and <see cref="PlainValues"/>, by the hooks of clapper/_objects.py. Any thread may use it.</summary>
internal sealed class IronValues(CodeContext code, Func<string, object> hook) : IDisposable
{
    // So that scripts can compare items, and keep them in sets.
    private readonly ConditionalWeakTable<object, object> _wrappers = [];

    public object? ToScript(object? value) => value switch
    {
        null or bool or double or string => value,
        long whole => whole is >= int.MinValue and <= int.MaxValue ? (int)whole : (object)new BigInteger(whole),
        byte[] bytes => new Bytes(bytes),
        ScriptUri uri => Call("Uri", uri.Text),
        List<object?> list => ToList(list),
        Dictionary<string, object?> map => ToDictionary(map),
        _ => _wrappers.GetValue(value, _ => Call("wrap", ApiCatalog.Find(value.GetType())!.Name, value)!),
    };

    /// <summary>Makes a wrapper that a script constructed the one that stands for its object from now on.</summary>
    public void Remember(object target, object wrapper) => _wrappers.AddOrUpdate(target, wrapper);

    /// <exception cref="ApiException">The value has no plain form.</exception>
    public object? ToPlain(object? value, int depth = 0) => value switch
    {
        _ when depth > PlainValues.MaxDepth => throw PlainValues.TooDeep(),
        null or bool or double or string => value,
        int whole => (long)whole,
        BigInteger big => big >= long.MinValue && big <= long.MaxValue ? (long)big : (object)(double)big,
        Bytes or ByteArray => ((IEnumerable<byte>)value).ToArray(),
        PythonList or PythonTuple => ((IEnumerable<object?>)value).Select(element => ToPlain(element, depth + 1)).ToList(),
        PythonDictionary map => map.ToDictionary(
            pair => ToPlain(pair.Key, depth + 1) as string ?? throw new ApiException(ApiErrorKind.Type, "the keys of a dict must be text"), pair => ToPlain(pair.Value, depth + 1)),
        _ when ApiCatalog.Find(value.GetType()) is not null => value,
        long or uint or short or ushort or byte or float => PlainValues.From(value),
        Microsoft.Scripting.Runtime.Extensible<BigInteger> derived => ToPlain(derived.Value),
        Microsoft.Scripting.Runtime.Extensible<string> derived => derived.Value,
        _ => Call("simplify", value) switch
        {
            null => throw new ApiException(ApiErrorKind.Type, $"a value of type {PythonType.Get__name__(DynamicHelpers.GetPythonType(value))} cannot be passed to the host"),
            PythonFunction function => new Action(() => Outcome(PythonCalls.Call(code, function))),
            var simpler => ToPlain(simpler, depth + 1),
        },
    };

    /// <summary>The result of a function that is guarded as in clapper/_errors.py.</summary>
    /// <exception cref="ScriptException">It failed.</exception>
    public object? Outcome(object? pair) => ((PythonTuple)pair!).ToArray() switch
    {
        [null, var result] => result,
        var failed => throw ScriptException.FromPlain((Dictionary<string, object?>)ToPlain(failed[0])!),
    };

    // An entry lasts as long as its key, and would keep the whole engine for as long as the player lives.
    public void Dispose() => _wrappers.Clear();

    private object? Call(string name, params object?[] arguments) => PythonCalls.Call(code, hook(name), arguments);

    private PythonList ToList(List<object?> list)
    {
        PythonList converted = [];
        list.ForEach(element => converted.append(ToScript(element)));
        return converted;
    }

    private PythonDictionary ToDictionary(Dictionary<string, object?> map)
    {
        var converted = DictModule.Ordered([]);
        foreach (var (key, value) in map)
        {
            converted[key] = ToScript(value);
        }

        return converted;
    }
}
