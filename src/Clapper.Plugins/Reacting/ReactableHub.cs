namespace Clapper.Plugins;

/// <summary>One player's Reactables. They start at its first event, and each has a queue of its own.</summary>
internal sealed class ReactableHub : IAsyncDisposable
{
    /// <summary>How long a Reactable's own start-up code may hold back the first item.</summary>
    private static readonly TimeSpan s_startGrace = TimeSpan.FromSeconds(1);

    private readonly IReactablePlayer _player;
    private readonly EnhancerProxyList _proxies;

    // The player's lock guards these.
    private readonly List<ReactableRunner> _runners = [];
    private bool _begun;
    private bool _disposed;

    public ReactableHub(IReactablePlayer player, EnhancerProxyList proxies)
    {
        _player = player;
        _proxies = proxies;
        proxies.Enabled += OnEnabled;
        proxies.LocalChanged += OnLocalChanged;
        proxies.Host.Replaced += OnReplaced;
        proxies.Host.AllowedByPlayer += proxies.AllowedFlagOf;
        proxies.Host.Services.Settings.Changed += OnSettingsChanged;
    }

    public IPlayer Player => _player.Player;

    public ActionRegistry Actions { get; } = new();

    public void ShowText(string text, TimeSpan duration) => _player.ShowText(text, duration);

    /// <summary>Call it with the player's lock held, after the change has been made.</summary>
    public void Publish(PlayerEvent change)
    {
        if (!_begun)
        {
            // Until now all was at its default, so there is nothing to replay.
            _begun = true;
            foreach (var proxy in _proxies.TurnedOn)
            {
                _runners.Add(new(proxy, this));
            }
        }

        foreach (var runner in _runners)
        {
            runner.Mailbox.Post(change);
        }
    }

    /// <summary>Gives a runner the present, atomically with the stream of events.</summary>
    public void Replay(Action<IEnumerable<PlayerEvent>> take)
    {
        lock (_player.Gate)
        {
            take(_player.Replay());
        }
    }

    /// <summary>Waits for engines to start, and then only briefly for scripts, so that most see an item from its first moment.</summary>
    public Task WaitForStartAsync(CancellationToken cancellation) => Task.WhenAll(Runners().Select(async runner =>
    {
        await runner.EngineStarted.WaitAsync(cancellation).ConfigureAwait(false);
        await runner.Started.WaitAsync(s_startGrace, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }));

    /// <summary>Ends when each Reactable has handled the events so far, or has run past its time limit.</summary>
    public Task FlushAsync() => Task.WhenAll(Runners().Select(runner => runner.Mailbox.Flush()));

    /// <summary>A version that came while the runner was giving up gets a runner of its own.</summary>
    public void End(ReactableRunner runner)
    {
        lock (_player.Gate)
        {
            runner.Mailbox.Close();
            if (runner.IsBehind)
            {
                Start(runner.Module, replace: false);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        _proxies.Enabled -= OnEnabled;
        _proxies.LocalChanged -= OnLocalChanged;
        _proxies.Host.Replaced -= OnReplaced;
        _proxies.Host.AllowedByPlayer -= _proxies.AllowedFlagOf;
        _proxies.Host.Services.Settings.Changed -= OnSettingsChanged;
        lock (_player.Gate)
        {
            _begun = _disposed = true;
        }

        await Task.WhenAll(Runners().Select(runner => runner.StopAsync())).ConfigureAwait(false);
    }

    private List<ReactableRunner> Runners()
    {
        lock (_player.Gate)
        {
            return [.. _runners];
        }
    }

    private void OnSettingsChanged() => Runners().ForEach(runner => runner.Reconfigure());

    private void OnLocalChanged(string module) => Runners().Find(runner => runner.Module == module)?.Reconfigure();

    private void OnEnabled(string module) => Start(module, replace: false);

    private void OnReplaced(string module) => Start(module, replace: true);

    private void Start(string module, bool replace)
    {
        lock (_player.Gate)
        {
            var proxy = _proxies.GetProxyByModule(module);
            if (_runners.Find(runner => runner.Module == module) is { } running && !running.Mailbox.IsClosed)
            {
                if (replace)
                {
                    running.IsBehind = true;
                    running.MoveToNewVersion();
                }
            }
            else if (_begun && !_disposed && proxy?.ExplicitlyAllowed == true)
            {
                _runners.RemoveAll(runner => runner.Module == module);
                _runners.Add(new(proxy, this, _player.Replay()));
            }
        }
    }
}
