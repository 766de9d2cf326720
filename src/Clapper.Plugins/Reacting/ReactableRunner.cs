namespace Clapper.Plugins;

/// <summary>Keeps one Reactable running for one player: feeds it events, moves it to new versions, and restarts it when it fails.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Its token source has no timer.")]
internal sealed class ReactableRunner
{
    /// <summary>How long quitting waits for the last events to be handled, and then again for the instance to clean up.</summary>
    private static readonly TimeSpan s_stopGrace = TimeSpan.FromMilliseconds(500);

    private readonly EnhancerProxy _proxy;
    private readonly ReactableHub _hub;
    private readonly SharedServices _services;
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _engineStarted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Queue<long> _restarts = [];
    private readonly Task _running;

    // The instance being served, and the one for which a move has been posted already.
    private volatile RunningInstance? _instance;
    private RunningInstance? _moving;

    /// <param name="replay">For one that starts late. Call with the player's lock held.</param>
    public ReactableRunner(EnhancerProxy proxy, ReactableHub hub, IEnumerable<PlayerEvent>? replay = null)
    {
        _proxy = proxy;
        _hub = hub;
        _services = proxy.Enhancer.Services;
        Mailbox.Restart(AsReplay(replay ?? []), keepBarriers: true);
        _running = Task.Run(RunAsync);
    }

    public string Module => _proxy.ModuleName;

    /// <summary>Closed once the runner has ended.</summary>
    public Mailbox Mailbox { get; } = new();

    /// <summary>Whether a version has come since it last took one. The hub sets it.</summary>
    public bool IsBehind { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    public Task EngineStarted => _engineStarted.Task;

    /// <summary>Ends when the first instance is ready for events, or has failed.</summary>
    public Task Started => _started.Task;

    /// <summary>The values are taken now, so that each change reaches the instance at its own place among the events.</summary>
    public void Reconfigure() => Mailbox.Post(new Configuration(
        _instance is { Code.Loaded.IsCompletedSuccessfully: true } instance ? (instance, _proxy.ConfigurationFor(instance.Description)) : null));

    /// <summary>If its code has been retired: earlier events go to the old instance, and later ones to the new, after a replay.</summary>
    public void MoveToNewVersion() => _hub.Replay(replay =>
    {
        if (_instance is { } instance && instance != _moving && instance.Code.Retired.IsCancellationRequested)
        {
            _moving = instance;
            Mailbox.Post(instance.Code.Death is { } death ? new Failure(instance, death) : new Move(instance, [.. AsReplay(replay)]), urgent: instance.Code.Death is not null);
        }
    });

    public async Task StopAsync()
    {
        await Mailbox.Flush().WaitAsync(s_stopGrace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _stop.CancelAsync().ConfigureAwait(false);
        await _running.WaitAsync(s_stopGrace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static IEnumerable<object> AsReplay(IEnumerable<PlayerEvent> events) => events.Select(change => new Replayed(change));

    private async Task RunAsync()
    {
        try
        {
            // Enabling an extractor must not start its runtime.
            object? state = null;
            var known = _proxy.Enhancer.Known?.Description?.Interfaces;
            for (var serving = known is null or EnhancerInterfaces.None || known.Value.HasFlag(EnhancerInterfaces.Reactable); serving && !_proxy.Enhancer.Removed;)
            {
                try
                {
                    (serving, state) = await ServeAsync(state).ConfigureAwait(false);
                }
                catch (EnhancerException error) when (!_stop.IsCancellationRequested)
                {
                    (serving, state) = (ShouldRestart(error), null);
                    _hub.Replay(replay => Mailbox.Restart(serving ? AsReplay(replay) : [], keepBarriers: error.Kind != FailureKind.Timeout));
                }
            }
        }
        catch (Exception error) when (error is OperationCanceledException or EnhancerException)
        {
            // The player is being disposed.
        }
        finally
        {
            _hub.End(this);
            _engineStarted.TrySetResult();
            _started.TrySetResult();
        }
    }

    private bool ShouldRestart(EnhancerException error)
    {
        if (error.Kind == FailureKind.Collateral)
        {
            return true;
        }

        var now = Environment.TickCount64;
        while (_restarts.TryPeek(out var then) && now - then > TimeSpan.MillisecondsPerMinute)
        {
            _restarts.Dequeue();
        }

        var limit = _services.Options.Limits.RestartsPerMinute;
        var restart = error.Kind != FailureKind.Unloadable && _restarts.Count < limit;
        _restarts.Enqueue(now);
        _services.Reporter.Fail(error, restart ? "restarting it"
            : error.Kind == FailureKind.Unloadable ? null
            : $"it is past the limit of {limit} restarts a minute, and stays off until it is edited or enabled again");
        return restart;
    }

    /// <summary>The life of one instance.</summary>
    /// <returns>Whether another is to follow, and the state that it is to be given.</returns>
    private async Task<(bool Again, object? State)> ServeAsync(object? state)
    {
        IsBehind = false;
        var code = _proxy.Enhancer.Acquire();
        RunningInstance? instance = null;
        _instance = instance = new(code, _services.Options.Limits.CallbackTime, error => Mailbox.Post(new Failure(instance!, error), urgent: true));
        using var retirement = code.Retired.Register(MoveToNewVersion);
        try
        {
            await code.Prepared.WaitAsync(_stop.Token).ConfigureAwait(false);
            _engineStarted.TrySetResult();
            var description = await code.WaitLoadedAsync(_services.Options.Limits.CallbackTime, _stop.Token).ConfigureAwait(false);
            if (description.Interfaces != EnhancerInterfaces.None && !description.Interfaces.HasFlag(EnhancerInterfaces.Reactable))
            {
                return (false, null);
            }

            if (description.Properties.Any(property => property.Flags.HasFlag(EnhancerParamFlags.Global)))
            {
                _services.Settings.Watch();
            }

            instance.Context.Target = _hub;
            await instance.CreateAsync(EnhancerInterfaces.Reactable, _stop.Token).ConfigureAwait(false);
            Dictionary<string, object?> applied = [];
            await ConfigureAsync(instance, applied, _proxy.ConfigurationFor(description)).ConfigureAwait(false);
            instance.Context.Attach();
            await TryCallAsync(instance, EnhancerDescription.PlayerAttached, []).ConfigureAwait(false);
            if (state is not null)
            {
                await TryCallAsync(instance, EnhancerDescription.RestoreState, [state]).ConfigureAwait(false);
            }

            _started.TrySetResult();
            return (true, await FeedAsync(instance, applied).ConfigureAwait(false));
        }
        finally
        {
            await instance.ReleaseAsync().ConfigureAwait(false);
        }
    }

    /// <returns>The instance's saved state, when it is time to move on from it.</returns>
    private async Task<object?> FeedAsync(RunningInstance instance, Dictionary<string, object?> applied)
    {
        while (true)
        {
            switch (await Mailbox.TakeAsync(_stop.Token).ConfigureAwait(false))
            {
                case PlayerEvent change when instance.Description.Methods.Contains(change.WireName):
                    await instance.CallAsync(change.WireName, change.Arguments, _stop.Token).ConfigureAwait(false);
                    break;
                case Replayed { Event: var change }:
                    await TryCallAsync(instance, change.WireName, change.Arguments).ConfigureAwait(false);
                    break;
                case Configuration { Taken: var taken }:
                    await ConfigureAsync(instance, applied, taken?.For == instance ? taken.Value.Values : _proxy.ConfigurationFor(instance.Description)).ConfigureAwait(false);
                    break;
                case Mailbox.Barrier barrier:
                    barrier.TrySetResult();
                    break;
                case Failure failure when failure.Of == instance:
                    throw failure.Error;
                case Move move when move.From == instance:
                    var state = _proxy.Enhancer.Removed ? null : await TryCallAsync(instance, EnhancerDescription.SaveState, []).ConfigureAwait(false);
                    move.Replay.AsEnumerable().Reverse().ToList().ForEach(letter => Mailbox.Post(letter, urgent: true));
                    return state;
            }
        }
    }

    /// <summary>Calls the setter of each property whose value differs from the one last given, or that has lost its value.</summary>
    private async Task ConfigureAsync(RunningInstance instance, Dictionary<string, object?> applied, SortedDictionary<string, object?> wanted)
    {
        foreach (var property in instance.Description.Properties.Where(property => wanted.ContainsKey(property.Name) || applied.ContainsKey(property.Name)))
        {
            var value = wanted.TryGetValue(property.Name, out var given) ? given : property.DefaultValue;
            if (!applied.TryGetValue(property.Name, out var last) || !Equals(last, value))
            {
                applied[property.Name] = value;
                await instance.SetPropertyAsync(property.Name, value, _stop.Token).ConfigureAwait(false);
            }
        }
    }

    /// <summary>For calls that a restart would only repeat: an exception is reported, and the instance carries on.</summary>
    private async Task<object?> TryCallAsync(RunningInstance instance, string method, object?[] arguments)
    {
        try
        {
            return instance.Description.Methods.Contains(method) ? await instance.CallAsync(method, arguments, _stop.Token).ConfigureAwait(false) : null;
        }
        catch (EnhancerException error) when (error.Kind == FailureKind.Fault && instance.Code.Death is null)
        {
            instance.Code.Report(error);
            return null;
        }
    }

    private sealed record Replayed(PlayerEvent Event);

    private sealed record Configuration((RunningInstance For, SortedDictionary<string, object?> Values)? Taken);

    private sealed record Failure(RunningInstance Of, EnhancerException Error);

    private sealed record Move(RunningInstance From, List<object> Replay);
}
