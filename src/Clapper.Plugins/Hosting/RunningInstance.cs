namespace Clapper.Plugins;

/// <summary>One object of an enhancer's class, with every call to it supervised. It has one caller at a time.</summary>
internal sealed class RunningInstance
{
    /// <summary>How long a cancelled call has to notice, before it is taken to be stuck.</summary>
    private static readonly TimeSpan s_grace = TimeSpan.FromSeconds(1);

    private readonly int _id;
    private readonly TimeSpan _limit;
    private Task _lastCall = Task.CompletedTask;
    private bool _timedOut;

    /// <param name="code">A lease on it passes to this instance, until <see cref="ReleaseAsync"/>.</param>
    /// <param name="limit">For each call.</param>
    /// <param name="uncaught">Gets its errors that belong to no call, such as a timer's.</param>
    public RunningInstance(LoadedEnhancer code, TimeSpan limit, Action<EnhancerException> uncaught)
    {
        Code = code;
        _limit = limit;
        _id = code.AddInstance(uncaught);
        Context = new EnhancerContext(code, _id, limit, uncaught);
    }

    public LoadedEnhancer Code { get; }

    public EnhancerContext Context { get; }

    /// <summary>There once <see cref="CreateAsync"/> has loaded the code.</summary>
    public EnhancerDescription Description => Code.Loaded.Result;

    /// <summary>Loads the code if need be, and runs the constructor.</summary>
    /// <exception cref="EnhancerException">Either failed, or the class lacks the interface.</exception>
    public async Task CreateAsync(EnhancerInterfaces needed, CancellationToken cancellation)
    {
        var description = await Code.WaitLoadedAsync(_limit, cancellation).ConfigureAwait(false);
        if (description.WhyNot(needed) is { } problem)
        {
            throw Code.Error(problem, FailureKind.Unloadable);
        }

        await SuperviseAsync(Code.Session.CreateAsync(_id, Context), "its constructor", cancellation).ConfigureAwait(false);
    }

    public Task SetPropertyAsync(string name, object? value, CancellationToken cancellation) =>
        SuperviseAsync(Code.Session.SetPropertyAsync(_id, name, PlainValues.From(value)), $"setting '{name}'", cancellation);

    public async Task<object?> CallAsync(string method, IEnumerable<object?> arguments, CancellationToken cancellation)
    {
        var call = Code.Session.CallAsync(_id, method, [.. arguments.Select(argument => PlainValues.From(argument))], cancellation);
        await SuperviseAsync(call, method, cancellation).ConfigureAwait(false);
        return await call.ConfigureAwait(false);
    }

    /// <summary>Ends its timers and requests, and lets it clean up. Failures are reported, not thrown.</summary>
    public async Task ReleaseAsync()
    {
        Context.Stop();
        try
        {
            if (!_timedOut && Code.Death is null)
            {
                await _lastCall.WaitAsync(s_grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            if (!_lastCall.IsCompleted)
            {
                Code.Abandon();
            }
            else if (Code.Death is null && Code.Loaded.IsCompletedSuccessfully)
            {
                await Code.SuperviseAsync(Code.Session.ReleaseAsync(_id), "disposing it", _limit).ConfigureAwait(false);
            }
        }
        catch (EnhancerException error)
        {
            Code.Report(error);
        }
        finally
        {
            Context.Close();
            Code.RemoveInstance(_id);
            Code.ReturnLease();
        }
    }

    private async Task SuperviseAsync(Task call, string what, CancellationToken cancellation)
    {
        _lastCall = call;
        try
        {
            await Code.SuperviseAsync(call, what, _limit, cancellation).ConfigureAwait(false);
        }
        catch (EnhancerException error) when (error.Kind == FailureKind.Timeout)
        {
            _timedOut = true;
            throw;
        }
    }
}
