using System.Collections.Concurrent;

namespace Clapper.Plugins;

/// <summary>What one host shares among all of its enhancers. Each part is made when it is first needed.</summary>
internal sealed class SharedServices(EnhancerHostOptions options, Reporter reporter) : IDisposable
{
    private readonly ConcurrentDictionary<string, EnhancerStore> _stores = [];
    private readonly Lazy<HttpTransport> _http = new(() => new HttpTransport(options.Limits, options.MakeHttpHandler?.Invoke()));

    public EnhancerHostOptions Options => options;

    public Reporter Reporter => reporter;

    public SettingsFile Settings { get; } = new(options.SettingsPath, reporter.Logger);

    public SpareWorkers Workers { get; } = new(options);

    public HttpTransport Http => _http.Value;

    public EnhancerStore StoreOf(string module) =>
        _stores.GetOrAdd(module, _ => new(Path.Join(options.DataFolder, "stores", module + ".json"), options.Limits.StoreBytes, reporter));

    public void Dispose()
    {
        Settings.Dispose();
        if (_http.IsValueCreated)
        {
            Http.Dispose();
        }
    }
}
