using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;

namespace Clapper.Plugins.JavaScript;

/// <summary>
/// The globals and modules that we give scripts. They are written in JavaScript, in the js folder, and each file is
/// compiled when something in it is first used. The files are CommonJS, since importing an ES module in the middle
/// of a statement would run the script's promise jobs early.
/// </summary>
internal sealed class Builtins
{
    private static readonly (string File, string[] Names)[] s_globals =
    [
        ("url", ["URL"]),
        ("url-params", ["URLSearchParams"]),
        ("abort", ["AbortController", "AbortSignal", "DOMException"]),
        ("fetch", ["fetch", "Headers", "Request", "Response"]),
        ("text", ["TextDecoder", "TextEncoder", "atob", "btoa"]),
        ("crypto", ["crypto"]),
        ("timers", ["setTimeout", "setInterval", "clearTimeout", "clearInterval", "queueMicrotask", "performance"]),
        ("console", ["console", "print", "printerr", "log", "logError"]),
        ("gi/repository", ["imports"]),
    ];

    private readonly Interpreter _interpreter;
    private readonly HostObjects _objects;
    private readonly Func<JsValue> _makeHost;
    private readonly Dictionary<string, JsValue> _loaded = [];

    /// <param name="makeHost">Makes what the files know as <c>require("./host")</c>.</param>
    public Builtins(Interpreter interpreter, HostObjects objects, Func<JsValue> makeHost)
    {
        _interpreter = interpreter;
        _objects = objects;
        _makeHost = makeHost;
        foreach (var (file, names) in s_globals)
        {
            Array.ForEach(names, name => interpreter.Engine.Advanced.AddLazyGlobal(name, _ => Require(file).Get(name), PropertyFlag.NonEnumerable));
        }
    }

    /// <summary>What the module <c>clapper</c> exports.</summary>
    public ObjectInstance Api => field ??= MakeApi();

    /// <param name="file">Its path in the js folder, with no extension.</param>
    public JsValue Require(string file) => _loaded.TryGetValue(file, out var exports) ? exports : _loaded[file] = file switch
    {
        "host" => _makeHost(),
        "api" => Api,
        _ => Load(file),
    };

    private JsValue Load(string file)
    {
        using var reader = new StreamReader(typeof(Builtins).Assembly.GetManifestResourceStream(file)!);
        var body = _interpreter.Engine.Intrinsics.Function.Construct(["require", "module", reader.ReadToEnd()], JsValue.Undefined);
        var module = _interpreter.NewObject();
        var require = _interpreter.Function("require", given => Require(Path.GetFullPath(given[0].ToString(), Path.GetDirectoryName("/" + file)!)[1..]));
        _interpreter.Engine.Call(body, require, module);
        return module.Get("exports");
    }

    private ObjectInstance MakeApi()
    {
        var api = _interpreter.NewObject();
        foreach (var type in ApiCatalog.Types)
        {
            api.Set(type.Name, _objects.ClassOf(type));
        }

        foreach (var type in ApiCatalog.Enums)
        {
            api.Set(type.Name, _objects.Values.ToScript(ApiCatalog.MembersOf(type)
                .ToDictionary(member => member.Key.ToUpperInvariant(), member => ApiCatalog.IsFlags(type) ? member.Value : (object?)member.Key)));
        }

        foreach (var name in new[] { "hash", "hmac" })
        {
            api.Set(name, _interpreter.Function(name, given => _interpreter.Engine.Call(Require("crypto").Get(name), given)));
        }

        // Deriving from it does nothing but tell an editor what `this` has.
        api.Set("Enhancer", _interpreter.Engine.Intrinsics.Function.Construct(["return class Enhancer {}"], JsValue.Undefined).Call());
        return api;
    }
}
