using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Symbol;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace Clapper.Plugins.JavaScript;

/// <summary>An object of the script API as a script holds it. Its members are on its prototype.</summary>
internal sealed class HostObject(Engine engine, object target) : ObjectInstance(engine)
{
    public object Target => target;
}

/// <summary>Builds a JavaScript class from each type of the <see cref="ApiCatalog"/>, when a script first meets it.</summary>
internal sealed class HostObjects : IDisposable
{
    private readonly Interpreter _interpreter;
    private readonly Dictionary<ApiType, HostClass> _classes = [];

    // So that scripts can compare items, and keep them in sets.
    private readonly WrapperTable<HostObject> _wrappers = new();

    public HostObjects(Interpreter interpreter, Func<string, JsValue> makeUrl)
    {
        _interpreter = interpreter;
        Values = new(interpreter, this, makeUrl);
        ContextKey = Engine.Global.Get("Symbol").Call("context");
    }

    /// <summary>The symbol under which an instance keeps its context.</summary>
    public JsValue ContextKey { get; }

    public Values Values { get; }

    private Engine Engine => _interpreter.Engine;

    public JsValue ClassOf(ApiType type) => Find(type);

    public JsValue Wrap(object target) => _wrappers.Find(target) ?? Make(target, Find(ApiCatalog.Find(target.GetType())!), remember: true);

    public void Dispose() => _wrappers.Clear();

    private HostClass Find(ApiType type) => _classes.TryGetValue(type, out var known) ? known : _classes[type] = new(this, type);

    private HostObject Make(object target, HostClass owner, bool remember)
    {
        var wrapper = new HostObject(Engine, target) { Prototype = owner.Members };
        foreach (var field in owner.Type.Fields)
        {
            wrapper.FastSetProperty(Names.Camel(field.Name), new(Values.ToScript(field.Get(target)), PropertyFlag.OnlyEnumerable));
        }

        if (remember && !owner.Type.IsRecord)
        {
            _wrappers.Add(target, wrapper);
        }

        return wrapper;
    }

    private void AddMembers(ApiType type, ObjectInstance prototype)
    {
        foreach (var member in type.Members)
        {
            var name = Names.Camel(member.Name);
            var call = $"{type.Name}.{name}";
            prototype.FastSetProperty(name, member.IsProperty
                ? new GetSetPropertyDescriptor(
                    Method(name, (target, _) => Values.ToScript(member.Get(target))),
                    Method(name, (target, given) =>
                    {
                        member.Set(target, Values.ToPlain(given.At(0)));
                        return JsValue.Undefined;
                    }),
                    enumerable: false,
                    configurable: true)
                : Hidden(Method(name, (target, given) => member.IsAsync
                    ? _interpreter.Promise(call, member.InvokeAsync(target, Values.ToArguments(given)), Values.ToScript)
                    : member.Invoke(target, Values.ToArguments(given)) is var result && member.ReturnsNothing ? JsValue.Undefined : Values.ToScript(result))));
        }

        prototype.FastSetProperty(GlobalSymbolRegistry.ToStringTag, Hidden(type.Name));
        if (type.Elements is { } elements)
        {
            prototype.FastSetProperty("length", prototype.GetOwnProperty("count"));
            prototype.FastSetProperty(GlobalSymbolRegistry.Iterator, Hidden(Method("values", (target, _) =>
                Values.ToScript(elements.Get(target)) is var array ? Engine.Call(array.Get("values"), array, []) : null!)));
        }

        // What JSON.stringify and console.log show: the properties that are plain data, not the objects around it.
        prototype.FastSetProperty("toJSON", Hidden(Method("toJSON", (target, _) => Values.ToScript(type.Elements?.Get(target)
            ?? (type.IsRecord ? type.Fields : type.Members.Where(member => member.IsData)).ToDictionary(member => Names.Camel(member.Name), member => member.Get(target))))));

        ClrFunction Method(string name, Func<object, JsValue[], JsValue> body) => new(Engine, name, (self, given) => _interpreter.Errors.Guard(
            $"{type.Name}.{name}",
            () => self is HostObject { Target: var target } && type.ClrType.IsInstanceOfType(target)
                ? body(target, given)
                : throw new ApiException(ApiErrorKind.Type, $"it must be called on a {type.Name}")));

        static PropertyDescriptor Hidden(JsValue value) => new(value, PropertyFlag.NonEnumerable);
    }

    private sealed class HostClass : Constructor
    {
        private readonly HostObjects _objects;
        private readonly ObjectInstance _members;
        private bool _filled;

        public HostClass(HostObjects objects, ApiType type)
            : base(objects.Engine, type.Name)
        {
            _objects = objects;
            Type = type;
            _members = new JsObject(Engine);
            _members.FastSetProperty("constructor", new(this, PropertyFlag.NonEnumerable));
            Prototype = Engine.Intrinsics.Function.Get("prototype").AsObject();
            DefineOwnProperty("prototype", new(_members, PropertyFlag.AllForbidden));
        }

        public new ApiType Type { get; }

        /// <summary>The prototype of its objects, which is left empty until there is one.</summary>
        public ObjectInstance Members
        {
            get
            {
                if (!_filled)
                {
                    _filled = true;
                    _objects.AddMembers(Type, _members);
                }

                return _members;
            }
        }

        public override ObjectInstance Construct(JsValue[] arguments, JsValue newTarget) => _objects._interpreter.Errors.Guard($"new {Type.Name}", () =>
        {
            // A parser's entries never come back to it, and a million entries in the table would slow every collection.
            var made = _objects.Make(Type.Construct(_objects.Values.ToArguments(arguments)), this, remember: !_objects._interpreter.Scope.IsJob);
            if (!ReferenceEquals(newTarget, this) && newTarget.Get("prototype") is ObjectInstance derived)
            {
                made.Prototype = derived;
            }

            return made;
        }).AsObject();
    }
}
