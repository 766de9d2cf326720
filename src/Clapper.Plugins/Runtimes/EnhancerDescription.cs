namespace Clapper.Plugins;

/// <summary>What loading an enhancer's code tells of it. Every runtime reports a plain map, which is checked here.</summary>
internal sealed class EnhancerDescription
{
    public const EnhancerInterfaces AnyInterface = EnhancerInterfaces.Extractable | EnhancerInterfaces.Playlistable | EnhancerInterfaces.Reactable;
    public const string Extract = "extract";
    public const string Parse = "parse";
    public const string PlayerAttached = "player_attached";
    public const string SaveState = "save_state";
    public const string RestoreState = "restore_state";

    private static readonly string[] s_propertyKeys = ["name", "type", "default", "flags", "minimum", "maximum", "values", "nick", "blurb"];

    /// <exception cref="ScriptException">A property's declaration makes no sense.</exception>
    public EnhancerDescription(object? plain)
    {
        Plain = plain as Dictionary<string, object?> ?? throw new ScriptException("its worker did not describe it");
        Methods = ListOf("methods").OfType<string>().ToHashSet();
        Interfaces = (Methods.Contains(Extract) ? EnhancerInterfaces.Extractable : 0)
            | (Methods.Contains(Parse) ? EnhancerInterfaces.Playlistable : 0)
            | (Plain.GetValueOrDefault("reactable") is true || Methods.Except([Extract, Parse, SaveState, RestoreState]).Any() ? EnhancerInterfaces.Reactable : 0);
        Properties = [.. ListOf("properties").OfType<Dictionary<string, object?>>().Select(ReadProperty).OfType<EnhancerProperty>()];
        if (Properties.CountBy(property => property.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new ScriptException($"the property '{twice}' is declared twice");
        }
    }

    public Dictionary<string, object?> Plain { get; }

    /// <summary>The callbacks that it has, by their names in the protocol. No other is sent to it.</summary>
    public IReadOnlySet<string> Methods { get; }

    public EnhancerInterfaces Interfaces { get; }

    /// <summary>Those that are global or local. The host never touches any other.</summary>
    public IReadOnlyList<EnhancerProperty> Properties { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Whether its instances share a thread, so that one that is stuck blocks them all.</summary>
    public bool SingleThreaded => Plain.GetValueOrDefault("single_threaded") is true;

    /// <summary>Why it cannot serve as one of these interfaces; null if it can.</summary>
    public string? WhyNot(EnhancerInterfaces needed) =>
        (Interfaces & needed) != 0 ? null
        : Interfaces == EnhancerInterfaces.None ? Plain.GetValueOrDefault("hint") as string ?? "it has no enhancer class"
        : needed == EnhancerInterfaces.Extractable ? "its manifest has X-Schemes, but its class has no extract method"
        : needed == EnhancerInterfaces.Playlistable ? "it is asked to read a playlist, but its class has no parse method"
        : "its class has none of a Reactable's callbacks";

    /// <param name="scope">Global or local.</param>
    /// <exception cref="ArgumentException">It has no such property in that scope.</exception>
    public EnhancerProperty Find(string module, string name, EnhancerParamFlags scope) => Properties.FirstOrDefault(property => property.Name == name) switch
    {
        null => throw new ArgumentException(
            $"{module} has no property '{name}'; {(Properties.Count == 0 ? "it has none" : $"it has {string.Join(", ", Properties.Select(property => property.Name))}")}"),
        var property when property.Flags.HasFlag(scope) => property,
        _ => throw new ArgumentException(scope == EnhancerParamFlags.Local
            ? $"the property '{name}' of {module} is not local: it can only be set globally, for every player"
            : $"the property '{name}' of {module} is not global: it can only be set locally, for one player"),
    };

    private List<object?> ListOf(string key) => Plain.GetValueOrDefault(key) as List<object?> ?? [];

    private EnhancerProperty? ReadProperty(Dictionary<string, object?> declared)
    {
        var name = Names.Dashed($"{declared.GetValueOrDefault("name")}");
        try
        {
            if (name == "" || !name.All(c => char.IsLetterOrDigit(c) || c == '-'))
            {
                throw new ArgumentException("its name must be made of letters, digits and dashes");
            }

            if (declared.Keys.Except(s_propertyKeys).FirstOrDefault() is { } unknown)
            {
                throw new ArgumentException($"'{unknown}' is unknown; {Spelling.Suggest(unknown, s_propertyKeys[1..])}");
            }

            var typeName = declared.GetValueOrDefault("type") as string ?? (declared.ContainsKey("values") ? "enum" : declared.GetValueOrDefault("default") switch
            {
                bool => "bool",
                long => "int",
                double => "double",
                _ => "string",
            });
            typeName = typeName switch { "boolean" => "bool", "integer" => "int", "number" or "float" => "double", _ => typeName };
            if (!Enum.TryParse<EnhancerPropertyType>(typeName, ignoreCase: true, out var type) || !Enum.IsDefined(type))
            {
                Warnings.Add($"the property '{name}' cannot be set, since its type '{typeName}' is none of bool, int, uint, double, string and enum");
                return null;
            }

            var property = new EnhancerProperty(name, type, declared);
            return (property.Flags & (EnhancerParamFlags.Global | EnhancerParamFlags.Local)) == 0 ? null : property;
        }
        catch (ArgumentException error)
        {
            throw new ScriptException($"the property '{name}' is declared wrongly: {error.Message}");
        }
    }
}
