using System.Security.Cryptography;

namespace Clapper.Plugins.Tests.Stock;

public sealed class RecallTests : StockTest
{
    private static readonly string[] Options =
        ["--events", "--enable", "clapper-recall", "--set", "clapper-recall.min-duration=100", "--set", "clapper-recall.min-elapsed=10", "--set", "clapper-recall.min-remaining=10", .. Command.Quietly];

    private string Database => Path.Join(Home.Root, ".local/share/clapper-0.0/enhancers/clapper-recall/recall.db");

    [Fact]
    public async Task A_position_survives_kill_9_and_retagging_and_is_not_given_to_other_media()
    {
        var film = await NoiseAsync(1, "");
        using (var first = new Command(Home, [.. Options, "--start", "40", film]))
        {
            await first.EventAsync("position_changed", change => (double)change["position"]! > 44.5);
            await first.SignalAsync("KILL");
        }

        Assert.Equal(KeyOf(film), await SqlAsync("SELECT hash FROM recall WHERE position BETWEEN 42e6 AND 50e6"));
        Assert.InRange(await StartOfAsync(film), 42, 50);
        Assert.InRange(await StartOfAsync(await NoiseAsync(1, $"-metadata comment={new string('x', 9000)}")), 42, 55);
        Assert.InRange(await StartOfAsync(await NoiseAsync(2, "")), 0, 10);
    }

    [Theory]
    [InlineData(60, true)]
    [InlineData(9, false)]
    [InlineData(111, false)]
    public async Task A_position_that_upstream_stored_is_resumed_unless_it_is_near_an_end(int seconds, bool resumed)
    {
        var film = await NoiseAsync(1, "");
        Directory.CreateDirectory(Path.GetDirectoryName(Database)!);
        await SqlAsync("CREATE TABLE recall (hash TEXT PRIMARY KEY, position INTEGER, updated DATETIME DEFAULT CURRENT_TIMESTAMP)");
        await SqlAsync($"WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1200) INSERT INTO recall SELECT i, 1, '2020-01-01' FROM n UNION SELECT '{KeyOf(film)}', {seconds}000000, '2021-01-01'");

        Assert.InRange(await StartOfAsync(film), resumed ? seconds : 0, resumed ? seconds + 8 : 8);
        Assert.Equal("1000", await SqlAsync("SELECT count(*) FROM recall"));
    }

    [Fact]
    public async Task Without_storage_an_item_is_marked_and_resumed_while_it_is_queued()
    {
        await SetAsync("clapper-recall", ("persistent-storage", false), ("min-duration", 100));
        App.Enable("clapper-recall");
        var (player, book) = (App.Player, MediaItem.FromFile(await BookAsync()));
        Feed<TimeSpan> seeks = new();
        player.SeekDone += (_, _) => seeks.Add(player.Position);
        Array.ForEach([book, MediaItem.FromFile(await NoiseAsync(1, ""))], player.Queue.AddItem);
        player.Pause();
        player.Seek(TimeSpan.FromSeconds(60));
        await seeks.NextAsync();

        player.Queue.SelectNextItem();
        await UntilAsync(book, () => book.Timeline.Contains(new(MarkerType.Custom2, null, TimeSpan.FromSeconds(60), TimeSpan.FromSeconds(60))));
        player.Queue.SelectPreviousItem();

        Assert.Equal(60, (await seeks.NextAsync()).TotalSeconds, 0.5);
    }

    [Fact]
    public async Task A_damaged_database_is_reported_and_left_as_it_is()
    {
        var damaged = Home.Write(Database, new string('x', 5000));

        var (code, _, errors) = await Command.RunAsync(Home, [.. Options, "--untimed", await NoiseAsync(1, "")]);

        Assert.Equal((0, new string('x', 5000)), (code, await File.ReadAllTextAsync(damaged)));
        Assert.Matches("^[^\n]*positions cannot be kept.*not a database[^\n]*$", errors);
    }

    private static string KeyOf(string path) =>
        File.ReadAllBytes(path) is var bytes ? Convert.ToHexStringLower(SHA256.HashData([.. new[] { 0, 10, 20 }.SelectMany(percent => bytes.Skip(bytes.Length * percent / 100).Take(4096))])) : "";

    private async Task<string> NoiseAsync(int seed, string options) =>
        Home.Write("film.wav", await File.ReadAllBytesAsync(await Media.MakeAsync("noise.wav", $"-f lavfi -i anoisesrc=r=8000:d=120:seed={seed} {options}")));

    private async Task<string> SqlAsync(string statement) => (await Tool.RunAsync(
        "/usr/bin/python3", ["-c", "import sqlite3, sys; print(*sum(sqlite3.connect(sys.argv[1], isolation_level=None).execute(sys.argv[2]), ()))", Database, statement])).Output.Trim();

    private async Task<double> StartOfAsync(string film)
    {
        using var player = new Command(Home, [.. Options, film]);
        var position = (double)(await player.EventAsync("position_changed", change => (double)change["position"]! > 2))["position"]!;
        await player.SignalAsync("TERM");
        Assert.Equal(0, await player.ExitAsync());
        return position;
    }
}
