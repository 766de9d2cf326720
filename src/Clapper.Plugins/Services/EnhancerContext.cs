using Microsoft.Extensions.Logging;

namespace Clapper.Plugins;

/// <summary>The host's services to one instance, or to a module's top level. It owns the timers, actions and requests that they start.</summary>
/// <param name="limit">For each callback of a timer or an action.</param>
/// <param name="failed">Gets the failure of such a callback.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Close ends all that it owns.")]
internal sealed class EnhancerContext(LoadedEnhancer code, int instance, TimeSpan limit, Action<EnhancerException> failed) : IEnhancerContext
{
    private readonly CancellationTokenSource _stopped = new();
    private readonly TimerSchedule _timers = new(code.Services.Options.Clock);
    private volatile ReactableHub? _hub;

    public string ModuleName => code.Manifest.Module;

    public string FolderUri => FileUri.FromPath(code.Manifest.Folder).TrimEnd('/') + "/";

    public IEnhancerLog Log => field ??= new LogView(code.Output);

    public IEnhancerHttp Http => field ??= new EnhancerHttp(code.Services, _stopped.Token);

    public IEnhancerStore Store => code.Services.StoreOf(ModuleName);

    public IPlayer? Player => _hub?.Player;

    private ReactableHub? Hub => Target ?? (IsTrial ? null : throw new InvalidOperationException("only a running Reactable can do this"));

    /// <summary>The player that a Reactable is being made for. Its services work from the constructor on, but for <see cref="Player"/>.</summary>
    public ReactableHub? Target { get; set; }

    /// <summary>Whether its instance is made only to be looked at, so that what a Reactable's constructor asks of a player does nothing.</summary>
    public bool IsTrial { get; set; } = instance == IEnhancerSession.ModuleInstance;

    /// <summary>Lets the instance see its player.</summary>
    public void Attach() => _hub = Target;

    /// <summary>Ends its timers, actions and requests. It can still log, store and see the player while it cleans up.</summary>
    public void Stop()
    {
        _timers.Dispose();
        _ = _stopped.CancelAsync();
    }

    /// <summary>Also cuts it off from the player, which a thread that it left behind must not go on steering.</summary>
    public void Close()
    {
        Stop();
        _hub = Target = null;
    }

    public string? GetManifestValue(string key) => code.Manifest.Localized(key);

    public IEnhancerHandle SetTimeout(TimeSpan delay, Action callback) => _timers.Add(delay, repeat: false, Bind(callback, "a timer's callback"));

    public IEnhancerHandle SetInterval(TimeSpan interval, Action callback) => _timers.Add(interval, repeat: true, Bind(callback, "a timer's callback"));

    public string DecodeText(ReadOnlyMemory<byte> data, string? encoding = null) => TextDetection.Decode(data.Span, encoding);

    public string ResolveEntry(string baseUri, string entry) => PlaylistEntry.Resolve(baseUri, entry);

    public IMarkupNode ParseHtml(string text) => MarkupParser.ParseHtml(text);

    public IMarkupNode ParseXml(string text) => MarkupParser.ParseXml(text);

    public void ShowText(string text, TimeSpan? duration = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        Hub?.ShowText(code.Services.Reporter.Redact(text), duration < TimeSpan.Zero
            ? throw new ArgumentOutOfRangeException(nameof(duration), "the duration cannot be negative")
            : duration ?? TimeSpan.FromSeconds(2));
    }

    public IEnhancerHandle RegisterAction(string name, Action callback, string? key = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return (Hub?.Actions ?? new()).Add(ModuleName, name, key, Bind(callback, $"the action '{name}'"), _stopped.Token);
    }

    public void PostMessage(string name, IReadOnlyDictionary<string, object?>? fields = null, MessageDestination destination = MessageDestination.Reactables) =>
        Hub?.Player.PostMessage(new Message(name, fields, ModuleName), destination);

    public void ReportError(string message) => code.Report(code.Error(message));

    public void QueueAppendSync(MediaItem item) => Player?.Queue.AddItem(item);

    public void QueueInsertSync(MediaItem item, MediaItem? afterItem) => Player?.Queue.InsertItemAfter(item, afterItem);

    public void QueueRemoveSync(MediaItem item) => Player?.Queue.RemoveItem(item);

    public void QueueClearSync() => Player?.Queue.Clear();

    public bool TimelineInsertSync(Timeline timeline, Marker marker) => timeline.InsertMarker(marker);

    public bool TimelineRemoveSync(Timeline timeline, Marker marker) => timeline.RemoveMarker(marker);

    private SupervisedCallback Bind(Action callback, string what)
    {
        ArgumentNullException.ThrowIfNull(callback);
        return new(code, code.Session.Bind(instance, callback), what, limit, failed);
    }

    private sealed class LogView(OutputMeter output) : IEnhancerLog
    {
        public void Debug(string message) => output.Write(LogLevel.Debug, message);

        public void Info(string message) => output.Write(LogLevel.Information, message);

        public void Warning(string message) => output.Write(LogLevel.Warning, message);

        public void Error(string message) => output.Write(LogLevel.Error, message);
    }
}

/// <summary>A function of the script's that the host calls under a time limit.</summary>
internal sealed class SupervisedCallback(LoadedEnhancer code, IScriptCallback callback, string what, TimeSpan limit, Action<EnhancerException> failed) : IScriptCallback
{
    /// <summary>Never throws: a failure goes to the instance's owner.</summary>
    public async Task RunAsync()
    {
        try
        {
            await code.SuperviseAsync(callback.RunAsync(), what, limit).ConfigureAwait(false);
        }
        catch (EnhancerException error)
        {
            failed(error);
        }
    }

    public void Dispose() => callback.Dispose();
}
