namespace Clapper.Plugins;

/// <summary>The player's end of the worker protocol: it sends the session's calls, and serves the script's.</summary>
internal sealed class WorkerSession : IEnhancerSession
{
    // Room for a harvest at its limit with its tags and headers, and for text that JSON has to escape.
    private const long FrameAllowance = 64 << 20;

    private readonly WorkerProcess _process;
    private readonly ExportedObjects _objects;
    private readonly Connection _connection;
    private readonly Lock _gate = new();

    // Both are null while it is a spare.
    private ModuleSource? _source;
    private volatile IModuleHost? _host;
    private bool _hasDied;

    /// <exception cref="ScriptException">The worker could not be started.</exception>
    public WorkerSession(IReadOnlyList<string> command, EnhancerHostOptions options, ModuleSource? source, IModuleHost? host)
    {
        (Command, _source, _host) = (command, source, host);
        _process = new WorkerProcess(command, options, line => _host?.Print(line), Died);
        _objects = new ExportedObjects(id => new RemoteFunction(this, id).Invoke);
        _connection = new Connection(_process.Send, _objects);
        _process.Listen(input => _connection.Listen(input, options.Limits.DataBytes + FrameAllowance, ServeAsync));
        if (host is null)
        {
            _connection.Notify("warm");
        }
    }

    public IReadOnlyList<string> Command { get; }

    public int ProcessId => _process.Id;

    /// <returns>False for a spare that has died while it waited.</returns>
    public bool TryAssign(ModuleSource source, IModuleHost host)
    {
        lock (_gate)
        {
            (_source, _host) = _hasDied ? default : (source, host);
            return !_hasDied;
        }
    }

    public Task PrepareAsync() => RequestAsync("prepare", [_source!.ToPlain(), _host!.Context]);

    public Task<object?> LoadAsync() => RequestAsync("load", []);

    public Task CreateAsync(int instance, IEnhancerContext context) => RequestAsync("create", [(long)instance, context]);

    public Task SetPropertyAsync(int instance, string name, object? value) => RequestAsync("configure", [(long)instance, name, value]);

    public Task<object?> CallAsync(int instance, string method, List<object?> arguments, CancellationToken cancellation) =>
        RequestAsync("call", [(long)instance, method, arguments], cancellation);

    public IScriptCallback Bind(int instance, Action callback) => new Callback(this, instance, ((RemoteFunction)callback.Target!).Id);

    public Task ReleaseAsync(int instance) => RequestAsync("release", [(long)instance]);

    public Task CloseAsync(bool gently) => _process.CloseAsync(gently);

    private static ApiType TypeOf(object target) =>
        ApiCatalog.Find(target.GetType()) ?? throw new ApiException(ApiErrorKind.Type, $"{PlainValues.Describe(target)} has no members");

    private void Died(ScriptException cause)
    {
        lock (_gate)
        {
            _hasDied = true;
        }

        if (_host is { } host)
        {
            host.Died(cause);
        }
        else
        {
            // A spare has no owner to end it.
            _ = CloseAsync(gently: false);
        }
    }

    private async Task<object?> RequestAsync(string method, List<object?> arguments, CancellationToken cancellation = default)
    {
        var isEvent = method == "call" && IEnhancerSession.IsEvent((string)arguments[1]!);
        using var busy = _process.Memory.Busy(isFrequent: isEvent);
        return await _connection.RequestAsync(method, arguments, inPlace: isEvent, cancellation).ConfigureAwait(false);
    }

    private async Task<object?> ServeAsync(string method, List<object?> arguments, CancellationToken cancellation)
    {
        switch (method, arguments)
        {
            case ("get", [{ } target, string member]):
                return TypeOf(target).Member(member).Get(target);
            case ("set", [{ } target, string member, var value]):
                TypeOf(target).Member(member).Set(target, value);
                return null;
            case ("invoke", [{ } target, string member, List<object?> positional, var named]):
                var given = new ApiArguments(positional, named as Dictionary<string, object?>) { Cancellation = cancellation };
                return await TypeOf(target).Member(member).InvokeAsync(target, given).ConfigureAwait(false);
            case ("new", [string type, List<object?> positional, var named]):
                return ApiCatalog.Get(type).Construct(new(positional, named as Dictionary<string, object?>));
            case ("api", []):
                return ApiCatalog.Describe();
            case ("adopt", [var snapshot]):
                return Snapshots.ToItem(snapshot);
            case ("fill", [Harvest harvest, var snapshot]):
                Snapshots.Restore(harvest, snapshot);
                return null;
            case ("fill", [Playlist playlist, List<object?> snapshots]):
                snapshots.ForEach(snapshot => playlist.Add(Snapshots.ToItem(snapshot)));
                return null;
            case ("track", [string path]):
                _host?.Track(path);
                return null;
            case ("drop", [long id, long count]):
                _objects.Drop(id, count);
                return null;
            case ("uncaught", [long instance, Dictionary<string, object?> error]):
                _host?.Uncaught((int)instance, ScriptException.FromPlain(error));
                return null;
            case ("died", [Dictionary<string, object?> error]):
                Died(ScriptException.FromPlain(error));
                return null;
            default:
                throw new ApiException(ApiErrorKind.Type, $"the host knows no request '{method}' with these arguments");
        }
    }

    /// <summary>Stands in an <see cref="Action"/> for a function of the worker's, until <see cref="Bind"/> takes it out again.</summary>
    private sealed class RemoteFunction(WorkerSession session, long id)
    {
        public long Id => id;

        public void Invoke() => throw new InvalidOperationException($"a function of {session._source?.Module} can only run in its worker");
    }

    private sealed class Callback(WorkerSession session, int instance, long id) : IScriptCallback
    {
        public Task RunAsync() => session.RequestAsync("run", [(long)instance, id]);

        public void Dispose() => session._connection.Notify("forget", id);
    }
}
