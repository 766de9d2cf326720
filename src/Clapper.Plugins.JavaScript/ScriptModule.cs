using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;

namespace Clapper.Plugins.JavaScript;

/// <summary>One version of a JavaScript enhancer, with the engine that it has to itself.</summary>
internal sealed class ScriptModule : IEnhancerModule
{
    private readonly ModuleSource _source;
    private readonly IModuleHost _host;
    private readonly Interpreter _interpreter;
    private readonly HostObjects _objects;
    private readonly Builtins _builtins;
    private ScriptClass? _class;

    /// <exception cref="ScriptException">The main file does not compile.</exception>
    public ScriptModule(ModuleSource source, IModuleHost host)
    {
        _source = source;
        _host = host;
        var files = new ModuleFiles(source, host);
        _interpreter = new(source, host, files);
        _objects = new(_interpreter, uri => _builtins!.Require("url").Get("fromHost").Call(uri));
        files.Builtins = _builtins = new(_interpreter, _objects, () => HostFunctions.Make(_interpreter, _objects.Values, files, host));
        files.Check(_interpreter.Engine);
    }

    public bool SingleThreaded => true;

    public Task<Dictionary<string, object?>> LoadAsync() => _interpreter.RunAsync(
        new(IEnhancerSession.ModuleInstance, _host.Context), () => _interpreter.Engine.Modules.StartImport(_source.CodeFile).Promise, Describe);

    public IEnhancerInstance Create(int id, IEnhancerContext context)
    {
        var scope = new Scope(id, context);
        return new ScriptInstance(_interpreter, _objects.Values, _builtins, _class!, _interpreter.Turn(scope, () => _class!.Construct(context)), scope, _host.Context);
    }

    public ScriptException Explain(Exception error) => new(error.Message);

    public void Abort() => _interpreter.Abort();

    public void Dispose()
    {
        _objects.Dispose();
        _interpreter.Dispose();
    }

    private Dictionary<string, object?> Describe(JsValue exports)
    {
        var candidates = exports.AsObject().GetOwnPropertyKeys(Types.String).OrderBy(name => name != "default").Select(name => exports.Get(name)).OfType<ObjectInstance>()
            .Where(export => export.IsConstructor() || ReferenceEquals(export, exports.Get("default")))
            .Select(export => export.Get("$gtype").IsUndefined() ? export : _builtins.Require("gi/adapter").Get("adapt").Call(export).AsObject())
            .Select(export => new ScriptClass(_interpreter, _objects, export)).ToList();
        _class = candidates.Find(candidate => candidate.Methods.Count > 0)
            ?? (exports.Get("default").IsConstructor() && candidates[0].FindMethodsInFields(_host.Context) ? candidates[0] : null);
        return _class?.Describe() ?? new()
        {
            ["hint"] = candidates.Count == 0
                ? $"{_source.CodeFile} exports no class; write `export default class`"
                : $"the class of {_source.CodeFile} has no extract, parse or callback such as playedItemChanged",
        };
    }
}
