using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;

namespace Clapper.Plugins.JavaScript;

/// <summary>An exported class, or a plain object that serves as the prototype of its instances. It is used within a turn.</summary>
internal sealed class ScriptClass
{
    private readonly Interpreter _interpreter;
    private readonly HostObjects _objects;
    private readonly ObjectInstance _export;
    private readonly ObjectInstance _prototype;
    private readonly JsValue _contextKey;

    // What the script calls each property, by the name that users know it by.
    private readonly Dictionary<string, string> _keys = [];

    public ScriptClass(Interpreter interpreter, HostObjects objects, ObjectInstance export)
    {
        _interpreter = interpreter;
        _objects = objects;
        _export = export;
        _contextKey = objects.ContextKey;
        _prototype = export.IsConstructor() && export.Get("prototype") is ObjectInstance prototype ? prototype : export;
        Methods = MethodsOf(_prototype);
    }

    /// <summary>Its callbacks, by their names in the protocol.</summary>
    public List<object?> Methods { get; private set; }

    public static string NameOf(string callback) => Names.Camel(ApiCatalog.Callbacks[callback].Name);

    /// <summary>For a class whose methods are arrow functions, which only an instance has.</summary>
    public bool FindMethodsInFields(IEnhancerContext context)
    {
        AddServices();
        return (Methods = MethodsOf(Construct(context))).Count > 0;
    }

    /// <summary>Also puts the services and the properties' defaults on the prototype, where a constructor finds them.</summary>
    public Dictionary<string, object?> Describe()
    {
        var declared = _objects.Values.ToPlain(_export.Get("properties")) switch
        {
            null => [],
            Dictionary<string, object?> map => map,
            _ => throw new ScriptException("`static properties` must be an object, as in { quality: { type: \"string\", default: \"high\" } }"),
        };
        var properties = declared.Select(object? (property) =>
            new Dictionary<string, object?>(property.Value as Dictionary<string, object?> ?? new() { ["default"] = property.Value }) { ["name"] = property.Key }).ToList();
        Dictionary<string, object?> description = new() { ["methods"] = Methods, ["properties"] = properties, ["single_threaded"] = true };
        var defaults = new EnhancerDescription(description).Properties.ToDictionary(property => property.Name, property => PlainValues.From(property.DefaultValue));
        foreach (var (key, property) in declared.Keys.Zip(properties.Cast<Dictionary<string, object?>>()))
        {
            _keys[Names.Dashed(key)] = key;
            foreach (var name in SpellingsOf(key).Where(name => !_prototype.HasProperty(name)))
            {
                _prototype.DefineOwnProperty(
                    name, new(_objects.Values.ToScript(defaults.GetValueOrDefault(Names.Dashed(key), property.GetValueOrDefault("default"))), PropertyFlag.NonEnumerable));
            }
        }

        AddServices();
        return description;
    }

    public ObjectInstance Construct(IEnhancerContext context)
    {
        var instance = _export.IsConstructor() ? _interpreter.Engine.Construct(_export) : new JsObject(_interpreter.Engine) { Prototype = _export };
        instance.DefineOwnProperty(_contextKey, new(_objects.Wrap(context), PropertyFlag.AllForbidden));
        return instance;
    }

    public void SetProperty(ObjectInstance instance, string name, object? value)
    {
        foreach (var key in SpellingsOf(_keys[name]))
        {
            instance.Set(key, _objects.Values.ToScript(value), throwOnError: true);
        }
    }

    // A key with dashes is also reached as `this.maxHeight`.
    private static string[] SpellingsOf(string key) => key.Split('-', StringSplitOptions.RemoveEmptyEntries) is [var first, _, ..] words
        ? [key, first + string.Concat(words.Skip(1).Select(word => char.ToUpperInvariant(word[0]) + word[1..]))]
        : [key];

    private static List<object?> MethodsOf(ObjectInstance holder) => [.. ApiCatalog.Callbacks.Keys.Where(callback => holder.Get(NameOf(callback)).IsCallable())];

    /// <summary>A member of the script's own wins, so a service that is added later breaks no script.</summary>
    private void AddServices()
    {
        foreach (var name in ApiCatalog.Context.Members.Select(member => Names.Camel(member.Name)).Append("context").Where(name => !_prototype.HasProperty(name)))
        {
            var getter = new ClrFunction(_interpreter.Engine, name, (self, _) =>
            {
                // Until its constructor has returned, an instance has the context of the turn that is making it.
                var context = self.Get(_contextKey) as HostObject ?? _objects.Wrap(_interpreter.Scope.Context);
                var value = name == "context" ? context : context.Get(name);
                return value.IsCallable() ? _interpreter.Function(name, given => _interpreter.Engine.Call(value, context, given)) : value;
            });
            var setter = new ClrFunction(_interpreter.Engine, name, (self, given) => self.AsObject().CreateDataProperty(name, given.At(0)));
            _prototype.DefineOwnProperty(name, new GetSetPropertyDescriptor(getter, setter, enumerable: false, configurable: true));
        }
    }
}
