using System.Text.Json;
using Clapper.Playback;
using Clapper.Plugins.CSharp;
using Clapper.Plugins.JavaScript;
using Clapper.Plugins.Python;
using Microsoft.Extensions.Logging;

namespace Clapper.Plugins.Tests.Support;

/// <summary>Embeds the library as an application with no main loop does, and records what it hears.</summary>
internal sealed class Application : ILoggerFactory, ILogger, IAsyncDisposable
{
    private readonly Action<EnhancerHostOptions>? _configure;
    private readonly List<Player> _players = [];
    private readonly bool _ownsHome;
    private EnhancerHost? _host;

    /// <param name="home">One that outlasts this application, as for a second run.</param>
    public Application(Action<EnhancerHostOptions>? configure = null, Home? home = null)
    {
        _configure = configure;
        _ownsHome = home is null;
        Home = home ?? new();
        Messages.Context = Failures.Context = Reloads.Context = Events.Context = () => $"The log ends:\n{string.Join('\n', Log.All.TakeLast(20))}";
    }

    public Home Home { get; }

    /// <summary>Made on first use, so that enhancers can be installed before.</summary>
    public EnhancerHost Host => _host ??= MakeHost();

    public Player Player => _players.FirstOrDefault() ?? NewPlayer();

    public Feed<string> Log { get; } = new();

    public Feed<EnhancerFailedEventArgs> Failures { get; } = new();

    /// <summary>A module's name, with a minus before it when it was removed.</summary>
    public Feed<string> Reloads { get; } = new();

    /// <summary>Each message to the application: its name, and then its field <c>values</c>.</summary>
    public Feed<string> Messages { get; } = new();

    /// <summary>The players' own events, in a word or two each.</summary>
    public Feed<string> Events { get; } = new();

    public static string Show(object? value) => value switch
    {
        string text => text,
        MediaItem item => Path.GetFileName(item.Uri),
        List<object?> list => string.Join(' ', list.Select(Show)),
        _ => JsonSerializer.Serialize(value),
    };

    public Player NewPlayer(bool untimed = false)
    {
        // xunit's context would put the player's events behind other tests' work.
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        var player = new Player(new() { Enhancers = Host, AudioSink = AudioSinks.Null(), Untimed = untimed, SkipFailedItems = true, LoggerFactory = this });
        SynchronizationContext.SetSynchronizationContext(context);
        player.MessageReceived += (_, message) => Messages.Add($"{message.Value.Name} {Show(message.Value.Fields.GetValueOrDefault("values") ?? "")}".TrimEnd());
        player.StateChanged += (_, state) => Events.Add($"{state.Value}");
        player.PlayedItemChanged += (_, item) => Events.Add($"played {item.Value.Title}");
        player.TextRequested += (_, text) => Events.Add($"text {text.Text}");
        player.Error += (_, failure) => Events.Add($"error {failure.Error.Message}");
        player.QueueEnded += (_, _) => Events.Add("ended");
        _players.Add(player);
        return player;
    }

    public EnhancerProxy Proxy(string module) => Player.EnhancerProxies.GetProxyByModule(module)!;

    public void Enable(string module) => Proxy(module).TargetCreationAllowed = true;

    public Task<IReadOnlyList<MediaItem>> ResolveAsync(string uri, bool recursive = false, CancellationToken cancellation = default) =>
        new MediaResolver(Player.EnhancerProxies).ResolveAsync(new(uri), recursive, null, cancellation).WaitAsync(Tool.Patience, CancellationToken.None);

    public async Task<string?> TitleAsync(string uri) => Assert.Single(await ResolveAsync(uri)).Title;

    public Task<MediaException> FailureAsync(string uri, bool recursive = false) => Assert.ThrowsAsync<MediaException>(() => ResolveAsync(uri, recursive));

    /// <summary>Plays items to the end as fast as they decode, on a player of their own.</summary>
    public async Task<Player> PlayAsync(params string[] uris)
    {
        var player = NewPlayer(untimed: true);
        player.Queue.ProgressionMode = QueueProgressionMode.Consecutive;
        Array.ForEach(uris, uri => player.Queue.AddItem(new(uri)));
        player.Play();
        await Events.NextAsync(name => name == "ended");
        return player;
    }

    public void Post(string name, params object?[] values) => Player.PostMessage(new(name, new Dictionary<string, object?> { ["values"] = values }));

    public async Task ClosePlayersAsync()
    {
        foreach (var player in _players)
        {
            await player.DisposeAsync();
            await player.FlushEventsAsync();
        }

        _players.Clear();
    }

    public void Forget()
    {
        Failures.Clear();
        Array.ForEach([Log, Reloads, Messages, Events], feed => feed.Clear());
    }

    public async ValueTask DisposeAsync()
    {
        await ClosePlayersAsync();
        await (_host?.DisposeAsync() ?? default);
        if (_ownsHome)
        {
            Home.Dispose();
        }
    }

    ILogger ILoggerFactory.CreateLogger(string categoryName) => this;

    void ILoggerFactory.AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    void IDisposable.Dispose()
    {
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel > LogLevel.Debug;

    void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Log.Add($"{logLevel}: {formatter(state, exception)}");

    private EnhancerHost MakeHost()
    {
        var options = new EnhancerHostOptions(Home.Variables.GetValueOrDefault)
        {
            LoggerFactory = this,
            WorkerFolder = Checkout.PlayerFolder,
            Runtimes = { new JavaScriptRuntime(), new PythonRuntime(), new CSharpRuntime() },
        };
        _configure?.Invoke(options);
        var host = new EnhancerHost(options);
        host.EnhancerFailed += (_, failure) => Failures.Add(failure);
        host.EnhancerReloaded += (_, change) => Reloads.Add(change.ModuleName);
        host.EnhancerRemoved += (_, change) => Reloads.Add("-" + change.ModuleName);
        return host;
    }
}
