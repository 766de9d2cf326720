namespace Clapper.Plugins;

/// <summary>
/// An installed enhancer, as one <see cref="EnhancerProxyList"/> sees it. Its properties come from the manifest and
/// run no code; its asynchronous methods load the code if it has changed since it was last loaded.
/// </summary>
public sealed class EnhancerProxy : IEnhancerProxy
{
    private readonly EnhancerProxyList _list;

    internal EnhancerProxy(InstalledEnhancer enhancer, EnhancerProxyList list)
    {
        Enhancer = enhancer;
        _list = list;
    }

    public string ModuleName => Enhancer.Module;

    public string FriendlyName => Enhancer.Manifest.Name;

    public string? Description => Enhancer.Manifest.Description;

    public string? Version => Enhancer.Manifest.Version;

    public string ModuleDir => Enhancer.Manifest.Folder;

    public string ManifestPath => Enhancer.Manifest.Path;

    /// <summary>In lower case; <c>dotnet</c> when the manifest names none.</summary>
    public string Loader => Enhancer.Manifest.Loader;

    /// <summary>Why it cannot be used: its code or a dependency is missing, or these same files failed to load last time.</summary>
    public string? Problem => Enhancer.Problem;

    public bool TargetCreationAllowed
    {
        get => ExplicitlyAllowed ?? (Enhancer.Known?.Description is { } description ? AllowedByDefault(description) : Enhancer.Rules.TakesJobs);
        set => _list.SetAllowed(ModuleName, value);
    }

    internal InstalledEnhancer Enhancer { get; }

    internal bool? ExplicitlyAllowed => _list.AllowedFlagOf(ModuleName);

    public string? GetExtraData(string key) => Enhancer.Manifest.Extra(key ?? throw new ArgumentNullException(nameof(key)));

    public bool ExtraDataListsValue(string key, string value) => Enhancer.Manifest.ExtraList(key ?? throw new ArgumentNullException(nameof(key))).Contains(value);

    /// <exception cref="EnhancerException">The code does not load.</exception>
    public async Task<EnhancerInterfaces> GetTargetInterfacesAsync(CancellationToken cancellation = default) =>
        (await DescribeAsync(cancellation).ConfigureAwait(false)).Interfaces;

    /// <inheritdoc cref="GetTargetInterfacesAsync"/>
    public async Task<bool> TargetHasInterfaceAsync(EnhancerInterfaces kind, CancellationToken cancellation = default) =>
        (await GetTargetInterfacesAsync(cancellation).ConfigureAwait(false)).HasFlag(kind);

    /// <summary>Its global and local properties.</summary>
    /// <exception cref="EnhancerException">The code does not load.</exception>
    public async Task<IReadOnlyList<EnhancerProperty>> GetTargetPropertiesAsync(CancellationToken cancellation = default) =>
        (await DescribeAsync(cancellation).ConfigureAwait(false)).Properties;

    /// <summary>Its stored global properties, which are the same through every proxy.</summary>
    /// <exception cref="EnhancerException">The code does not load.</exception>
    public async Task<EnhancerSettings> GetSettingsAsync(CancellationToken cancellation = default) =>
        SettingsFor(await DescribeAsync(cancellation).ConfigureAwait(false));

    /// <summary>Sets a local property for this player. A running Reactable gets it in order with its events.</summary>
    /// <exception cref="ArgumentException">There is no such local property, or the value is not valid for it.</exception>
    /// <exception cref="InvalidOperationException">This proxy is of the host's list, not a player's.</exception>
    /// <exception cref="EnhancerException">The code does not load.</exception>
    public async Task SetLocallyAsync(string name, object? value, CancellationToken cancellation = default)
    {
        _list.RequireLocal();
        var property = (await DescribeAsync(cancellation).ConfigureAwait(false)).Find(ModuleName, name, EnhancerParamFlags.Local);
        _list.SetLocal(ModuleName, name, property.Check(value));
    }

    async Task<IReadOnlyList<IEnhancerProperty>> IEnhancerProxy.GetTargetPropertiesAsync(CancellationToken cancellation) =>
        await GetTargetPropertiesAsync(cancellation).ConfigureAwait(false);

    internal static bool AllowedByDefault(EnhancerDescription description) => !description.Interfaces.HasFlag(EnhancerInterfaces.Reactable);

    /// <summary>The values that an instance is to be given: the local one, else a stored one that is not the default.</summary>
    internal SortedDictionary<string, object?> ConfigurationFor(EnhancerDescription description)
    {
        var reporter = Enhancer.Services.Reporter;
        var stored = SettingsFor(description).ReadStored();
        var local = _list.LocalValuesOf(ModuleName);
        SortedDictionary<string, object?> values = new(StringComparer.Ordinal);
        foreach (var property in description.Properties)
        {
            if (stored.TryGetValue(property.Name, out var value) && !Equals(value, property.DefaultValue))
            {
                values[property.Name] = value;
            }

            try
            {
                // Checked again, since a reload may have changed the property.
                if (property.Flags.HasFlag(EnhancerParamFlags.Local) && local.TryGetValue(property.Name, out value))
                {
                    values[property.Name] = value is TypedText typed ? property.Parse(typed.Text) : property.Check(value);
                }
            }
            catch (ArgumentException error)
            {
                reporter.Warn($"{ModuleName}: a local value is ignored: {error.Message}");
            }

            if (property.IsSecret)
            {
                reporter.Hide(values.GetValueOrDefault(property.Name) ?? property.DefaultValue);
            }
        }

        return values;
    }

    private EnhancerSettings SettingsFor(EnhancerDescription description) => new(Enhancer.Services.Settings, ModuleName, description);

    private async Task<EnhancerDescription> DescribeAsync(CancellationToken cancellation) =>
        (await Enhancer.DescribeAsync(cancellation).ConfigureAwait(false)).Description!;
}

/// <summary>A local value as a user typed it, for an enhancer that cannot say yet what type it should have.</summary>
internal sealed record TypedText(string Text);
