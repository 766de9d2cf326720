using System.Collections.Concurrent;

namespace Clapper.Plugins;

/// <summary>Runs an enhancer in this process, which is the player's or a worker's, and owns its threads.</summary>
internal sealed class LocalSession(EnhancerRuntime runtime, ModuleSource source, IModuleHost host) : IEnhancerSession
{
    private readonly EventLoop _moduleLoop = new(source.Module);
    private readonly ConcurrentDictionary<int, Slot> _slots = [];
    private volatile IEnhancerModule? _module;
    private volatile bool _closed;
    private int _openCalls;

    public Task PrepareAsync() => Run(IEnhancerSession.ModuleInstance, () => _module = runtime.Prepare(source, host));

    public Task<object?> LoadAsync() => RunAsync(IEnhancerSession.ModuleInstance, async () => await _module!.LoadAsync().ConfigureAwait(true));

    public Task CreateAsync(int instance, IEnhancerContext context)
    {
        var slot = _slots[instance] = new(_module!.SingleThreaded ? _moduleLoop : new EventLoop(source.Module));
        return Run(instance, () => slot.Instance = _module.Create(instance, context));
    }

    public Task SetPropertyAsync(int instance, string name, object? value) => Run(instance, () => _slots[instance].Instance!.SetProperty(name, value));

    public Task<object?> CallAsync(int instance, string method, List<object?> arguments, CancellationToken cancellation) =>
        RunAsync(instance, async () =>
        {
            Interlocked.Increment(ref _openCalls);
            try
            {
                return await _slots[instance].Instance!.CallAsync(method, arguments, cancellation).ConfigureAwait(true);
            }
            finally
            {
                Interlocked.Decrement(ref _openCalls);
            }
        }, IEnhancerSession.IsEvent(method));

    /// <summary>For an engine with one thread: ends when that has nothing to do.</summary>
    /// <returns>Whether a call is still open, and so is waiting for something outside the engine.</returns>
    public Task<bool> WaitIdleAsync()
    {
        var idle = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        _moduleLoop.PostWhenIdle(() => idle.SetResult(_openCalls > 0));
        return idle.Task;
    }

    public IScriptCallback Bind(int instance, Action callback) => new Callback(this, instance, callback);

    public async Task ReleaseAsync(int instance)
    {
        if (_slots.TryGetValue(instance, out var slot))
        {
            try
            {
                await RunAsync(instance, async () =>
                {
                    await (slot.Instance?.DisposeAsync().AsTask() ?? Task.CompletedTask).ConfigureAwait(true);
                    return null;
                }).ConfigureAwait(false);
            }
            finally
            {
                _slots.TryRemove(instance, out _);
                Stop(slot);
            }
        }
    }

    public Task CloseAsync(bool gently)
    {
        _closed = true;
        _module?.Abort();
        foreach (var slot in _slots.Values)
        {
            Stop(slot);
        }

        _slots.Clear();
        _moduleLoop.Post(() =>
        {
            try
            {
                _module?.Dispose();
            }
            catch (Exception error)
            {
                host.Uncaught(IEnhancerSession.ModuleInstance, Explain(error));
            }

            _module = null;
        });
        _moduleLoop.Stop();
        return Task.CompletedTask;
    }

    public ScriptException Explain(Exception error) => error as ScriptException ?? _module?.Explain(error) ?? new ScriptException(error.Message);

    private void Stop(Slot slot)
    {
        if (slot.Loop != _moduleLoop)
        {
            slot.Loop.Stop();
        }
    }

    private Task<object?> Run(int instance, Action work) => RunAsync(instance, () =>
    {
        work();
        return Task.FromResult<object?>(null);
    });

    private Task<object?> RunAsync(int instance, Func<Task<object?>> work, bool isEvent = false)
    {
        var loop = instance == IEnhancerSession.ModuleInstance ? _moduleLoop : _slots.GetValueOrDefault(instance)?.Loop;

        // A timer can come due just as its instance is released.
        return loop is null
            ? Task.FromResult<object?>(null)
            : new CallScope(loop, Explain, error => host.Uncaught(instance, error), isEvent)
                .Start(() => _closed ? throw new ScriptException("it has been unloaded") : work());
    }

    private sealed class Slot(EventLoop loop)
    {
        public EventLoop Loop => loop;

        public IEnhancerInstance? Instance { get; set; }
    }

    private sealed class Callback(LocalSession session, int instance, Action action) : IScriptCallback
    {
        private volatile Action? _action = action;

        public Task RunAsync() => session.Run(instance, () => _action?.Invoke());

        public void Dispose() => _action = null;
    }
}
