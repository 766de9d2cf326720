using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Clapper.Plugins;

/// <summary>
/// Supervises one version of an enhancer's code, from its launch to its end. Users hold leases on it. Once it is
/// retired it takes no new ones, and closes when the last is returned: that is how calls in flight finish on an old
/// version. Once it is killed, every call ends at once with the cause.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Its token sources have no timers, and the context is closed with the session.")]
internal sealed class LoadedEnhancer : IModuleHost
{
    // For the engine to start and compile. It is no part of the script's own time, which a user may set very short.
    private static readonly TimeSpan s_launchTime = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan s_spareDelay = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan s_shutdownGrace = TimeSpan.FromMilliseconds(300);

    private readonly EnhancerHostOptions _options;
    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<string, string> _files = [];
    private readonly ConcurrentDictionary<int, Action<EnhancerException>> _instances = [];
    private readonly CancellationTokenSource _retired = new();
    private readonly CancellationTokenSource _killed = new();
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly EnhancerContext _context;
    private readonly Action _fileTracked;
    private IEnhancerSession? _session;
    private int _leases = 1;
    private int _lastInstance;
    private bool _stuck;
    private bool _closing;

    /// <summary>Starts loading. The caller holds the first lease.</summary>
    /// <param name="fileTracked">Called each time <see cref="Files"/> grows.</param>
    public LoadedEnhancer(Manifest manifest, EnhancerRuntime runtime, Dependencies dependencies, SharedServices services, Action fileTracked)
    {
        _fileTracked = fileTracked;
        Manifest = manifest;
        Services = services;
        _options = services.Options;
        Output = new OutputMeter(manifest.Module, services.Reporter, Died);
        _context = new EnhancerContext(this, IEnhancerSession.ModuleInstance, _options.Limits.LongestTime, Report);
        Prepared = Task.Run(() => PrepareAsync(runtime, dependencies));
        Loaded = LoadAsync(dependencies);
        Replenished = _options.Watch && runtime is not ProcessRuntime ? ReplenishAsync() : Task.CompletedTask;
    }

    public Manifest Manifest { get; }

    public SharedServices Services { get; }

    public OutputMeter Output { get; }

    public IEnhancerContext Context => _context;

    /// <summary>Ends when the engine is up, before any of the enhancer's code has run.</summary>
    public Task Prepared { get; }

    public Task<EnhancerDescription> Loaded { get; }

    /// <summary>Ends when a spare worker for the next version has been started, if there is to be one.</summary>
    public Task Replenished { get; }

    public Task Closed => _closed.Task;

    /// <summary>There once <see cref="Prepared"/> has succeeded.</summary>
    public IEnhancerSession Session => _session!;

    /// <summary>Each file of the code, as it was when it was read.</summary>
    public IReadOnlyDictionary<string, string> Files => _files;

    /// <summary>Fires when long-lived instances should move to a newer version; <see cref="Death"/> says if they must.</summary>
    public CancellationToken Retired => _retired.Token;

    public EnhancerException? Death { get; private set; }

    public bool TryLease()
    {
        lock (_gate)
        {
            _leases += _retired.IsCancellationRequested ? 0 : 1;
            return !_retired.IsCancellationRequested;
        }
    }

    public void ReturnLease()
    {
        lock (_gate)
        {
            _leases--;
            CloseIfUnused();
        }
    }

    public void Retire()
    {
        lock (_gate)
        {
            _ = _retired.CancelAsync();
            CloseIfUnused();
        }
    }

    /// <returns>Whether this was the first cause.</returns>
    public bool Kill(EnhancerException cause)
    {
        lock (_gate)
        {
            if (Death is not null || _closing)
            {
                return false;
            }

            Death = cause;
            _ = _killed.CancelAsync();
            Retire();
            return true;
        }
    }

    /// <summary>Closes it, giving instances that are being released only a moment to finish.</summary>
    public async Task ShutDownAsync()
    {
        Retire();
        await Closed.WaitAsync(s_shutdownGrace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Kill(Error("it was unloaded", FailureKind.Collateral));
        await Closed.ConfigureAwait(false);
    }

    /// <summary>Gives up on a call that will not end. A thread cannot be taken back, so this version has to go.</summary>
    public void Abandon()
    {
        _stuck = true;
        if (!Loaded.IsCompletedSuccessfully || Loaded.Result.SingleThreaded)
        {
            Kill(Error("it was stopped because another of its calls was stuck", FailureKind.Collateral));
        }

        Retire();
    }

    /// <summary>Waits for the code to load, giving its top level no longer than the caller's own limit.</summary>
    public async Task<EnhancerDescription> WaitLoadedAsync(TimeSpan limit, CancellationToken cancellation)
    {
        await Prepared.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            return await Loaded.WaitAsync(limit, cancellation).ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            Kill(TimedOut("loading its code", limit));
            return await Loaded.ConfigureAwait(false);
        }
    }

    /// <summary>Waits for a call of the session until it ends, the limit passes, or the code dies.</summary>
    /// <param name="what">The call, as the subject of a sentence.</param>
    /// <exception cref="EnhancerException">It did not end well.</exception>
    public async Task SuperviseAsync(Task call, string what, TimeSpan limit, CancellationToken cancellation = default)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _killed.Token);
        await call.WaitAsync(limit, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        if (call.IsCompletedSuccessfully)
        {
            return;
        }

        if (Death is { } death)
        {
            throw death;
        }

        if (call.Exception?.InnerException is { } error)
        {
            throw Error(error as ScriptException ?? new ScriptException(error.Message));
        }

        if (!Loaded.IsCompleted)
        {
            Kill(TimedOut(what, limit));
        }

        Abandon();
        throw TimedOut(what, limit);
    }

    /// <param name="uncaught">Gets the instance's errors that belong to no call, until <see cref="RemoveInstance"/>.</param>
    public int AddInstance(Action<EnhancerException> uncaught)
    {
        var id = Interlocked.Increment(ref _lastInstance);
        _instances[id] = uncaught;
        return id;
    }

    public void RemoveInstance(int id) => _instances.TryRemove(id, out _);

    public EnhancerException Error(string cause, FailureKind kind = FailureKind.Fault) => new(Manifest.Module, Services.Reporter.Redact(cause), null, kind);

    public void Report(EnhancerException error)
    {
        // Through the meter, since a failing timer could otherwise report without end.
        if (error.Kind != FailureKind.Collateral && Death != error && Output.AdmitFailure())
        {
            Services.Reporter.Fail(error);
        }
    }

    public void Track(string path)
    {
        if (!_files.ContainsKey(path) && _files.TryAdd(path, FileStamps.Of(path)))
        {
            _fileTracked();
        }
    }

    public void Print(string line) => Output.Write(LogLevel.Information, line);

    public void Uncaught(int instance, ScriptException error) => (_instances.GetValueOrDefault(instance) ?? Report)(Error(error));

    public void Died(ScriptException cause)
    {
        var unwatched = _leases == 0;
        if (Kill(Error(cause)) && unwatched)
        {
            Services.Reporter.Fail(Death!);
        }
    }

    private EnhancerException Error(ScriptException error) => new(Manifest.Module, Services.Reporter.Redact(error.Message), error.Frames);

    private EnhancerException TimedOut(string what, TimeSpan limit) =>
        Error($"{what} timed out: it did not finish within the time limit of {Sizes.Format(limit)}{(Output.IsFlooding ? ", and printed a flood of output" : "")}", FailureKind.Timeout);

    private async Task PrepareAsync(EnhancerRuntime runtime, Dependencies dependencies)
    {
        try
        {
            var (source, plan) = Launcher.Plan(Manifest, runtime, dependencies, _options, Track);
            lock (_gate)
            {
                _session = _closing
                    ? throw Death ?? Error("it was unloaded", FailureKind.Collateral)
                    : Launcher.Start(runtime, source, plan, Services, this);
            }

            await SuperviseAsync(_session.PrepareAsync(), $"starting {plan.Engine}", s_launchTime).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            var cause = error as EnhancerException ?? Error(error as ScriptException ?? new ScriptException(error.Message));
            Kill(new(Manifest.Module, cause.Cause, cause.Frames, FailureKind.Unloadable));
            throw Death ?? cause;
        }
    }

    private async Task<EnhancerDescription> LoadAsync(Dependencies dependencies)
    {
        await Prepared.ConfigureAwait(false);
        try
        {
            await dependencies.LoadAsync().ConfigureAwait(false);
            var loading = Session.LoadAsync();
            await SuperviseAsync(loading, "loading its code", _options.Limits.LongestTime).ConfigureAwait(false);
            var description = new EnhancerDescription(await loading.ConfigureAwait(false));
            description.Warnings.ForEach(warning => Services.Reporter.Warn($"{Manifest.Module}: {warning}"));
            return description;
        }
        catch (Exception error)
        {
            var cause = error as EnhancerException ?? Error(error as ScriptException ?? new ScriptException(error.Message));
            Kill(cause);
            throw Death ?? cause;
        }
    }

    // Not at once: a worker that is starting would take the cores from this one. A broken save is followed by another, too.
    private async Task ReplenishAsync()
    {
        await ((Task)Loaded).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(s_spareDelay).ConfigureAwait(false);
        if (_session is WorkerSession worker)
        {
            Services.Workers.Replenish(worker.Command);
        }
    }

    private void CloseIfUnused()
    {
        if (!_closing && _retired.IsCancellationRequested && (_leases == 0 || Death is not null))
        {
            _closing = true;
            _ = Task.Run(async () =>
            {
                _context.Close();
                await (_session?.CloseAsync(gently: Death is null && !_stuck && Loaded.IsCompleted) ?? Task.CompletedTask).ConfigureAwait(false);

                // Whatever still waits for the code, such as its own loading, must not wait for ever.
                Death ??= Error("it was unloaded", FailureKind.Collateral);
                await _killed.CancelAsync().ConfigureAwait(false);
                _closed.SetResult();
            });
        }
    }
}
