namespace Clapper.Plugins;

/// <summary>Something that a running Reactable offers to do.</summary>
public sealed class EnhancerAction
{
    private readonly IScriptCallback _callback;

    internal EnhancerAction(string moduleName, string name, string? key, IScriptCallback callback)
    {
        ModuleName = moduleName;
        Name = name;
        Key = key;
        _callback = callback;
    }

    public string ModuleName { get; }

    public string Name { get; }

    /// <summary>The key that the enhancer asks for, such as <c>b</c>, <c>B</c>, <c>ctrl+s</c> or <c>f5</c>.</summary>
    public string? Key { get; }

    /// <summary>Runs it on the enhancer's thread. A failure is the enhancer's, and is not thrown.</summary>
    public Task InvokeAsync() => _callback.RunAsync();

    internal void Withdraw() => _callback.Dispose();
}

/// <summary>The actions of one player's Reactables.</summary>
internal sealed class ActionRegistry
{
    private readonly List<EnhancerAction> _actions = [];

    public IReadOnlyList<EnhancerAction> All
    {
        get
        {
            lock (_actions)
            {
                return [.. _actions];
            }
        }
    }

    /// <summary>It takes the place of the module's earlier action of that name.</summary>
    /// <param name="released">Withdraws it.</param>
    public IEnhancerHandle Add(string module, string name, string? key, IScriptCallback callback, CancellationToken released)
    {
        // A letter's case tells whether Shift is held; in a longer name it means nothing.
        var parts = key?.Split('+', StringSplitOptions.TrimEntries).Select(part => part.Length == 1 ? part : part.ToLowerInvariant());
        var action = new EnhancerAction(module, name, parts is null ? null : string.Join('+', parts), callback);
        lock (_actions)
        {
            _actions.FindAll(other => other.ModuleName == module && other.Name == name).ForEach(Remove);
            _actions.Add(action);
        }

        return new Handle(this, action, released.Register(() => Remove(action)));
    }

    private void Remove(EnhancerAction action)
    {
        lock (_actions)
        {
            if (_actions.Remove(action))
            {
                action.Withdraw();
            }
        }
    }

    private sealed class Handle(ActionRegistry registry, EnhancerAction action, CancellationTokenRegistration registration) : IEnhancerHandle
    {
        public void Cancel()
        {
            registration.Unregister();
            registry.Remove(action);
        }
    }
}
