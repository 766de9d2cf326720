namespace Clapper;

/// <summary>
/// The host's services to one instance of an enhancer. Scripts find these members on <c>this</c> or <c>self</c>.
/// The host owns all that they start, and ends it when the instance is released.
/// </summary>
[ScriptObject]
public interface IEnhancerContext
{
    string ModuleName { get; }

    /// <summary>The folder that holds the manifest, ending in a slash.</summary>
    string FolderUri { get; }

    IEnhancerLog Log { get; }

    IEnhancerHttp Http { get; }

    IEnhancerStore Store { get; }

    /// <summary>A Reactable's player. Null in the constructor and the first property setters, and in an extraction or a parse.</summary>
    IPlayer? Player { get; }

    /// <summary>The value of a key of the manifest, such as <c>Version</c> or <c>X-Hosts</c>.</summary>
    string? GetManifestValue(string key);

    /// <summary>Calls back once, on the instance's thread.</summary>
    IEnhancerHandle SetTimeout(TimeSpan delay, Action callback);

    /// <summary>Calls back on the instance's thread, with this pause between one call's end and the next.</summary>
    IEnhancerHandle SetInterval(TimeSpan interval, Action callback);

    /// <summary>Decodes text by its byte order mark, else by <paramref name="encoding"/>, else by what the bytes look like.</summary>
    string DecodeText(ReadOnlyMemory<byte> data, string? encoding = null);

    /// <summary>Turns a playlist's entry, which may be a URI or a path, absolute or relative, into an absolute URI.</summary>
    string ResolveEntry(string baseUri, string entry);

    /// <returns>The document, to be queried by CSS selector.</returns>
    IMarkupNode ParseHtml(string text);

    /// <inheritdoc cref="ParseHtml"/>
    IMarkupNode ParseXml(string text);

    /// <summary>Shows text over the picture, for two seconds unless told otherwise. Reactables only.</summary>
    void ShowText(string text, TimeSpan? duration = null);

    /// <summary>Names something that a key or the application can trigger. Reactables only.</summary>
    /// <param name="key">Such as <c>b</c>, <c>ctrl+s</c> or <c>f5</c>.</param>
    IEnhancerHandle RegisterAction(string name, Action callback, string? key = null);

    /// <summary>Posts a message with this enhancer as its source. Reactables only.</summary>
    void PostMessage(string name, IReadOnlyDictionary<string, object?>? fields = null, MessageDestination destination = MessageDestination.Reactables);

    /// <summary>Tells the application of a failure that the enhancer itself has survived.</summary>
    void ReportError(string message);

    /// <summary>Upstream's way to edit the queue. Here the queue's own methods do the same. Does nothing with no player.</summary>
    void QueueAppendSync(MediaItem item);

    /// <inheritdoc cref="QueueAppendSync"/>
    void QueueInsertSync(MediaItem item, MediaItem? afterItem);

    /// <inheritdoc cref="QueueAppendSync"/>
    void QueueRemoveSync(MediaItem item);

    /// <inheritdoc cref="QueueAppendSync"/>
    void QueueClearSync();

    bool TimelineInsertSync(Timeline timeline, Marker marker);

    bool TimelineRemoveSync(Timeline timeline, Marker marker);
}

/// <summary>A timer or an action that is in force.</summary>
[ScriptObject]
public interface IEnhancerHandle
{
    /// <summary>No callback starts after this has returned.</summary>
    void Cancel();
}

/// <summary>Writes to the application's log, under the enhancer's name.</summary>
[ScriptObject]
public interface IEnhancerLog
{
    void Debug(string message);

    void Info(string message);

    void Warning(string message);

    void Error(string message);
}
