namespace Clapper.Plugins.Tests.Stock;

public sealed class QueueFillingTests : StockTest
{
    private const string Module = "clapper-media-scanner";

    [Fact]
    public async Task Items_get_titles_durations_and_chapters_while_a_stalled_one_runs_out_of_time()
    {
        var book = await BookAsync();
        Feed<string> closed = new();
        await SetAsync(Module, ("timeout", 3.0));
        App.Enable(Module);
        var list = Home.Write("a.m3u", $"#EXTINF:1,Named\n{book}\na.m3u\n{book}");
        MediaItem[] items = [new(Site.Stall("/never", closed)), new("/missing.mp3"), new("ytdlp://" + Site.Root + "/page"), new(Site.ServeFile(book)), new(list)];

        Array.ForEach(items, App.Player.Queue.AddItem);

        await UntilAsync(items[3], () => items[3].Duration > TimeSpan.Zero);
        await UntilAsync(items[4], () => items[4].Duration > TimeSpan.Zero);
        var last = App.Player.Queue[^1];
        await UntilAsync(last, () => last.Duration > TimeSpan.Zero);
        Assert.Equal(["Book 120 Opening Story", "Named 120 Opening Story", "Book 120 Opening Story"], App.Player.Queue.Skip(3).Select(Describe));
        await closed.NextAsync();
        Assert.DoesNotContain(Site.Requests.All, request => request.Path == "/page");

        static string Describe(MediaItem item) => $"{item.Title} {(int)item.Duration.TotalSeconds} {string.Join(' ', item.Timeline.Select(marker => marker.Title))}";
    }

    [Fact]
    public async Task The_item_that_is_being_opened_is_left_to_the_player()
    {
        App.Player.Queue.AddItem(new(Site.Stall("/once", new())));
        App.Player.Play();
        await Site.Requests.NextAsync();

        await App.Player.ScanAsync(App.Player.Queue[0]);

        Assert.Single(Site.Requests.All);
    }

    [Fact]
    public async Task Autoload_queues_the_folder_around_a_lone_file_in_natural_order()
    {
        var tone = await File.ReadAllBytesAsync(await Media.MakeAsync("tone.wav", Media.Tone(0.2)));
        Array.ForEach(["ep 10 #é.WAV", "Ep 2.wav", "ep 1.wav", "ep 3%20.wav", ".hidden.wav", "notes.txt", "cover.jpg", "sub.wav/x.wav"], name => Home.Write($"a b/{name}", tone));

        var events = await Command.SucceedAsync(Home, ["--events", "--untimed", "--enable", "clapper_autoload", .. Command.Quietly, "a b/Ep 2.wav"]);

        Assert.Equal(["Ep 2", "ep 3%20", "ep 10 #é"], Titles("played_item_changed"));
        Assert.Equal(["Ep 2", "ep 3%20", "ep 10 #é", "ep 1"], Titles("queue_item_added"));

        IEnumerable<string?> Titles(string name) =>
            events.Split('\n').Select(line => System.Text.Json.Nodes.JsonNode.Parse(line)!).Where(line => (string?)line["event"] == name).Select(line => (string?)line["item"]!["title"]);
    }
}
