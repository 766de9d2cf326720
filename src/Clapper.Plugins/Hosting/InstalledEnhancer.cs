namespace Clapper.Plugins;

/// <summary>One module of a host, shared by all its proxies. It launches the code on demand, and again after it has died.</summary>
internal sealed class InstalledEnhancer(Manifest manifest, EnhancerRuntime runtime, SharedServices services, Func<string, InstalledEnhancer?> find)
{
    private readonly Lock _gate = new();

    // Every version that has not closed yet, retired ones included.
    private readonly HashSet<LoadedEnhancer> _open = [];
    private Version? _current;
    private MatchRules? _rules;

    /// <summary>Raised each time the version that was launched last turns out to have another file.</summary>
    public event Action? FilesChanged;

    public string Module { get; } = manifest.Module;

    public Manifest Manifest { get; private set; } = manifest;

    public EnhancerRuntime Runtime { get; private set; } = runtime;

    public SharedServices Services => services;

    public MatchRules Rules => _rules is { } rules && rules.Manifest == Manifest ? rules : _rules = new(Manifest, services.Reporter);

    /// <summary>Set while its manifest is gone, and for good once the host is disposed.</summary>
    public bool Removed { get; private set; }

    /// <summary>The version that was launched last, whether or not it loaded or took over.</summary>
    public LoadedEnhancer? LastLaunched { get; private set; }

    /// <summary>Whether a version is loaded, or loading, and in service.</summary>
    public bool IsRunning => _current?.Code.Retired.IsCancellationRequested == false;

    /// <summary>What is known without running any code.</summary>
    public LoadOutcome? Known => IsRunning && _current is { Outcome.IsCompleted: true } current
        ? current.Outcome.Result
        : DescriptionCache.Read(services.Options, Manifest);

    /// <summary>Why it cannot be used, as far as is known without running any code.</summary>
    public string? Problem => Launcher.WhyMissing(Manifest, Runtime) ?? new Dependencies(Manifest, find).Problem
        ?? (Known is { } known ? known.Failure ?? known.Description!.WhyNot(EnhancerDescription.AnyInterface) : null);

    /// <exception cref="ScriptException">The code is missing, or nothing can run it.</exception>
    public LaunchPlan Plan() => Launcher.Plan(Manifest, Runtime, new(Manifest, find), services.Options, _ => { }).Plan;

    /// <summary>The version in service, launched if need be, with a lease for the caller.</summary>
    public LoadedEnhancer Acquire() => AcquireVersion().Code;

    /// <summary>Runs the code only if nothing is known of it.</summary>
    /// <exception cref="EnhancerException">It does not load.</exception>
    public async Task<LoadOutcome> DescribeAsync(CancellationToken cancellation) =>
        Known is { Description: not null } known ? known : await LoadAsync(cancellation).ConfigureAwait(false);

    /// <exception cref="EnhancerException">It does not load.</exception>
    public async Task<LoadOutcome> LoadAsync(CancellationToken cancellation)
    {
        var (code, outcome) = AcquireVersion();
        try
        {
            await ((Task)code.WaitLoadedAsync(services.Options.Limits.CallTime, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var loaded = await outcome.WaitAsync(cancellation).ConfigureAwait(false);
            await code.Loaded.ConfigureAwait(false);
            return loaded;
        }
        finally
        {
            code.ReturnLease();
        }
    }

    /// <summary>Takes a new manifest without running any code. A version in service is retired.</summary>
    public void Replace(Manifest newManifest, EnhancerRuntime newRuntime) => Install(newManifest, newRuntime, null);

    /// <summary>Loads a new version beside the one in service, and swaps them only if it loads and can be constructed.</summary>
    /// <exception cref="EnhancerException">It cannot. The version in service stays.</exception>
    public async Task ReloadAsync(Manifest newManifest, EnhancerRuntime newRuntime, CancellationToken cancellation)
    {
        var onlyDependency = Known?.Description?.Interfaces == EnhancerInterfaces.None && !Rules.TakesJobs;
        Version next;
        lock (_gate)
        {
            // With nothing to keep running, the files as they are now are all there is to use.
            (Manifest, Runtime) = IsRunning ? (Manifest, Runtime) : (newManifest, newRuntime);
            next = Launch(newManifest, newRuntime);
        }

        var trial = new RunningInstance(next.Code, services.Options.Limits.CallbackTime, _ => { }) { Context = { IsTrial = true } };
        try
        {
            await (onlyDependency
                ? next.Code.WaitLoadedAsync(services.Options.Limits.CallbackTime, cancellation)
                : trial.CreateAsync(EnhancerDescription.AnyInterface, cancellation)).ConfigureAwait(false);
            await next.Outcome.ConfigureAwait(false);
            cancellation.ThrowIfCancellationRequested();
        }
        catch
        {
            next.Code.Kill(next.Code.Error("it was unloaded", FailureKind.Collateral));
            throw;
        }
        finally
        {
            await trial.ReleaseAsync().ConfigureAwait(false);
        }

        Install(newManifest, newRuntime, next);
    }

    public void SetRemoved(bool removed)
    {
        lock (_gate)
        {
            Removed = removed;
            _current?.Code.Retire();
        }
    }

    /// <summary>Ends every version, without waiting for calls in flight.</summary>
    public Task CloseAsync()
    {
        lock (_gate)
        {
            SetRemoved(true);
            return Task.WhenAll(_open.ToList().Select(code => code.ShutDownAsync()));
        }
    }

    private void Install(Manifest newManifest, EnhancerRuntime newRuntime, Version? next)
    {
        lock (_gate)
        {
            var old = _current;
            (Manifest, Runtime, _current) = (newManifest, newRuntime, next);
            old?.Code.Retire();
            if (Removed)
            {
                next?.Code.Retire();
            }
        }
    }

    private Version AcquireVersion()
    {
        lock (_gate)
        {
            return _current?.Code.TryLease() == true ? _current : _current = Launch(Manifest, Runtime);
        }
    }

    private Version Launch(Manifest of, EnhancerRuntime by)
    {
        if (Removed)
        {
            throw new EnhancerException(Module, "it is no longer installed", kind: FailureKind.Unloadable);
        }

        var code = LastLaunched = new LoadedEnhancer(of, by, new(of, find), services, () => FilesChanged?.Invoke());
        _open.Add(code);
        _ = ForgetWhenClosedAsync(code);
        return new(code, RecordAsync(code));
    }

    private async Task ForgetWhenClosedAsync(LoadedEnhancer code)
    {
        await code.Closed.ConfigureAwait(false);
        lock (_gate)
        {
            _open.Remove(code);
        }
    }

    private async Task<LoadOutcome> RecordAsync(LoadedEnhancer code)
    {
        try
        {
            return DescriptionCache.Write(services.Options, code, await code.Loaded.ConfigureAwait(false), null);
        }
        catch (EnhancerException error)
        {
            return error.Kind == FailureKind.Collateral ? new(null, error.Detail, "") : DescriptionCache.Write(services.Options, code, null, error.Detail);
        }
    }

    private sealed record Version(LoadedEnhancer Code, Task<LoadOutcome> Outcome);
}
