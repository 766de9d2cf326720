namespace Clapper.Plugins;

/// <summary>The state of one enhancer's files that the reloader last acted on. The reloader's lock guards it.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Its token sources have no timers.")]
internal sealed class Watched(InstalledEnhancer enhancer)
{
    private Dictionary<string, string> _seen = [];
    private Manifest? _manifest;
    private CancellationTokenSource? _cancellation;
    private Task _reload = Task.CompletedTask;

    public InstalledEnhancer Enhancer => enhancer;

    /// <summary>
    /// Each file with the stamp that needs no reload. Files of earlier versions stay in, since a version that fails
    /// early never gets to read them, and mending it may mean changing one of them.
    /// </summary>
    public IReadOnlyDictionary<string, string> Files
    {
        get
        {
            foreach (var (path, stamp) in enhancer.LastLaunched?.Files ?? new Dictionary<string, string>())
            {
                _seen.TryAdd(path, stamp);
            }

            return _seen;
        }
    }

    /// <summary>The new stamps of the files that have changed.</summary>
    public List<string> Changes() =>
        [.. Files.Select(file => (Old: file.Value, New: FileStamps.Of(file.Key))).Where(stamps => stamps.Old != stamps.New).Select(stamps => stamps.New)];

    public bool IsSame(Manifest manifest) => _manifest?.Path == manifest.Path && _manifest.Checksum == manifest.Checksum;

    public void ForgetManifest() => _manifest = null;

    public void Saw(Manifest manifest, EnhancerRuntime runtime)
    {
        _manifest = manifest;
        _seen = Files.Keys.Union(Launcher.Candidates(manifest, runtime)).ToDictionary(path => path, FileStamps.Of);
    }

    /// <summary>Runs a reload in the background, in place of any that is under way.</summary>
    public void StartReload(Func<CancellationToken, Task> reload)
    {
        var previous = CancelReload();
        var cancellation = (_cancellation = new()).Token;
        _reload = Task.Run(async () =>
        {
            await previous.ConfigureAwait(false);
            await reload(cancellation).ConfigureAwait(false);
        });
    }

    public Task CancelReload()
    {
        _ = _cancellation?.CancelAsync();
        return _reload;
    }
}
