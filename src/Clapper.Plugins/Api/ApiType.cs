using System.Reflection;

namespace Clapper.Plugins;

/// <summary>One type of the script API. Its members are read on first use, since most scripts touch few types.</summary>
internal sealed class ApiType(Type type)
{
    public Type ClrType => type;

    public string Name { get; } = type.IsInterface ? type.Name[1..] : type.Name;

    /// <summary>Whether it crosses to a worker as a copy, not as a reference.</summary>
    public bool IsRecord { get; } = type.IsDefined(typeof(ScriptRecordAttribute), false);

    /// <summary>The property that gives its elements, for a type that scripts can iterate over.</summary>
    public ApiMember? Elements => Members.FirstOrDefault(member => member.Name is nameof(IQueue.Items) or nameof(Timeline.Markers));

    public ApiMember? Constructor => field ??= type.GetConstructors().Where(IsShown).Select(info => new ApiMember(info)).FirstOrDefault();

    public IReadOnlyList<ApiMember> Members => field ??=
    [
        .. type.GetProperties().Concat(InheritedCount()).Where(IsShown).Select(info => new ApiMember(info)),
        .. type.GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
            .Where(info => !info.IsSpecialName && IsShown(info) && info.Name is not (nameof(Equals) or nameof(GetHashCode) or nameof(ToString) or "Deconstruct" or "<Clone>$"))
            .Select(info => new ApiMember(info)),
    ];

    /// <summary>The properties that make up a record, in its constructor's order.</summary>
    public IReadOnlyList<ApiMember> Fields => field ??=
        IsRecord ? [.. Constructor!.Parameters.Select(parameter => Member(Names.Snake(parameter.Name!)))] : [];

    private Dictionary<string, ApiMember> ByWireName => field ??= Members.ToDictionary(member => member.WireName);

    /// <exception cref="ApiException">There is no such member.</exception>
    public ApiMember Member(string wireName) =>
        ByWireName.GetValueOrDefault(wireName) ?? throw new ApiException(ApiErrorKind.Type, $"{Name} has no member '{wireName}'");

    /// <exception cref="ApiException">Scripts cannot make one, or the arguments are wrong.</exception>
    public object Construct(ApiArguments arguments) =>
        (Constructor ?? throw new ApiException(ApiErrorKind.Type, "only the host makes these")).Invoke(null, arguments)!;

    /// <summary>A record's fields as plain values.</summary>
    public Dictionary<string, object?> FieldsOf(object record) => Fields.ToDictionary(member => member.WireName, member => member.Get(record));

    public Dictionary<string, object?> Describe() => new()
    {
        ["name"] = Name,
        ["fields"] = IsRecord ? Fields.Select(object? (member) => member.WireName).ToList() : null,
        ["elements"] = Elements?.WireName,
        ["element_at"] = Elements is null ? null : Members.First(member => member.Name.StartsWith("Get", StringComparison.Ordinal) && member.Parameters is [{ Name: "index" }]).WireName,
        ["properties"] = Members.Where(member => member.IsProperty).ToDictionary(member => member.WireName, object? (member) => member.CanWrite),
        ["enums"] = Members.Select(member => member.Info).OfType<PropertyInfo>().Where(property => property.PropertyType.IsEnum)
            .ToDictionary(property => Names.Snake(property.Name), object? (property) => property.PropertyType.Name),
        ["methods"] = Members.Where(member => !member.IsProperty).Select(object? (member) => member.WireName).ToList(),
    };

    private static bool IsShown(MemberInfo member) => !member.IsDefined(typeof(ScriptHiddenAttribute), false);

    // Reflection leaves out what an interface inherits.
    private IEnumerable<PropertyInfo> InheritedCount() =>
        type.IsInterface ? type.GetInterfaces().Select(parent => parent.GetProperty("Count")).OfType<PropertyInfo>() : [];
}
