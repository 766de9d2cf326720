using System.Diagnostics;

namespace Clapper.Plugins;

/// <summary>A harvest, with the enhancer that made it and its place in the cache.</summary>
internal sealed record Extraction(EnhancerProxy Proxy, Harvest Harvest, HarvestCache Cache, bool FromCache);

/// <summary>Runs one player's extractions and parses, each on a new instance.</summary>
internal sealed class Jobs(SharedServices services)
{
    // The end of the last job for each enhancer and URI. The next waits for it, and may then find the cache filled.
    private readonly Dictionary<(string Module, string Uri), Task> _lines = [];

    public IResolveObserver? Observer { get; set; }

    /// <returns>Null when the enhancer is not allowed.</returns>
    /// <exception cref="EnhancerException">It failed.</exception>
    public async Task<Extraction?> ExtractAsync(EnhancerProxy proxy, string uri, CancellationToken cancellation)
    {
        var line = (proxy.ModuleName, uri);
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var usesCache = proxy.Enhancer.Rules.UsesCache;
        Task ahead;
        lock (_lines)
        {
            ahead = usesCache ? _lines.GetValueOrDefault(line) ?? Task.CompletedTask : Task.CompletedTask;
            _lines[line] = turn.Task;
        }

        try
        {
            await ahead.WaitAsync(cancellation).ConfigureAwait(false);
            return await AnnouncingAsync(proxy, async outcome =>
            {
                var configuration = proxy.ConfigurationFor(outcome.Description!);
                var cache = new HarvestCache(services.Options, proxy.ModuleName, outcome.Identity, uri, configuration);
                if (usesCache && cache.Read() is { } cached)
                {
                    return new Extraction(proxy, cached, cache, FromCache: true);
                }

                var harvest = await RunAsync(proxy, EnhancerDescription.Extract, [new ScriptUri(uri)], () => new Harvest(), cancellation).ConfigureAwait(false);
                if (harvest.MediaType is null || harvest.Data.Length > services.Options.Limits.DataBytes)
                {
                    throw new EnhancerException(proxy.ModuleName, harvest.MediaType is null
                        ? "extract returned without filling the harvest"
                        : $"its harvest is past the limit of {Sizes.Format(services.Options.Limits.DataBytes)}");
                }

                cache.Write(harvest);
                return new Extraction(proxy, harvest, cache, FromCache: false);
            }, cancellation).ConfigureAwait(false);
        }
        finally
        {
            lock (_lines)
            {
                _ = _lines.GetValueOrDefault(line) == turn.Task && _lines.Remove(line);
            }

            turn.SetResult();
        }
    }

    /// <inheritdoc cref="ExtractAsync"/>
    public Task<Playlist?> ParseAsync(EnhancerProxy proxy, string uri, ReadOnlyMemory<byte> data, CancellationToken cancellation) => AnnouncingAsync(proxy, async _ =>
    {
        var playlist = await RunAsync(
            proxy, EnhancerDescription.Parse, [new ScriptUri(uri), data], () => new Playlist { Limit = services.Options.Limits.PlaylistEntries }, cancellation).ConfigureAwait(false);
        return playlist.Count > 0 ? playlist : throw new EnhancerException(proxy.ModuleName, "the playlist is empty: it found no entries");
    }, cancellation);

    private async Task<T?> AnnouncingAsync<T>(EnhancerProxy proxy, Func<LoadOutcome, Task<T>> job, CancellationToken cancellation)
        where T : class
    {
        var start = Stopwatch.GetTimestamp();
        try
        {
            var result = proxy.ExplicitlyAllowed != false
                && await proxy.Enhancer.DescribeAsync(cancellation).ConfigureAwait(false) is var outcome
                && (proxy.ExplicitlyAllowed ?? EnhancerProxy.AllowedByDefault(outcome.Description!))
                ? await job(outcome).ConfigureAwait(false)
                : null;
            Observer?.Tried(proxy, result, Stopwatch.GetElapsedTime(start));
            return result;
        }
        catch (EnhancerException error)
        {
            cancellation.ThrowIfCancellationRequested();
            Observer?.Tried(proxy, error, Stopwatch.GetElapsedTime(start));
            services.Reporter.Announce(error);
            throw;
        }
    }

    /// <param name="makeResult">Makes the last argument, which the enhancer fills.</param>
    private async Task<T> RunAsync<T>(EnhancerProxy proxy, string method, object?[] arguments, Func<T> makeResult, CancellationToken cancellation)
    {
        for (var retried = false; ; retried = true)
        {
            var code = proxy.Enhancer.Acquire();
            var instance = new RunningInstance(code, services.Options.Limits.CallTime, code.Report);
            try
            {
                await instance.CreateAsync(method == EnhancerDescription.Extract ? EnhancerInterfaces.Extractable : EnhancerInterfaces.Playlistable, cancellation).ConfigureAwait(false);
                foreach (var (name, value) in proxy.ConfigurationFor(instance.Description))
                {
                    await instance.SetPropertyAsync(name, value, cancellation).ConfigureAwait(false);
                }

                var result = makeResult();
                await instance.CallAsync(method, [.. arguments, result], cancellation).ConfigureAwait(false);
                return result;
            }
            catch (EnhancerException error) when (error.Kind == FailureKind.Collateral && !retried)
            {
                // Another call was stuck, and took this one down with it.
            }
            finally
            {
                // Whoever cancelled has moved on, and must not wait for a script that takes no notice.
                await instance.ReleaseAsync().WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
