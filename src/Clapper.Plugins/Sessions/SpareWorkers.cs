namespace Clapper.Plugins;

/// <summary>Starts workers. Under hot reload it keeps one waiting for each language in use, with its engine or compiler warm.</summary>
internal sealed class SpareWorkers(EnhancerHostOptions options) : IAsyncDisposable
{
    // By command. It guards the flag too.
    private readonly Dictionary<string, WorkerSession> _waiting = [];
    private bool _disposed;

    /// <exception cref="ScriptException">A worker could not be started.</exception>
    public WorkerSession Take(IReadOnlyList<string> command, ModuleSource source, IModuleHost host)
    {
        WorkerSession? spare;
        lock (_waiting)
        {
            _waiting.Remove(KeyOf(command), out spare);
        }

        return spare?.TryAssign(source, host) == true ? spare : new WorkerSession(command, options, source, host);
    }

    /// <summary>Only for our own workers, which know the notice <c>warm</c>.</summary>
    public void Replenish(IReadOnlyList<string> command)
    {
        lock (_waiting)
        {
            try
            {
                if (options.Watch && !_disposed && !_waiting.ContainsKey(KeyOf(command)))
                {
                    _waiting[KeyOf(command)] = new(command, options, null, null);
                }
            }
            catch (ScriptException)
            {
                // The enhancer that next needs a worker will meet the same cause, and report it.
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        List<WorkerSession> spares;
        lock (_waiting)
        {
            (_disposed, spares) = (true, [.. _waiting.Values]);
            _waiting.Clear();
        }

        await Task.WhenAll(spares.Select(spare => spare.CloseAsync(gently: false))).ConfigureAwait(false);
    }

    private static string KeyOf(IReadOnlyList<string> command) => string.Join('\0', command);
}
