namespace Clapper;

[Flags]
public enum EnhancerInterfaces
{
    None = 0,
    Extractable = 1,
    Playlistable = 2,
    Reactable = 4,
}

/// <summary>One player's enhancers as other enhancers see them, in order of priority.</summary>
[ScriptObject]
public interface IEnhancerProxyList
{
    int Count { get; }

    /// <summary>Upstream's name for <see cref="Count"/>.</summary>
    int NProxies { get; }

    /// <summary>A snapshot of them all.</summary>
    IReadOnlyList<IEnhancerProxy> Items { get; }

    /// <returns>Null when the index is out of range.</returns>
    IEnhancerProxy? GetProxy(int index);

    IEnhancerProxy? GetProxyByModule(string moduleName);

    /// <summary>Whether an allowed enhancer claims the URI. It runs no code.</summary>
    bool CanExtract(string uri);
}

/// <summary>An installed enhancer as another sees it. Stored settings, which may be secret, are not among its members.</summary>
[ScriptObject]
public interface IEnhancerProxy
{
    string ModuleName { get; }

    /// <summary>The manifest's <c>Name</c> in the user's language.</summary>
    string FriendlyName { get; }

    string? Description { get; }

    string? Version { get; }

    string ModuleDir { get; }

    /// <summary>
    /// Whether instances may be made: by default for all but Reactables. Setting it starts a Reactable in a running
    /// player, even one that was turned off for failing. Clearing it ends no instance.
    /// </summary>
    bool TargetCreationAllowed { get; set; }

    /// <param name="key">With or without its <c>X-</c>.</param>
    string? GetExtraData(string key);

    /// <summary>Whether the semicolon-separated list under an extra key holds exactly this value.</summary>
    bool ExtraDataListsValue(string key, string value);

    Task<EnhancerInterfaces> GetTargetInterfacesAsync(CancellationToken cancellation = default);

    Task<bool> TargetHasInterfaceAsync(EnhancerInterfaces kind, CancellationToken cancellation = default);

    /// <summary>Its global and local properties.</summary>
    Task<IReadOnlyList<IEnhancerProperty>> GetTargetPropertiesAsync(CancellationToken cancellation = default);

    /// <summary>Sets a local property for this player. A running Reactable gets it in order with its events.</summary>
    Task SetLocallyAsync(string name, object? value, CancellationToken cancellation = default);
}

/// <summary>A setting that an enhancer declares.</summary>
[ScriptObject]
public interface IEnhancerProperty
{
    /// <summary>In lower case, with dashes between words.</summary>
    string Name { get; }

    EnhancerParamFlags Flags { get; }

    /// <summary>A label for settings screens.</summary>
    string? Nick { get; }

    /// <summary>A sentence of help for settings screens.</summary>
    string? Blurb { get; }

    object? DefaultValue { get; }

    /// <summary>Null unless the type is a number.</summary>
    double? Minimum { get; }

    /// <summary>Null unless the type is a number.</summary>
    double? Maximum { get; }

    /// <summary>An enum's choices.</summary>
    IReadOnlyList<string> Values { get; }
}
