namespace Clapper.Plugins.Tests.Stock;

/// <summary>An application that has the published stock enhancers, and a server for them to talk to.</summary>
public abstract class StockTest : IAsyncLifetime
{
    protected StockTest() => Home.AddStock();

    private protected Application App { get; } = new();

    private protected Site Site { get; } = new();

    private protected Home Home => App.Home;

    public Task InitializeAsync() => Task.CompletedTask;

    public virtual async Task DisposeAsync()
    {
        Site.Dispose();
        await App.DisposeAsync();
    }

    private protected static Reply Json(object value, int status = 200, params string[] headers) =>
        new(status, System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(value), ["Content-Type: application/json", .. headers]);

    /// <summary>Two minutes of sound, with a title and two chapters.</summary>
    private protected static Task<string> BookAsync(string title = "Book") => Media.MakeAsync(
        "book.mka",
        $"{Media.Tone(120, rate: 8000)} -i {Media.Write("chapters.txt", System.Text.Encoding.UTF8.GetBytes($";FFMETADATA1\ntitle={title}\nartist=Reader\n{Chapter(0, 30, "Opening")}{Chapter(30, 120, "Story")}"))} -map_metadata 1 -c:a flac");

    private protected async Task SetAsync(string module, params (string Name, object Value)[] values)
    {
        foreach (var (name, value) in values)
        {
            await App.Proxy(module).SetLocallyAsync(name, value);
        }
    }

    /// <summary>Waits until an item's changes have made something true of it.</summary>
    private protected static Task UntilAsync(MediaItem item, Func<bool> condition)
    {
        Feed<bool> changes = new();
        item.Updated += (_, _) => changes.Add(condition());
        changes.Add(condition());
        return changes.NextAsync(holds => holds);
    }

    private static string Chapter(int start, int end, string title) => $"[CHAPTER]\nTIMEBASE=1/1\nSTART={start}\nEND={end}\ntitle={title}\n";
}
