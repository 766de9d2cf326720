namespace Clapper.Plugins;

/// <summary>One enhancer's global properties, in the key file that every application, upstream's too, shares.</summary>
public sealed class EnhancerSettings
{
    private readonly SettingsFile _file;
    private readonly string _module;
    private readonly EnhancerDescription _description;

    internal EnhancerSettings(SettingsFile file, string module, EnhancerDescription description)
    {
        _file = file;
        _module = module;
        _description = description;
    }

    public IReadOnlyList<EnhancerProperty> Properties =>
        [.. _description.Properties.Where(property => property.Flags.HasFlag(EnhancerParamFlags.Global))];

    private string Group => $"com/github/rafostar/Clapper/Enhancers/{_module}";

    /// <summary>The stored value or, when there is none that is valid, the default.</summary>
    /// <exception cref="ArgumentException">There is no such global property.</exception>
    public object? GetValue(string name) => Find(name) is var property && ReadStored().TryGetValue(property.Name, out var value) ? value : property.DefaultValue;

    /// <exception cref="ArgumentException">There is no such global property, or the value is not valid for it.</exception>
    /// <exception cref="IOException">The file is damaged or cannot be written. It is left as it was.</exception>
    public void SetValue(string name, object? value) => _file.Write(Group, name, VariantText.Format(Find(name).Check(value)));

    /// <summary>Removes the stored value, so that the default applies.</summary>
    /// <inheritdoc cref="SetValue" path="/exception"/>
    public void Reset(string name) => _file.Write(Group, Find(name).Name, null);

    internal EnhancerProperty Find(string name) => _description.Find(_module, name, EnhancerParamFlags.Global);

    internal Dictionary<string, object?> ReadStored()
    {
        Dictionary<string, object?> values = [];
        var stored = Properties.Count == 0 ? [] : _file.Read(Group);
        foreach (var property in Properties)
        {
            if (stored.GetValueOrDefault(property.Name) is not { } entry)
            {
                if (stored.Values.FirstOrDefault(other => Names.Match(other.Key, property.Name)) is { } misspelt)
                {
                    _file.Warn($"{_file.Path}:{misspelt.Line}: '{misspelt.Key}' is ignored; the property is spelt '{property.Name}'");
                }
            }
            else if (entry.Raw is not null && VariantText.TryParse(entry.Raw, property, out var value))
            {
                values[property.Name] = value;
            }
            else
            {
                _file.Warn($"{_file.Path}:{entry.Line}: '{property.Name}' must be {(property.Type == EnhancerPropertyType.String ? "UTF-8 text, with nothing after its closing quote" : property.Expected)}; its default applies");
            }
        }

        return values;
    }
}
