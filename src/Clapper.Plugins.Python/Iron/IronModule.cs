using IronPython.Runtime;
using IronPython.Runtime.Operations;
using Microsoft.Scripting.Hosting;
using Microsoft.Scripting.Hosting.Providers;

namespace Clapper.Plugins.Python;

/// <summary>
/// One version of a Python enhancer, in an IronPython engine of its own. Loading and calling are done by the package
/// <c>clapper</c>, as on CPython; this class is what that package knows as <c>_clapper_host</c>.
/// </summary>
internal sealed class IronModule : IEnhancerModule
{
    private readonly LineStream _output;
    private readonly ScriptEngine _engine;
    private readonly CodeContext _code;
    private readonly IronValues _values;
    private readonly PythonDictionary _entries;

    // Null until it is prepared, which a spare worker's is not.
    private IModuleHost? _host;

    public IronModule()
    {
        _output = new(line => _host?.Print(line));
        _engine = IronEngine.Create([PythonFolders.Host], _output);
        var python = (PythonContext)HostingHelpers.GetLanguageContext(_engine);
        _code = new ModuleContext(new PythonDictionary(), python).GlobalContext;
        _values = new(_code, name => ModuleOf("clapper._objects")[name]!);
        var bridge = new PythonModule();
        bridge.Get__dict__()["ask"] = (Func<object, object>)Ask;
        python.PublishModule("_clapper_host", bridge);
        NativeModules.Import(python, "clapper._loading");
        _entries = ModuleOf("clapper._loading");

        PythonDictionary ModuleOf(string name) => ((PythonModule)((PythonDictionary)python.SystemState.Get__dict__()["modules"]!)[name]!).Get__dict__();
    }

    public bool SingleThreaded => false;

    /// <exception cref="ScriptException">The main file does not compile.</exception>
    public IronModule Prepare(ModuleSource source, IModuleHost host)
    {
        _host = host;
        Enter("prepare", _values.ToScript(source.ToPlain()), _values.ToScript(host.Context));
        return this;
    }

    public Task<Dictionary<string, object?>> LoadAsync() => Task.FromResult((Dictionary<string, object?>)_values.ToPlain(Enter("load"))!);

    public IEnhancerInstance Create(int id, IEnhancerContext context) => new Instance(this, Enter("create", _values.ToScript(context))!);

    // The package catches what scripts raise, so this is for what went wrong around them.
    public ScriptException Explain(Exception error) => new(error.Message);

    // .NET cannot stop a thread. In a worker the whole process goes instead.
    public void Abort()
    {
    }

    public void Dispose()
    {
        _engine.Runtime.Shutdown();
        _values.Dispose();
        _output.Dispose();
    }

    private object? Enter(string entry, params object?[] arguments) => _values.Outcome(PythonCalls.Call(_code, _entries["guarded"], [_entries[entry], .. arguments]));

    /// <summary>Serves a request of the worker protocol here, where the objects or their proxies are.</summary>
    /// <returns>An error's kind and its message, or None and the result.</returns>
    private PythonTuple Ask(object request)
    {
        try
        {
            return PythonOps.MakeTuple(null!, ((PythonTuple)request).ToArray() switch
            {
                ["new", string type, var positional, var named, { } wrapper] => Construct(ApiCatalog.Get(type), Arguments(positional, named), wrapper),
                ["cancelled", CancellationToken token, var seconds] => token.WaitHandle.WaitOne(TimeSpan.FromSeconds(Convert.ToDouble(seconds, null))),
                ["cancelled", CancellationToken token] => token.IsCancellationRequested,
                ["on_cancel", CancellationToken token, var function] => token.Register(() => PythonCalls.Call(_code, function)),
                var other => _values.ToScript(Serve(other))!,
            });
        }
        catch (ApiException error)
        {
            return PythonOps.MakeTuple(Names.Snake($"{error.Kind}"), error.Message);
        }
    }

    private object? Serve(object?[] request)
    {
        switch (request)
        {
            case ["get", { } target, string member]:
                return MemberOf(target, member).Get(target);
            case ["set", { } target, string member, var value]:
                MemberOf(target, member).Set(target, _values.ToPlain(value));
                return null;
            case ["invoke", { } target, string member, var positional, var named]:
                // Python's calls block, and this thread is the instance's own.
                return MemberOf(target, member).InvokeAsync(target, Arguments(positional, named)).GetAwaiter().GetResult();
            case ["track", string path]:
                _host!.Track(path);
                return null;
            case ["api"]:
                return ApiCatalog.Describe();
            default:
                throw new ApiException(ApiErrorKind.Type, $"the host knows no request '{request[0]}' with these arguments");
        }

        static ApiMember MemberOf(object target, string name) => ApiCatalog.Find(target.GetType())!.Member(name);
    }

    private object Construct(ApiType type, ApiArguments arguments, object wrapper)
    {
        var made = type.Construct(arguments);
        _values.Remember(made, wrapper);
        return made;
    }

    private ApiArguments Arguments(object? positional, object? named) =>
        new((List<object?>)_values.ToPlain(positional, depth: -1)!, (Dictionary<string, object?>)_values.ToPlain(named, depth: -1)!);

    private sealed class Instance(IronModule module, object handle) : IEnhancerInstance
    {
        public void SetProperty(string name, object? value) => module.Enter("configure", handle, name, module._values.ToScript(value));

        public Task<object?> CallAsync(string method, List<object?> arguments, CancellationToken cancellation) => Task.FromResult(
            module.Enter("call", handle, method, module._values.ToScript(arguments), cancellation) is var result && method == EnhancerDescription.SaveState
                ? module._values.ToPlain(result)
                : null);

        public ValueTask DisposeAsync()
        {
            module.Enter("release", handle);
            return default;
        }
    }
}
