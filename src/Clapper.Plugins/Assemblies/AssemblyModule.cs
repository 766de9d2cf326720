using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;

namespace Clapper.Plugins;

/// <summary>A C# enhancer's assembly, whether it came compiled or was compiled from a script.</summary>
/// <param name="runTopLevel">Runs a script's statements outside any class.</param>
internal sealed class AssemblyModule(EnhancerLoadContext loader, Assembly assembly, ModuleSource source, Func<Task>? runTopLevel = null) : IEnhancerModule
{
    private static readonly Type[] s_interfaces = [typeof(IExtractable), typeof(IPlaylistable), typeof(IReactable)];

    private Type? _type;
    private Dictionary<string, PropertyInfo> _properties = [];

    public bool SingleThreaded => false;

    public async Task<Dictionary<string, object?>> LoadAsync()
    {
        await (runTopLevel?.Invoke() ?? Task.CompletedTask).ConfigureAwait(true);
        var classes = assembly.GetTypes().Where(type => type is { IsClass: true, IsAbstract: false, ContainsGenericParameters: false })
            .OrderBy(type => !Names.Match(type.Name, source.Module)).ThenBy(type => !type.IsVisible).ToList();
        _type = s_interfaces.Select(kind => classes.Find(kind.IsAssignableFrom)).FirstOrDefault(type => type is not null);
        if (_type is null)
        {
            return new() { ["hint"] = $"{source.CodeFile} has no class that implements IExtractable, IPlaylistable or IReactable" };
        }

        _properties = _type.GetProperties().Where(property => Attribute.IsDefined(property, typeof(EnhancerPropertyAttribute)))
            .ToDictionary(property => Names.Dashed(property.Name));

        // A default is whatever the initialiser gives, which only an instance can tell.
        await using var sample = _properties.Count == 0 ? null : Construct(loader.Host.Context);
        return new()
        {
            ["reactable"] = _type.IsAssignableTo(typeof(IReactable)),
            ["methods"] = ApiCatalog.Callbacks.Values.Where(Implements).Select(object? (callback) => callback.WireName).ToList(),
            ["properties"] = _properties.Select(object? (property) => Declare(property.Key, property.Value, sample!.Target)).ToList(),
        };
    }

    public IEnhancerInstance Create(int id, IEnhancerContext context) => Construct(context);

    public ScriptException Explain(Exception error)
    {
        while (error is TargetInvocationException or TypeInitializationException or AggregateException && error.InnerException is { } inner)
        {
            error = inner;
        }

        var stack = new StackTrace(error, fNeedFileInfo: true).GetFrames();
        var frames = stack.Where(IsOwn).Select(frame => new ScriptFrame(frame.GetFileName() ?? source.CodeFile, frame.GetFileLineNumber(), NameOf(frame.GetMethod()!)));
        return new(
            error switch
            {
                OutOfMemoryException => source.Limits.MemoryExceeded,
                ReflectionTypeLoadException { LoaderExceptions: [{ } first, ..] } => $"{source.CodeFile} cannot be loaded: {first.Message}",
                _ => $"{error.GetType().Name}: {CallOf(stack.TakeWhile(frame => !IsOwn(frame)).LastOrDefault()?.GetMethod())}{error.Message}",
            },
            frames);

        bool IsOwn(StackFrame frame) => frame.GetMethod()?.Module.Assembly is { } owner && AssemblyLoadContext.GetLoadContext(owner) == AssemblyLoadContext.GetLoadContext(assembly);
    }

    // .NET cannot stop a thread. In a worker the whole process goes instead.
    public void Abort()
    {
    }

    public void Dispose() => loader.Unload();

    /// <summary>Names a member of the script API that refused a call, as the other languages do. A worker's proxies name themselves.</summary>
    private static string CallOf(MethodBase? method) => method?.DeclaringType is { Assembly.IsDynamic: false } type && ApiCatalog.Find(type) is { } api
        ? $"{api.Name}{(method.IsConstructor ? "" : "." + method.Name.Split('_')[^1])}: "
        : "";

    /// <summary>The name that the author gave, from within the one that the compiler gives a lambda or a state machine.</summary>
    private static string? NameOf(MethodBase method) => (method.Name == "MoveNext" ? method.DeclaringType!.Name : method.Name).TrimStart('<').Split('>')[0] switch
    {
        ".ctor" or ".cctor" => method.DeclaringType!.Name,
        "Initialize" when method.DeclaringType!.Name.StartsWith("<<", StringComparison.Ordinal) => null,
        var name => name,
    };

    private static Dictionary<string, object?> Declare(string name, PropertyInfo property, object sample)
    {
        var mark = (EnhancerPropertyAttribute)Attribute.GetCustomAttribute(property, typeof(EnhancerPropertyAttribute))!;
        var type = property.PropertyType;
        var typeName = type.IsEnum ? "enum" : Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => "bool",
            TypeCode.Int32 => "int",
            TypeCode.UInt32 => "uint",
            TypeCode.Double => "double",
            TypeCode.String => "string",
            _ => null,
        };
        var value = typeName is null ? null
            : property is { CanRead: true, CanWrite: true } ? property.GetValue(sample)
            : throw new ScriptException($"the property {property.Name} needs a getter and a setter");
        return new()
        {
            ["name"] = name,
            ["type"] = typeName ?? type.Name,
            ["default"] = value is Enum ? Names.Dashed(value.ToString()!) : PlainValues.From(value),
            ["values"] = type.IsEnum ? Enum.GetNames(type).Select(Names.Dashed).ToList<object?>() : null,
            ["flags"] = (long)mark.Flags,
            ["minimum"] = mark.Minimum,
            ["maximum"] = mark.Maximum,
            ["nick"] = mark.Nick,
            ["blurb"] = mark.Blurb,
        };
    }

    private bool Implements(ApiMember callback) =>
        callback.Info.DeclaringType is { } kind && _type!.IsAssignableTo(kind) && _type.GetInterfaceMap(kind) is var map
        && map.TargetMethods[Array.IndexOf(map.InterfaceMethods, callback.Info)].DeclaringType != kind;

    private Instance Construct(IEnhancerContext services)
    {
        var constructor = _type!.GetConstructor(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic, [])
            ?? throw new ScriptException($"the class {_type.Name} needs a constructor that takes no arguments");
        return new(EnhancerExtensions.Construct(services, () => (IEnhancer)constructor.Invoke(null)), _properties);
    }

    private sealed class Instance(IEnhancer target, Dictionary<string, PropertyInfo> properties) : IEnhancerInstance
    {
        public object Target => target;

        public void SetProperty(string name, object? value)
        {
            var property = properties[name];
            var type = property.PropertyType;
            property.SetValue(target, type.IsEnum
                ? Enum.Parse(type, Enum.GetNames(type).First(member => Names.Dashed(member) == (string?)value))
                : TypedValues.Trusted(value, type));
        }

        public async Task<object?> CallAsync(string method, List<object?> arguments, CancellationToken cancellation)
        {
            var callback = ApiCatalog.Callbacks[method];
            var bound = callback.Bind(new(arguments) { Cancellation = cancellation });
            var result = ((MethodInfo)callback.Info).Invoke(target, BindingFlags.DoNotWrapExceptions, null, bound, null);
            await (result as Task ?? Task.CompletedTask).ConfigureAwait(true);
            return result is Task ? null : PlainValues.From(result);
        }

        public ValueTask DisposeAsync()
        {
            if (target is IAsyncDisposable disposable)
            {
                return disposable.DisposeAsync();
            }

            (target as IDisposable)?.Dispose();
            return default;
        }
    }
}
