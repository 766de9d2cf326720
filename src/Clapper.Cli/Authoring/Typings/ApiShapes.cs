using System.Reflection;
using System.Text.Json.Nodes;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>How one language's typings spell the types of the script API.</summary>
internal abstract class ApiShapes
{
    private readonly NullabilityInfoContext _nullability = new();

    protected abstract (string Text, string Whole, string Real, string Flag, string Bytes, string Any, string Nothing, string Null, string Function, string Date) Words { get; }

    protected abstract string ListOf(string element);

    protected abstract string MapOf(string value, bool given);

    protected abstract string EnumOf(Type type);

    protected string TypeOf(ParameterInfo parameter, bool given = true) => OrNull(Spell(parameter.ParameterType, given), _nullability.Create(parameter).ReadState);

    /// <summary>A property's type, or a method's result with any task taken off.</summary>
    protected string ResultOf(ApiMember member) => member.Info switch
    {
        PropertyInfo property => OrNull(Spell(property.PropertyType, given: false), _nullability.Create(property).ReadState),
        MethodInfo method when member.IsAsync => Spell(method.ReturnType.GenericTypeArguments.FirstOrDefault() ?? typeof(void), given: false),
        var method => TypeOf(((MethodInfo)method).ReturnParameter, given: false),
    };

    private string OrNull(string type, NullabilityState state) => state == NullabilityState.Nullable && type != Words.Any ? $"{type} | {Words.Null}" : type;

    /// <param name="given">Whether the script gives the value, and so has more forms to choose from.</param>
    private string Spell(Type type, bool given) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        var t when t == typeof(void) => Words.Nothing,
        var t when t == typeof(string) => Words.Text,
        var t when t == typeof(bool) => Words.Flag,
        var t when t == typeof(int) || t == typeof(uint) || t == typeof(long) || (t.IsEnum && ApiCatalog.IsFlags(t)) => Words.Whole,
        var t when t == typeof(double) || t == typeof(TimeSpan) => Words.Real,
        var t when t == typeof(DateTimeOffset) => given ? $"{Words.Real} | {Words.Date}" : Words.Real,
        var t when t == typeof(ReadOnlyMemory<byte>) => given ? $"{Words.Bytes} | {Words.Text}" : Words.Bytes,
        var t when t == typeof(Action) => Words.Function,
        var t when t == typeof(Tags) => MapOf(given ? Words.Any : ListOf(Words.Any), given),
        var t when t == typeof(object) || t == typeof(JsonNode) => Words.Any,
        var t when t == typeof(MediaStream) => $"({string.Join(" | ", ApiCatalog.Types.Where(api => api.ClrType.IsSubclassOf(t)).Select(api => api.Name))})",
        { IsEnum: true } t => EnumOf(t),
        var t when ApiCatalog.Find(t) is { } api => api.Name,
        { GenericTypeArguments: [_, var value] } => MapOf(Spell(value, given), given),
        { GenericTypeArguments: [var element] } => ListOf(Spell(element, given)),
        var t => throw new InvalidOperationException($"{t} has no spelling in scripts"),
    };
}
