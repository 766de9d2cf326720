using System.Collections.Concurrent;

namespace Clapper.Plugins;

/// <summary>The script API, read from the marked types of Clapper.Core. Every binding is built from this.</summary>
internal static class ApiCatalog
{
    private static readonly ConcurrentDictionary<Type, ApiType?> s_byClrType = [];

    public static IReadOnlyList<ApiType> Types { get; } =
    [
        .. typeof(MediaItem).Assembly.GetExportedTypes()
            .Where(type => type.IsDefined(typeof(ScriptObjectAttribute), false) || type.IsDefined(typeof(ScriptRecordAttribute), false))
            .Select(type => new ApiType(type)),
    ];

    public static IReadOnlyList<Type> Enums { get; } = [.. typeof(MediaItem).Assembly.GetExportedTypes().Where(type => type.IsEnum)];

    public static ApiType Context => Find(typeof(IEnhancerContext))!;

    /// <summary>The methods that the host calls on enhancers, by their names in the protocol.</summary>
    public static IReadOnlyDictionary<string, ApiMember> Callbacks => field ??=
        new[] { typeof(IExtractable), typeof(IPlaylistable), typeof(IReactable) }
            .SelectMany(type => new ApiType(type).Members)
            .ToDictionary(member => member.WireName);

    /// <exception cref="ApiException">There is no such type.</exception>
    public static ApiType Get(string name) =>
        Types.FirstOrDefault(type => type.Name == name) ?? throw new ApiException(ApiErrorKind.Type, $"there is no type '{name}'");

    /// <summary>The script type as which objects of a class are shown, if any.</summary>
    public static ApiType? Find(Type type) =>
        s_byClrType.GetOrAdd(type, static type => Types.FirstOrDefault(api => api.ClrType.IsAssignableFrom(type)));

    /// <summary>An enum's members by the names that scripts use, with their numbers.</summary>
    public static IEnumerable<KeyValuePair<string, long>> MembersOf(Type enumType) =>
        Enum.GetValuesAsUnderlyingType(enumType).Cast<int>().Select(value => KeyValuePair.Create(Names.Snake(Enum.GetName(enumType, value)!), (long)value));

    public static bool IsFlags(Type enumType) => enumType.IsDefined(typeof(FlagsAttribute), false);

    /// <summary>The whole API as plain values, for a binding that is not written in C#.</summary>
    public static Dictionary<string, object?> Describe() => new()
    {
        ["types"] = Types.Select(object? (type) => type.Describe()).ToList(),
        ["enums"] = Enums.Select(object? (type) => new Dictionary<string, object?>
        {
            ["name"] = type.Name,
            ["flags"] = IsFlags(type),
            ["members"] = MembersOf(type).ToDictionary(member => member.Key, object? (member) => member.Value),
        }).ToList(),
        ["callbacks"] = Callbacks.Keys.ToList<object?>(),
    };
}
