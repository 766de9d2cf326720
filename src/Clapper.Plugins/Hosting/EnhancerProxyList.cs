using System.Collections;
using System.Collections.Concurrent;

namespace Clapper.Plugins;

/// <summary>
/// A host's enhancers in order of their names, which is their priority, with one set of allowed flags and local
/// values. The host has the global list, and each player a copy. Under hot reload it follows the search folders.
/// </summary>
public sealed class EnhancerProxyList : IReadOnlyList<EnhancerProxy>, IEnhancerProxyList
{
    // By module, so that both outlast an enhancer's removal and can be given before it is installed.
    private readonly ConcurrentDictionary<string, bool> _allowed;
    private readonly ConcurrentDictionary<(string Module, string Property), object?> _local = [];
    private readonly ConcurrentDictionary<InstalledEnhancer, EnhancerProxy> _proxies = [];
    private readonly bool _isGlobal;

    internal EnhancerProxyList(EnhancerHost host, EnhancerProxyList? original)
    {
        Host = host;
        _isGlobal = original is null;
        _allowed = new(original?._allowed ?? []);
    }

    /// <summary>With the module, whenever its flag is set to true, even if it was already.</summary>
    internal event Action<string>? Enabled;

    internal event Action<string>? LocalChanged;

    public int Count => Host.Enhancers.Count;

    int IEnhancerProxyList.NProxies => Count;

    IReadOnlyList<IEnhancerProxy> IEnhancerProxyList.Items => [.. this];

    internal EnhancerHost Host { get; }

    internal IEnumerable<EnhancerProxy> Parsers => Host.Enhancers.Where(enhancer => enhancer.Rules.TakesData).Select(ProxyOf);

    /// <summary>Those whose flag has been set to true, in order.</summary>
    internal IEnumerable<EnhancerProxy> TurnedOn => _allowed.IsEmpty ? [] : Host.Enhancers.Where(enhancer => AllowedFlagOf(enhancer.Module) == true).Select(ProxyOf);

    public EnhancerProxy this[int index] => ProxyOf(Host.Enhancers[index]);

    /// <returns>Null when the index is out of range.</returns>
    public EnhancerProxy? GetProxy(int index) => Host.Enhancers.ElementAtOrDefault(index) is { } enhancer ? ProxyOf(enhancer) : null;

    public EnhancerProxy? GetProxyByModule(string moduleName) => Host.Find(moduleName) is { } enhancer ? ProxyOf(enhancer) : null;

    /// <summary>The enhancers that would be tried for a URI, in order. It runs no code.</summary>
    public IEnumerable<EnhancerProxy> FindExtractors(string uri) => Matching(uri).Where(proxy => proxy.TargetCreationAllowed);

    public bool CanExtract(string uri) => FindExtractors(uri).Any();

    /// <summary>A list with these flags as they are now, and no local values. Later changes do not cross.</summary>
    public EnhancerProxyList Copy() => new(Host, this);

    public IEnumerator<EnhancerProxy> GetEnumerator() => Host.Enhancers.Select(ProxyOf).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    IEnhancerProxy? IEnhancerProxyList.GetProxy(int index) => GetProxy(index);

    IEnhancerProxy? IEnhancerProxyList.GetProxyByModule(string moduleName) => GetProxyByModule(moduleName);

    internal IEnumerable<EnhancerProxy> Matching(string uri)
    {
        var parts = UriText.Parse(uri ?? throw new ArgumentNullException(nameof(uri)));
        return Host.Enhancers.Where(enhancer => enhancer.Rules.Matches(parts)).Select(ProxyOf);
    }

    internal bool? AllowedFlagOf(string module) => _allowed.TryGetValue(module, out var allowed) ? allowed : null;

    internal void SetAllowed(string module, bool allowed)
    {
        _allowed[module] = allowed;
        if (allowed)
        {
            Enabled?.Invoke(module);
        }
    }

    internal Dictionary<string, object?> LocalValuesOf(string module) =>
        _local.Where(value => value.Key.Module == module).ToDictionary(value => value.Key.Property, value => value.Value);

    internal void SetLocal(string module, string property, object? value)
    {
        _local[(module, property)] = value;
        LocalChanged?.Invoke(module);
    }

    internal void RequireLocal()
    {
        if (_isGlobal)
        {
            throw new InvalidOperationException("local values belong to one player: use its proxies, not the host's");
        }
    }

    private EnhancerProxy ProxyOf(InstalledEnhancer enhancer) => _proxies.GetOrAdd(enhancer, static (enhancer, list) => new(enhancer, list), this);
}
