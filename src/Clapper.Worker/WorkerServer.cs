using System.Text;
using Clapper.Plugins;

namespace Clapper.Worker;

/// <summary>The worker's end of the protocol: it runs a <see cref="LocalSession"/> as the player tells it to.</summary>
internal sealed class WorkerServer : IModuleHost
{
    // Entries go over in batches: one at a time would cost a round trip each, and all at once a second copy of all.
    private const int BatchSize = 2000;

    private readonly EnhancerRuntime _runtime;
    private readonly Connection _connection;
    private readonly ImportedObjects _objects;
    private readonly Stream _errors = Console.OpenStandardError();
    private Task _warming = Task.CompletedTask;
    private ModuleSource? _source;
    private LocalSession? _session;
    private RemoteObject? _context;

    public WorkerServer(EnhancerRuntime runtime, Stream output)
    {
        _runtime = runtime;
        _objects = new ImportedObjects(() => _connection!);
        _connection = new Connection(Send, _objects);
        MediaItem.Adopt = _objects.Adopt;

        // An exception on a thread of the script's own ends the process whatever is done here.
        AppDomain.CurrentDomain.UnhandledException += (_, failure) =>
        {
            Died(_session?.Explain((Exception)failure.ExceptionObject) ?? new ScriptException($"{failure.ExceptionObject}"));
            Environment.Exit(1);
        };

        void Send(List<ReadOnlyMemory<byte>> frame)
        {
            try
            {
                lock (output)
                {
                    Frames.Write(output, frame);
                }
            }
            catch (IOException)
            {
                // The player has gone, and the reading thread is about to end this process.
            }
        }
    }

    public IEnhancerContext Context => (IEnhancerContext)_context!.Facade;

    public void Serve(Stream input) => _connection.Listen(input, long.MaxValue, ServeAsync);

    public void Track(string path) => _connection.Request("track", path);

    public void Print(string line)
    {
        lock (_errors)
        {
            _errors.Write(Encoding.UTF8.GetBytes(line + "\n"));
        }
    }

    public void Uncaught(int instance, ScriptException error) => _connection.Notify("uncaught", (long)instance, error.ToPlain());

    public void Died(ScriptException cause) => _connection.Notify("died", cause.ToPlain());

    private async Task<object?> ServeAsync(string method, List<object?> arguments, CancellationToken cancellation)
    {
        switch (method, arguments)
        {
            case ("warm", []):
                _warming = Task.Run(WarmUp, CancellationToken.None);
                return null;
            case ("prepare", [Dictionary<string, object?> source, RemoteObject context]):
                (_source, _context) = (ModuleSource.FromPlain(source), context);
                _session = new LocalSession(_runtime, _source, this);

                // The first proxy is slow to make, and the engine's start leaves a core free.
                _ = Task.Run(() => Context, CancellationToken.None);

                // If warming failed, preparing will, and say why.
                await _warming.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await _session.PrepareAsync().ConfigureAwait(false);
                return null;
            case ("load", []):
                return await _session!.LoadAsync().ConfigureAwait(false);
            case ("create", [long instance, RemoteObject context]):
                await _session!.CreateAsync((int)instance, (IEnhancerContext)context.Facade).ConfigureAwait(false);
                return null;
            case ("configure", [long instance, string name, var value]):
                await _session!.SetPropertyAsync((int)instance, name, value).ConfigureAwait(false);
                return null;
            case ("call", [long instance, string callback, List<object?> given]):
                return await CallAsync((int)instance, callback, given, cancellation).ConfigureAwait(false);
            case ("run", [long instance, long function]):
                await _session!.Bind((int)instance, () => _objects.FunctionOf(function)?.Invoke()).RunAsync().ConfigureAwait(false);
                return null;
            case ("forget", [long function]):
                _objects.Forget(function);
                return null;
            case ("release", [long instance]):
                await _session!.ReleaseAsync((int)instance).ConfigureAwait(false);
                return null;
            default:
                throw new ScriptException($"the worker knows no request '{method}' with these arguments");
        }
    }

    private void WarmUp()
    {
        _runtime.WarmUp();
        foreach (var type in ApiCatalog.Types.Where(type => type.ClrType.IsInterface))
        {
            System.Reflection.DispatchProxy.Create(type.ClrType, typeof(InterfaceProxy));
        }
    }

    /// <summary>A harvest or a playlist is filled here, and handed over when the call has succeeded.</summary>
    private async Task<object?> CallAsync(int instance, string callback, List<object?> arguments, CancellationToken cancellation)
    {
        var target = arguments.LastOrDefault() as RemoteObject;
        object? local = target?.Type.ClrType == typeof(Harvest) ? new Harvest()
            : target?.Type.ClrType == typeof(Playlist) ? new Playlist { Limit = _source!.Limits.PlaylistEntries }
            : null;
        var result = await _session!.CallAsync(instance, callback, local is null ? (List<object?>)RemoteObject.Localize(arguments)! : [.. arguments[..^1], local], cancellation)
            .ConfigureAwait(false);
        var parts = local switch
        {
            Harvest harvest => [Snapshots.Of(harvest)],
            Playlist playlist => playlist.Chunk(BatchSize).Select(batch => batch.Select(object? (item) => Snapshots.Of(item)).ToList()),
            _ => [],
        };
        foreach (var part in parts)
        {
            await _connection.RequestAsync("fill", [target, part], inPlace: false, CancellationToken.None).ConfigureAwait(false);
        }

        return result;
    }
}
