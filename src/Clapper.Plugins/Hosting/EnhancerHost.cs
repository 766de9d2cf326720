using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Clapper.Plugins;

/// <summary>
/// The enhancers of an application, shared by its players. Making it reads the manifests and runs no enhancer's
/// code. Its events are raised on background threads, and their handlers must not block.
/// </summary>
public sealed class EnhancerHost : IAsyncDisposable
{
    // Entries are never dropped, so that a proxy stays valid when its enhancer is removed and comes back.
    private readonly ConcurrentDictionary<string, InstalledEnhancer> _known = [];
    private readonly Reloader? _reloader;

    public EnhancerHost(EnhancerHostOptions? options = null)
    {
        options ??= new();
        Services = new(options, new Reporter(options.LoggerFactory, failure => Raise(EnhancerFailed, failure)));
        Discovery = new(options);
        Proxies = new(this, null);
        var (found, rejected) = Discovery.Scan();
        found.ForEach(enhancer => Add(enhancer.Manifest, enhancer.Runtime));
        Publish(rejected);
        _reloader = options.Watch ? new Reloader(this) : null;
    }

    /// <summary>Under hot reload: a new version, or a new enhancer, is in service.</summary>
    public event EventHandler<EnhancerEventArgs>? EnhancerReloaded;

    /// <summary>Under hot reload: an enhancer's manifest has gone.</summary>
    public event EventHandler<EnhancerEventArgs>? EnhancerRemoved;

    /// <summary>An enhancer failed to load or reload, threw, or was stopped.</summary>
    public event EventHandler<EnhancerFailedEventArgs>? EnhancerFailed;

    /// <summary>Before <see cref="EnhancerReloaded"/> and <see cref="EnhancerRemoved"/>, for players to follow.</summary>
    internal event Action<string>? Replaced;

    /// <summary>Asks the players whether any of them has switched an enhancer on or off.</summary>
    internal event Func<string, bool?>? AllowedByPlayer;

    /// <summary>The global list. A player copies its flags when the player is made.</summary>
    public EnhancerProxyList Proxies { get; }

    /// <summary>The manifests that were found and are not in use, each with its reason.</summary>
    public IReadOnlyList<RejectedEnhancer> Rejected { get; private set; } = [];

    internal SharedServices Services { get; }

    internal Discovery Discovery { get; }

    /// <summary>In order of priority. Replaced whole, never changed.</summary>
    internal IReadOnlyList<InstalledEnhancer> Enhancers { get; private set; } = [];

    /// <summary>Unloads every enhancer, without waiting for one that is stuck. Dispose the players first.</summary>
    public async ValueTask DisposeAsync()
    {
        await (_reloader?.DisposeAsync().AsTask() ?? Task.CompletedTask).ConfigureAwait(false);
        await Task.WhenAll(_known.Values.Select(enhancer => enhancer.CloseAsync()).Append(Services.Workers.DisposeAsync().AsTask())).ConfigureAwait(false);
        Services.Dispose();
    }

    internal InstalledEnhancer? Find(string module) => _known.GetValueOrDefault(module) is { Removed: false } enhancer ? enhancer : null;

    /// <summary>Whether its code may be run unasked, to try a new version.</summary>
    internal bool IsWanted(string module, bool byDefault)
    {
        var flags = (AllowedByPlayer?.GetInvocationList() ?? []).Select(ask => ((Func<string, bool?>)ask)(module)).DefaultIfEmpty(Proxies.AllowedFlagOf(module));
        return flags.Any(flag => flag ?? byDefault);
    }

    /// <summary>It is listed with the next <see cref="Publish"/>.</summary>
    internal InstalledEnhancer Add(Manifest manifest, EnhancerRuntime runtime)
    {
        var enhancer = _known.GetOrAdd(manifest.Module, _ => new(manifest, runtime, Services, Find));
        enhancer.Replace(manifest, runtime);
        enhancer.SetRemoved(false);
        return enhancer;
    }

    internal void Publish(IReadOnlyList<RejectedEnhancer>? rejected = null)
    {
        lock (_known)
        {
            Rejected = rejected ?? Rejected;
            var enhancers = _known.Values.Where(enhancer => !enhancer.Removed).ToList();
            enhancers.Sort((a, b) => string.CompareOrdinal(a.Manifest.Rank, b.Manifest.Rank));
            Enhancers = enhancers;
        }
    }

    internal void AnnounceChange(InstalledEnhancer enhancer)
    {
        Publish();
        Replaced?.Invoke(enhancer.Module);
        Raise(enhancer.Removed ? EnhancerRemoved : EnhancerReloaded, new(enhancer.Module));
    }

    private void Raise<T>(EventHandler<T>? handlers, T arguments)
    {
        try
        {
            handlers?.Invoke(this, arguments);
        }
        catch (Exception error)
        {
            Services.Reporter.Logger.LogError(error, "An event handler of the application failed: {Cause}", error.Message);
        }
    }
}
