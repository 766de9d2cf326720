using System.Collections.Concurrent;
using Clapper.Plugins;
using Clapper.Plugins.JavaScript;
using Microsoft.Extensions.Logging;

namespace Clapper.Cli;

/// <summary>A host for trying one enhancer. It has settings and a store of its own, which go with it, and canned replies for a network.</summary>
internal sealed class Workbench : IAsyncDisposable
{
    private readonly DirectoryInfo _home = Directory.CreateTempSubdirectory("clapper-bench-");
    private readonly LoopbackProxy _proxy;

    /// <param name="cache">Shared by several benches, so that a script is compiled once.</param>
    public Workbench(Manifest manifest, CannedHttp http, IClock clock, EnhancerLimits limits, string? cache = null)
    {
        _proxy = new(http);
        var options = ReferenceHost.Options(new LineLog(Log.Enqueue));
        (options.Clock, options.MakeHttpHandler, options.Limits) = (clock, () => http, limits with { RestartsPerMinute = 0 });
        (options.SettingsPath, options.DataFolder, options.CacheFolder) = (Path.Join(_home.FullName, "keyfile"), _home.FullName, cache);

        // The virtual clock can see into Jint only in this process. All else gets a worker, so that no crash ends the run.
        options.Isolation = new JavaScriptRuntime().Loaders.Contains(manifest.Loader) ? EnhancerIsolation.None : EnhancerIsolation.Process;
        foreach (var (name, value) in _proxy.Variables)
        {
            options.WorkerEnvironment[name] = value;
        }

        // Dependencies may be beside it, or installed.
        string[] others = manifest.Depends.Count == 0 ? [] : [Path.GetDirectoryName(manifest.Folder) ?? manifest.Folder, .. options.SearchPaths];
        options.SearchPaths.Clear();
        Array.ForEach([manifest.Folder, .. others], options.SearchPaths.Add);
        HarvestCache.Clear(options, manifest.Module);
        Host = new(options);
        Host.EnhancerFailed += (_, failure) => Failures.Enqueue(failure.Error);
    }

    public EnhancerHost Host { get; }

    /// <summary>What the enhancer has logged and printed, and the host's warnings about it.</summary>
    public ConcurrentQueue<string> Log { get; } = [];

    public ConcurrentQueue<EnhancerException> Failures { get; } = [];

    public async ValueTask DisposeAsync()
    {
        await Host.DisposeAsync().ConfigureAwait(false);
        _proxy.Dispose();
        _home.Delete(recursive: true);
    }

    private sealed class LineLog(Action<string> add, bool isHost = false) : ILoggerFactory, ILogger
    {
        public ILogger CreateLogger(string categoryName) => new LineLog(add, !categoryName.StartsWith(Reporter.EnhancerCategory, StringComparison.Ordinal));

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException("the bench is the only log");

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        // The host's errors are among the failures already.
        public bool IsEnabled(LogLevel logLevel) => isHost ? logLevel == LogLevel.Warning : logLevel > LogLevel.Debug;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            (IsEnabled(logLevel) ? add : null)?.Invoke(formatter(state, exception));

        public void Dispose()
        {
        }
    }
}
