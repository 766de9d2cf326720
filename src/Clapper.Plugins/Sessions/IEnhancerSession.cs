namespace Clapper.Plugins;

/// <summary>
/// One version of an enhancer's code, running here or in a worker. No method blocks, and calls to one instance
/// start in order. A task ends when the script is done, which may be never: time limits are the supervisor's.
/// </summary>
internal interface IEnhancerSession
{
    /// <summary>The instance that stands for the module itself.</summary>
    const int ModuleInstance = 0;

    /// <summary>
    /// Whether the caller of a method goes on on the thread that learns of its end. A Reactable's runner does little but
    /// make the next call, and changing threads twice for each would cost more than the call.
    /// </summary>
    static bool IsEvent(string method) => method is "position_changed" or "queue_item_added" or "queue_item_removed" or "item_updated";

    Task PrepareAsync();

    Task<object?> LoadAsync();

    Task CreateAsync(int instance, IEnhancerContext context);

    Task SetPropertyAsync(int instance, string name, object? value);

    Task<object?> CallAsync(int instance, string method, List<object?> arguments, CancellationToken cancellation);

    /// <summary>Keeps a function that the script gave to the host, to be run on its instance's thread.</summary>
    IScriptCallback Bind(int instance, Action callback);

    Task ReleaseAsync(int instance);

    /// <summary>Ends it, whatever it is doing. The task ends when its process has, and never waits long.</summary>
    /// <param name="gently">Whether it may take a moment to flush its files.</param>
    Task CloseAsync(bool gently);
}

/// <summary>Once disposed it does not run, even if a run is already waiting for the instance's thread.</summary>
internal interface IScriptCallback : IDisposable
{
    Task RunAsync();
}
