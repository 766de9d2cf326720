using System.Collections.Specialized;

namespace Clapper.Plugins.Tests;

public sealed class StressTests
{
    // It keeps a copy of the queue from its events alone, and complains of any that does not fit.
    private const string Mirror = """
        export default class {
          items = []; state = "stopped"; volume = 1;
          queueItemAdded(item, index) { if (index > this.items.length) throw new Error("a gap"); this.items.splice(index, 0, item); }
          queueItemRemoved(item, index) { if (this.items.splice(index, 1)[0] !== item) throw new Error("another item"); }
          queueItemRepositioned(before, after) { this.items.splice(after, 0, ...this.items.splice(before, 1)); }
          queueCleared() { this.items = []; }
          stateChanged(state) { if (state === this.state) throw new Error("no change"); this.state = state; }
          volumeChanged(volume) { this.volume = volume; }
          messageReceived() { this.postMessage("mirror", { values: [this.state, Math.round(this.volume * 10), ...this.items.map((item) => item.id)] }, "application"); }
        }
        """;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, Checkout.Thoroughly ? 100 : 4)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Random_calls_from_several_threads_lose_no_event_and_block_nothing(int seed)
    {
        await using var app = new Application(options => options.Watch = true);
        app.Home.Add(Language.JavaScript, "mirror", Mirror, seed % 4 == 0 ? "X-Isolation=process" : "");
        var (film, blip) = (await Media.FilmAsync("a.mp4"), await Media.MakeAsync("blip.wav", Media.Tone(0.01)));
        app.Home.Add(Language.JavaScript, "link", $"export default class {{ extract(uri, harvest) {{ harvest.fillWithText('text/x-uri', '{blip}'); }} }}", "X-Schemes=link");
        string[] uris = [film, blip, blip, "link://a", "/nonexistent", app.Home.Write("list.claps", $"{blip}\n{film}\n")];
        var player = app.NewPlayer(untimed: seed % 2 == 0);
        var (view, state) = (new List<MediaItem>(), PlayerState.Stopped);
        player.Queue.CollectionChanged += (_, change) => Follow(view, change);
        player.StateChanged += (_, change) => state = change.Value;
        app.Enable("mirror");

        await RunThreadsAsync(seed, 400, random => Act(random, app, player, uris));

        // A last version, so that no reload is still to come.
        app.Home.Save(Language.JavaScript, "mirror", Mirror.Replace("items = []; state", "playerAttached() { this.showText('last'); } items = []; state"));
        await app.Events.FirstAsync(name => name == "text last");
        player.Stop();
        player.Queue.ProgressionMode = QueueProgressionMode.None;
        player.Stop();
        string expected;
        lock (((IReactablePlayer)player).Gate)
        {
            expected = $"mirror stopped {Math.Round(player.Volume * 10)} {string.Join(' ', player.Queue.Select(item => item.Id))}".TrimEnd();
            app.Post("ask");
        }

        Assert.Equal(expected, await app.Messages.NextAsync());
        await RunThreadsAsync(-seed, 60, random => (random.Next(40) == 0 ? () => _ = player.DisposeAsync().AsTask() : (Action)(() => Act(random, app, player, uris)))());
        await player.DisposeAsync().AsTask().WaitAsync(Tool.Patience);
        await player.FlushEventsAsync().WaitAsync(Tool.Patience);

        Assert.Equal(player.Queue, view);
        Assert.Equal((PlayerState.Stopped, PlayerState.Stopped), (player.State, state));
        Assert.Empty(app.Failures.All.Select(failure => failure.Message));
        Assert.DoesNotContain(app.Log.All, line => line.StartsWith("Error", StringComparison.Ordinal));
        Assert.All(app.Events.All.Where(name => name.StartsWith("error", StringComparison.Ordinal)), error => Assert.Equal("error /nonexistent: no such file", error));
    }

    private static void Follow(List<MediaItem> view, NotifyCollectionChangedEventArgs change)
    {
        if (change.Action == NotifyCollectionChangedAction.Reset)
        {
            view.Clear();
        }

        if (change.OldItems is [MediaItem gone])
        {
            Assert.Same(gone, view[change.OldStartingIndex]);
            view.RemoveAt(change.OldStartingIndex);
        }

        if (change.NewItems is [MediaItem come])
        {
            view.Insert(change.NewStartingIndex, come);
        }
    }

    private static Task RunThreadsAsync(int seed, int calls, Action<Random> act) => Task.WhenAll(Enumerable.Range(0, 4).Select(thread => Task.Factory.StartNew(
        () =>
        {
            var random = new Random((seed * 4) + thread);
            for (var call = 0; call < calls; call++)
            {
                act(random);

                // It waits for nothing. Pauses of all lengths let calls land at every stage of opening and playing.
                Thread.Sleep(random.Next(8) == 0 ? random.Next(25) : 0);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default))).WaitAsync(Tool.Patience);

    private static void Act(Random random, Application app, Player player, string[] uris)
    {
        var (queue, number) = (player.Queue, random.Next(1000));
        var any = queue.GetItem(number % (queue.Count + 1));
        Action[] calls =
        [
            player.Play, player.Play, player.Play, player.Pause, player.Stop, player.AdvanceFrame,
            () => player.Seek(TimeSpan.FromSeconds(number / 200.0), (PlayerSeekMethod)(number % 3)),
            () => player.Seek(TimeSpan.FromSeconds(3.95)),
            () => queue.SelectItem(any), () => queue.SelectNextItem(), () => queue.SelectPreviousItem(),
            () => queue.AddItem(new(uris[number % uris.Length])), () => queue.InsertItemAfter(new(uris[number % uris.Length]), any),
            () => queue.RemoveIndex(number % 8), () => queue.RepositionItem(any ?? new("a:"), -(number % 2)),
            () => (number % 8 == 0 ? queue : null)?.Clear(),
            () => queue.ProgressionMode = (QueueProgressionMode)(number % 5), () => queue.Gapless = number % 2 == 0, () => queue.Instant = number % 2 == 0,
            () => player.Volume = number % 10 / 10.0, () => player.Speed = 1 + (number % 3), () => player.Autoplay = number % 2 == 0,
            () => player.VideoEnabled = number % 4 > 0, () => player.AudioEnabled = number % 4 > 0,
            () =>
            {
                lock (uris)
                {
                    _ = number % 4 > 0 ? "" : app.Home.Save(Language.JavaScript, "mirror", $"{Mirror} // {number}");
                }
            },
        ];
        calls[random.Next(calls.Length)]();
    }
}
