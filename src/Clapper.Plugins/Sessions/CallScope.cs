namespace Clapper.Plugins;

/// <summary>
/// One call into an enhancer. As the call's synchronisation context it brings every <c>await</c> back to the
/// instance's thread, and keeps the call open until the <c>async void</c> methods that it started have ended.
/// </summary>
/// <param name="explain">Turns an exception of the script's into the call's failure.</param>
/// <param name="late">Gets a failure that comes when the call is already over.</param>
/// <param name="isEvent">Whether the caller goes on on the loop's thread; see <see cref="IEnhancerSession.IsEvent"/>.</param>
internal sealed class CallScope(EventLoop loop, Func<Exception, ScriptException> explain, Action<ScriptException> late, bool isEvent) : SynchronizationContext
{
    private readonly TaskCompletionSource<object?> _done = new(isEvent ? TaskCreationOptions.None : TaskCreationOptions.RunContinuationsAsynchronously);
    private int _open = 1;
    private object? _result;

    public Task<object?> Start(Func<Task<object?>> call)
    {
        Post(state => _ = RunAsync(call), null);
        return _done.Task;
    }

    public override void Post(SendOrPostCallback d, object? state) => loop.Post(() =>
    {
        SetSynchronizationContext(this);
        try
        {
            d(state);
        }
        catch (Exception error)
        {
            Fail(error);
        }
        finally
        {
            SetSynchronizationContext(null);
        }
    });

    public override void OperationStarted() => Interlocked.Increment(ref _open);

    // Posted, so that it comes after the exception that a failing async void method posts first.
    public override void OperationCompleted() => loop.Post(Close);

    private async Task RunAsync(Func<Task<object?>> call)
    {
        try
        {
            _result = await call().ConfigureAwait(true);

            // A continuation is not run in place while this context is set.
            (isEvent ? OperationCompleted : (Action)Close)();
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    private void Close()
    {
        if (Interlocked.Decrement(ref _open) == 0)
        {
            _done.TrySetResult(_result);
        }
    }

    private void Fail(Exception error)
    {
        var failure = error as ScriptException ?? explain(error);
        if (!_done.TrySetException(failure))
        {
            late(failure);
        }
    }
}
