using System.Reflection;

namespace Clapper.Plugins;

/// <summary>
/// A property, method or constructor of the script API. It takes and gives <see cref="PlainValues"/>, and reports
/// every failure as an <see cref="ApiException"/>, so that arguments are checked alike in every language.
/// </summary>
internal sealed class ApiMember
{
    private readonly MemberInfo _info;
    private readonly bool _takesToken;

    public ApiMember(MemberInfo info)
    {
        _info = info;
        var parameters = (info as MethodBase)?.GetParameters() ?? [];
        _takesToken = parameters is [.., { ParameterType: var last }] && last == typeof(CancellationToken);
        Parameters = _takesToken ? parameters[..^1] : parameters;
        IsAsync = info.Name.EndsWith("Async", StringComparison.Ordinal);
        Name = IsAsync ? info.Name[..^"Async".Length] : info.Name;
        WireName = Names.Snake(Name);
    }

    public MemberInfo Info => _info;

    public string Name { get; }

    public string WireName { get; }

    /// <summary>Without the cancellation token.</summary>
    public IReadOnlyList<ParameterInfo> Parameters { get; }

    /// <summary>JavaScript gets a promise from such a method; Python waits for it.</summary>
    public bool IsAsync { get; }

    public bool IsProperty => _info is PropertyInfo;

    /// <summary>Whether it is a property whose value is no object of the API, nor a list of those.</summary>
    public bool IsData => _info is PropertyInfo { PropertyType: var type } && type.GenericTypeArguments.Append(type).All(part => ApiCatalog.Find(part) is not { IsRecord: false });

    public bool ReturnsNothing => (_info as MethodInfo)?.ReturnType == typeof(void);

    public bool CanWrite => _info is PropertyInfo { SetMethod.IsPublic: true } && !_info.DeclaringType!.IsDefined(typeof(ScriptRecordAttribute), false);

    public object? Get(object target) => _info is PropertyInfo property
        ? PlainValues.From(Run(property.GetMethod!, target, []))
        : throw new ApiException(ApiErrorKind.Type, "this is a method, not a property");

    public void Set(object target, object? value)
    {
        var setter = CanWrite ? ((PropertyInfo)_info).SetMethod! : throw new ApiException(ApiErrorKind.Type, "it is read-only");
        Run(setter, target, [Convert(value, setter.GetParameters()[0], "the value")]);
    }

    public object? Invoke(object? target, ApiArguments arguments) => PlainValues.From(Start(target, arguments));

    /// <summary>Also serves a method that is not asynchronous, which has then finished when this returns.</summary>
    public async Task<object?> InvokeAsync(object target, ApiArguments arguments)
    {
        var result = Start(target, arguments);
        if (result is Task task)
        {
            try
            {
                await task.ConfigureAwait(false);
            }
            catch (Exception error)
            {
                throw ApiException.From(error);
            }

            result = ((MethodInfo)_info).ReturnType.GetProperty(nameof(Task<>.Result))?.GetValue(task);
        }

        return PlainValues.From(result);
    }

    /// <summary>Turns plain arguments into those that the C# method takes.</summary>
    public object?[] Bind(ApiArguments arguments)
    {
        var (positional, named) = arguments;
        if (positional.Count > Parameters.Count)
        {
            throw new ApiException(ApiErrorKind.Type, $"it takes ({Signature()}), but was given {positional.Count} arguments");
        }

        if (named?.Keys.FirstOrDefault(key => !Parameters.Skip(positional.Count).Any(parameter => Names.Match(parameter.Name!, key))) is { } unknown)
        {
            throw new ApiException(ApiErrorKind.Type, $"it takes ({Signature()}), so '{unknown}' is unknown or given twice");
        }

        var bound = new object?[Parameters.Count + (_takesToken ? 1 : 0)];
        foreach (var parameter in Parameters)
        {
            var key = named?.Keys.FirstOrDefault(key => Names.Match(parameter.Name!, key));
            var given = parameter.Position < positional.Count || key is not null;
            var value = key is not null ? named![key] : given ? positional[parameter.Position] : null;
            bound[parameter.Position] = value is null && parameter.HasDefaultValue ? parameter.DefaultValue
                : given ? Convert(value, parameter, $"'{arguments.Spell(parameter.Name!)}'")
                : throw new ApiException(ApiErrorKind.Type, $"it takes ({Signature()}), but '{arguments.Spell(parameter.Name!)}' is missing");
        }

        if (_takesToken)
        {
            bound[^1] = arguments.Cancellation;
        }

        return bound;

        string Signature() => string.Join(", ", Parameters.Select(parameter => arguments.Spell(parameter.Name!)));
    }

    private static object? Convert(object? value, ParameterInfo parameter, string subject) =>
        value is null && new NullabilityInfoContext().Create(parameter).WriteState == NullabilityState.Nullable
            ? null
            : TypedValues.Convert(value, parameter.ParameterType, subject);

    private static object? Run(MethodBase method, object? target, object?[] arguments)
    {
        try
        {
            return method is ConstructorInfo constructor
                ? constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null)
                : method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw ApiException.From(error);
        }
    }

    private object? Start(object? target, ApiArguments arguments) =>
        Run(_info as MethodBase ?? throw new ApiException(ApiErrorKind.Type, "this is a property, not a method"), target, Bind(arguments));
}
