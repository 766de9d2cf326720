namespace Clapper.Plugins;

/// <summary>Hot reload: when files have changed and gone quiet, compares the search folders with what is installed.</summary>
internal sealed class Reloader : IAsyncDisposable
{
    /// <summary>Long enough to join the writes of one save.</summary>
    private static readonly TimeSpan s_quiet = TimeSpan.FromMilliseconds(40);

    /// <summary>How long a file that is empty or gone is taken to be in the middle of a save.</summary>
    private static readonly TimeSpan s_settle = TimeSpan.FromMilliseconds(700);

    private readonly EnhancerHost _host;
    private readonly SourceWatcher _watcher;
    private readonly Timer _timer;

    // Held for a whole comparison. It guards all that follows.
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Watched> _watched = [];
    private readonly HashSet<string> _reported;
    private long _lastChange;
    private long? _waitingSince;
    private bool _disposed;

    public Reloader(EnhancerHost host)
    {
        _host = host;
        _reported = [.. host.Rejected.Select(rejected => rejected.Reason)];
        _timer = new Timer(_ => Compare());
        _watcher = new SourceWatcher(host.Discovery.Folders, host.Services, OnChange);
        lock (_gate)
        {
            foreach (var enhancer in host.Enhancers)
            {
                Watch(enhancer).Saw(enhancer.Manifest, enhancer.Runtime);
            }

            UpdateWatches();
        }
    }

    public async ValueTask DisposeAsync()
    {
        List<Task> reloads;
        lock (_gate)
        {
            _disposed = true;
            _watcher.Dispose();
            _timer.Dispose();
            reloads = [.. _watched.Values.Select(watched => watched.CancelReload())];
        }

        await Task.WhenAll(reloads).ConfigureAwait(false);
    }

    private void OnChange()
    {
        Volatile.Write(ref _lastChange, Environment.TickCount64);
        _timer.Change(s_quiet, Timeout.InfiniteTimeSpan);
    }

    private Watched Watch(InstalledEnhancer enhancer)
    {
        if (!_watched.TryGetValue(enhancer.Module, out var watched))
        {
            watched = _watched[enhancer.Module] = new(enhancer);

            // A new file needs watching, and may have been edited since it was read.
            enhancer.FilesChanged += () => _timer.Change(s_quiet, Timeout.InfiniteTimeSpan);
        }

        return watched;
    }

    private void UpdateWatches() => _watcher.Update(_watched.Values.SelectMany(watched => watched.Files.Keys));

    private void Compare()
    {
        lock (_gate)
        {
            if (_disposed)
            {
                return;
            }

            // Watches first: a change that comes during the comparison must raise another.
            UpdateWatches();

            // A comparison may come upon half a save before the watcher has told of it, so the wait also counts from first sight.
            var settled = _waitingSince is { } since && Environment.TickCount64 - Math.Max(since, Volatile.Read(ref _lastChange)) >= s_settle.TotalMilliseconds;
            var (found, rejected) = _host.Discovery.Scan();
            var winners = found.ToDictionary(entry => entry.Manifest.Module);
            var waiting = false;
            foreach (var module in winners.Keys.Union(_host.Enhancers.Select(enhancer => enhancer.Module)).ToList())
            {
                var installed = _host.Find(module);
                var isFound = winners.TryGetValue(module, out var winner);
                if (installed is not null && rejected.Exists(file => file.Status == EnhancerStatus.Broken && file.ManifestPath == installed.Manifest.Path))
                {
                    continue;
                }

                var changes = installed is null ? [] : Watch(installed).Changes();
                if (installed is not null && isFound && changes.Count == 0 && Watch(installed).IsSame(winner.Manifest))
                {
                    continue;
                }

                var unfinished = !isFound || changes.Exists(FileStamps.IsMissingOrEmpty) || (installed is not null && !File.Exists(installed.Manifest.Path))
                    || !Launcher.Candidates(winner.Manifest, winner.Runtime).Any(file => !FileStamps.IsMissingOrEmpty(FileStamps.Of(file)));
                if (unfinished && !settled)
                {
                    waiting = true;
                }
                else if (isFound)
                {
                    Reload(Watch(installed ?? _host.Add(winner.Manifest, winner.Runtime)), winner.Manifest, winner.Runtime);
                }
                else
                {
                    _ = Watch(installed!).CancelReload();
                    installed!.SetRemoved(true);
                    _host.AnnounceChange(installed);
                }
            }

            waiting |= !Report(rejected, settled);
            _host.Publish(rejected);
            UpdateWatches();
            _waitingSince = waiting ? _waitingSince ?? Environment.TickCount64 : null;
            if (waiting)
            {
                _timer.Change(s_settle / 4, Timeout.InfiniteTimeSpan);
            }
        }
    }

    /// <returns>False when a broken manifest is left for later, since it may be half written.</returns>
    private bool Report(List<RejectedEnhancer> rejected, bool settled)
    {
        _reported.IntersectWith(rejected.Select(file => file.Reason));
        var fresh = rejected.FindAll(file => file.Status == EnhancerStatus.Broken && !_reported.Contains(file.Reason));
        foreach (var file in settled ? fresh : [])
        {
            _reported.Add(file.Reason);
            var installed = _host.Enhancers.FirstOrDefault(enhancer => enhancer.Manifest.Path == file.ManifestPath);
            _host.Services.Reporter.Fail(new(installed?.Module ?? file.ModuleName, file.Reason), installed is null ? null : "the previous version stays in use");
            if (installed is not null)
            {
                // So that putting the manifest back as it was counts as a change, and is acknowledged.
                Watch(installed).ForgetManifest();
            }
        }

        return settled || fresh.Count == 0;
    }

    private void Reload(Watched watched, Manifest manifest, EnhancerRuntime runtime)
    {
        var enhancer = watched.Enhancer;
        watched.Saw(manifest, runtime);
        watched.StartReload(async cancellation =>
        {
            try
            {
                if (enhancer.IsRunning || _host.IsWanted(enhancer.Module, byDefault: new MatchRules(manifest, _host.Services.Reporter).TakesJobs))
                {
                    await enhancer.ReloadAsync(manifest, runtime, cancellation).ConfigureAwait(false);
                }
                else
                {
                    enhancer.Replace(manifest, runtime);
                }

                HarvestCache.Clear(_host.Services.Options, enhancer.Module);
                _host.AnnounceChange(enhancer);
            }
            catch (EnhancerException error)
            {
                _host.Publish();
                _host.Services.Reporter.Fail(error, enhancer.IsRunning ? "the previous version stays in use" : null);
            }
            catch (OperationCanceledException)
            {
                // A newer save has taken over.
            }
        });
    }
}
