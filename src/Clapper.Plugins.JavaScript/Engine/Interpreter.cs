using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Native.Promise;
using Jint.Runtime;
using Jint.Runtime.Interop;
using Jint.Runtime.Modules;

namespace Clapper.Plugins.JavaScript;

/// <summary>
/// One fenced Jint engine and its event loop. Code runs only in turns, each of which ends with the promise jobs that
/// it caused. All but <see cref="Abort"/> is for the module's thread.
/// </summary>
internal sealed class Interpreter : IDisposable
{
    // Well inside what the thread's stack holds, and far beyond real documents.
    private const int JsonDepth = 2000;

    private readonly IModuleHost _host;
    private readonly Dictionary<JsValue, JsValue> _unhandled = new(ReferenceEqualityComparer.Instance);
    private bool _inTurn;

    public Interpreter(ModuleSource source, IModuleHost host, IModuleLoader loader)
    {
        _host = host;
        Fence = new(source.Limits);
        Engine = new(options =>
        {
            options.Constraints.Constraints.Add(Fence);
            options.Constraints.StackOverflowGuard = true;

            // A match cannot be interrupted, so it has to stop by itself.
            options.Constraints.RegexTimeout = source.Limits.ShortestTime;
            options.AgentCanSuspend = false;
            options.Json.MaxParseDepth = JsonDepth;
            options.Modules.ModuleLoader = loader;
            options.UseHostFactory(_ => new ImportMetaHost());
        });
        Errors = new(Engine, source);
        Engine.Advanced.PromiseRejectionTracker += (_, change) =>
            _ = change.Operation == PromiseRejectionOperation.Reject ? _unhandled.TryAdd(change.Promise, change.Value ?? JsValue.Undefined) : _unhandled.Remove(change.Promise);
    }

    public Engine Engine { get; }

    public Fence Fence { get; }

    public Errors Errors { get; }

    /// <summary>That of the turn in progress.</summary>
    public Scope Scope { get; private set; } = null!;

    public void Abort() => Fence.Abort();

    /// <exception cref="ScriptException">The code threw.</exception>
    public T Turn<T>(Scope scope, Func<T> run)
    {
        if (_inTurn)
        {
            return run();
        }

        (Scope, _inTurn) = (scope, true);
        Fence.StartTurn();
        try
        {
            try
            {
                return run();
            }
            catch (JavaScriptException error)
            {
                throw Errors.Explain(error);
            }
            finally
            {
                Engine.Advanced.ProcessTasks();
                ReportUnhandled();
            }
        }
        catch (Exception error) when (error is not ScriptException)
        {
            // Jint was unwound from outside, so its promises and generators can no longer be relied on.
            var cause = Errors.Explain(error);
            Abort();
            _host.Died(cause);
            throw cause;
        }
        finally
        {
            _inTurn = false;
        }
    }

    /// <summary>A turn that no caller waits for.</summary>
    public void Background(Scope scope, Action run)
    {
        try
        {
            Turn(scope, () =>
            {
                run();
                return 0;
            });
        }
        catch (ScriptException error)
        {
            _host.Uncaught(scope.Instance, error);
        }
    }

    /// <summary>Runs a turn, and waits for its result if that is a promise.</summary>
    /// <param name="finish">Gets the value within a turn, where it may run the script's getters.</param>
    public Task<T> RunAsync<T>(Scope scope, Func<JsValue> run, Func<JsValue, T> finish)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        return Turn(scope, () =>
        {
            var result = run();
            if (result.IsPromise())
            {
                Engine.Call(result.Get("then"), result, [Function("", Fulfil), Function("", given => Reject(Errors.Explain(given.At(0))))]);
            }
            else
            {
                Fulfil([result]);
            }

            return done.Task;
        });

        JsValue Fulfil(JsValue[] given)
        {
            try
            {
                done.SetResult(finish(given.At(0)));
                return JsValue.Undefined;
            }
            catch (Exception error) when (error is JavaScriptException or ScriptException or ApiException)
            {
                return Reject(Errors.Explain(error));
            }
        }

        JsValue Reject(ScriptException error)
        {
            done.SetException(error);
            return JsValue.Undefined;
        }
    }

    /// <summary>A promise that is settled in a later turn of the present scope.</summary>
    /// <param name="call">Names the call in an error.</param>
    public JsValue Promise(string call, Task<object?> task, Func<object?, JsValue> convert)
    {
        // The error is made now, while the caller's line is on the stack.
        var (scope, promise, place) = (Scope, Engine.Advanced.RegisterPromise(), Engine.Intrinsics.Error.Construct(""));
        var loop = SynchronizationContext.Current!;
        _ = task.ContinueWith(_ => loop.Post(_ => Background(scope, Settle), null), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        return promise.Promise;

        void Settle()
        {
            if (task.IsCompletedSuccessfully)
            {
                promise.Resolve(convert(task.Result));
                return;
            }

            var error = Errors.Make(call, ApiException.From(task.Exception?.InnerException ?? new OperationCanceledException()));
            error.Set("stack", place.Get("stack"));
            promise.Reject(error);
        }
    }

    public ClrFunction Function(string name, Func<JsValue[], JsValue> body) => new(Engine, name, (_, arguments) => body(arguments));

    public ObjectInstance NewObject() => new JsObject(Engine);

    public void Dispose() => Engine.Dispose();

    private void ReportUnhandled()
    {
        var reasons = _unhandled.Values.ToList();
        _unhandled.Clear();

        // A request that was ended along with its instance is no mistake of the script's.
        foreach (var reason in reasons.Where(reason => !Errors.IsAbort(reason)))
        {
            var error = Errors.Explain(reason);
            _host.Uncaught(Scope.Instance, new($"unhandled promise rejection: {error.Message}", error.Frames));
        }
    }

    private sealed class ImportMetaHost : Host
    {
        public override List<KeyValuePair<JsValue, JsValue>> GetImportMetaProperties(Module moduleRecord) => moduleRecord.Location is ['/', ..] path
            ? [new("url", FileUri.FromPath(path)), new("filename", path), new("dirname", Path.GetDirectoryName(path)!)]
            : [];
    }
}
