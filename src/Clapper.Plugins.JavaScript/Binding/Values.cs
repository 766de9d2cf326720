using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Clapper.Plugins.JavaScript;

/// <summary>Converts between JavaScript's values and <see cref="PlainValues"/>. It is used within a turn.</summary>
internal sealed class Values(Interpreter interpreter, HostObjects objects, Func<string, JsValue> makeUrl)
{
    private const double MaxSafeInteger = (1L << 53) - 1;

    private Engine Engine => interpreter.Engine;

    public JsValue ToScript(object? value) => value switch
    {
        null => JsValue.Null,
        bool flag => flag,
        long whole => (double)whole,
        double real => real,
        string text => text,
        byte[] bytes => Engine.Intrinsics.Uint8Array.Construct(bytes),
        ScriptUri uri => makeUrl(uri.Text),
        List<object?> list => new JsArray(Engine, [.. list.Select(ToScript)]),
        Dictionary<string, object?> map => JsObject.CreateFromEntries(Engine, map.Select(pair => KeyValuePair.Create(pair.Key, ToScript(pair.Value)))),
        _ => objects.Wrap(value),
    };

    /// <exception cref="ApiException">The value has no plain form.</exception>
    public object? ToPlain(JsValue value, int depth = 0)
    {
        // A small value can stand for a vast one, by its length or by sharing its parts.
        interpreter.Fence.Check();
        return value switch
        {
            _ when depth > PlainValues.MaxDepth => throw PlainValues.TooDeep(),
            JsNull or JsUndefined => null,
            JsBoolean => value.AsBoolean(),
            JsNumber => value.AsNumber() is var number && double.IsInteger(number) && Math.Abs(number) <= MaxSafeInteger ? (long)number : (object)number,
            JsBigInt => (double)(System.Numerics.BigInteger)value.ToObject()!,
            JsString => value.ToString(),
            HostObject wrapper => wrapper.Target,
            ObjectInstance when value.IsCallable() => ToAction(value),
            ObjectInstance when !value.IsPromise() => ToBytes(value) ?? FromObject(value.AsObject(), depth + 1),
            _ => throw new ApiException(ApiErrorKind.Type, value.IsPromise() ? "a promise cannot be passed to the host; await it first" : "a symbol cannot be passed to the host"),
        };
    }

    public ApiArguments ToArguments(JsValue[] arguments) =>
        new([.. arguments.Select(argument => ToPlain(argument))]) { CamelCase = true, Cancellation = interpreter.Scope.Cancellation };

    /// <returns>A copy of a buffer or of a view's part of one; null for any other value.</returns>
    private static byte[]? ToBytes(JsValue value) =>
        value.IsArrayBuffer() ? [.. value.AsArrayBuffer() ?? []]
        : value is JsTypedArray || value.IsDataView()
            ? (value.Get("buffer").AsArrayBuffer() ?? []).AsSpan((int)value.Get("byteOffset").AsNumber(), (int)value.Get("byteLength").AsNumber()).ToArray()
        : null;

    private Action ToAction(JsValue function)
    {
        var scope = interpreter.Scope;
        return () => interpreter.Turn(scope, () => Engine.Call(function));
    }

    private object? FromObject(ObjectInstance value, int depth)
    {
        if (value is JsArray array)
        {
            return array.Select(element => ToPlain(element, depth)).ToList();
        }

        // Dates and URLs become text.
        if (value.Get("toJSON") is var toJson && toJson.IsCallable())
        {
            return ToPlain(Engine.Call(toJson, value, []), depth);
        }

        // Of the other collections, those that have keys become maps: Map, Headers and URLSearchParams.
        if (value.Get("entries").IsCallable())
        {
            return value.Get("get").IsCallable()
                ? FromObject(Engine.Call(Engine.Intrinsics.Object.Get("fromEntries"), value).AsObject(), depth)
                : FromObject(Engine.Call(Engine.Intrinsics.Array.Get("from"), value).AsObject(), depth);
        }

        return value.GetOwnPropertyKeys(Types.String).Where(key => value.GetOwnProperty(key).Enumerable).Select(key => (Key: key.ToString(), Value: value.Get(key)))
            .Where(pair => !pair.Value.IsUndefined()).ToDictionary(pair => pair.Key, pair => ToPlain(pair.Value, depth));
    }
}
