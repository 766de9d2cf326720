using System.Collections.Specialized;
using CsCheck;

namespace Clapper.Plugins.Tests;

/// <summary>Holds the queue against a list and a variable, under random edits.</summary>
public sealed class QueueModelTests
{
    private const int Operations = 13;

    [Fact]
    public async Task The_queue_and_a_view_that_follows_its_events_agree_with_a_plain_list()
    {
        await using var app = new Application();
        foreach (var steps in Gen.Select(Gen.Int[0, Operations - 1], Gen.Int[0, 5], Gen.Int[-2, 6]).Array[1, 60].Cases(200))
        {
            var (queue, items) = (app.Player.Queue, Enumerable.Range(0, 6).Select(number => new MediaItem($"file:///{number}")).ToList());
            List<MediaItem> view = [];
            var model = new Model();
            queue.CollectionChanged += (_, change) => Apply(view, change);
            foreach (var (operation, which, index) in steps)
            {
                Assert.Equal(model.Do(operation, items[which], index, items.ElementAtOrDefault(index)), Do(queue, operation, items[which], index, items.ElementAtOrDefault(index)));
                Assert.Equal(model.Items, queue);
                Assert.Equal((model.Current, model.CurrentIndex, model.Items.IndexOf(items[which])), (queue.CurrentItem, queue.CurrentIndex, queue.FindItem(items[which])));
            }

            await app.ClosePlayersAsync();
            Assert.Equal(model.Items, view);
        }
    }

    [Theory]
    [InlineData(QueueProgressionMode.None, "a")]
    [InlineData(QueueProgressionMode.Consecutive, "abc")]
    [InlineData(QueueProgressionMode.RepeatItem, "aaaaaaa")]
    [InlineData(QueueProgressionMode.Carousel, "abcabca")]
    [InlineData(QueueProgressionMode.Shuffle, "^a(bc|cb)(abc|acb|bac|bca|cab|cba).$")]
    public async Task Each_progression_mode_picks_the_next_item_with_a_gap_or_without(QueueProgressionMode mode, string pattern)
    {
        await using var app = new Application();
        var tone = await File.ReadAllBytesAsync(await Media.MakeAsync("blip.wav", Media.Tone(0.05)));
        foreach (var gapless in new[] { false, true })
        {
            var player = app.NewPlayer(untimed: true);
            Feed<string> starts = new();
            var playing = "";
            player.PlayedItemChanged += (_, item) => starts.Add(playing = item.Value.Title!);
            player.SeekDone += (_, _) => starts.Add(playing);
            player.QueueEnded += (_, _) => starts.Add("");
            (player.Queue.ProgressionMode, player.Queue.Gapless) = (mode, gapless);
            "abc".Select(name => MediaItem.FromFile(app.Home.Write($"{name}.wav", tone))).ToList().ForEach(player.Queue.AddItem);

            player.Play();

            var heard = "";
            while (heard.Length < 7 && await starts.NextAsync() is { Length: > 0 } name)
            {
                heard += name;
            }

            await player.DisposeAsync();
            Assert.Matches(pattern[0] == '^' ? pattern : $"^{pattern}$", heard);
        }
    }

    private static void Apply(List<MediaItem> view, NotifyCollectionChangedEventArgs change)
    {
        view.RemoveRange(Math.Max(0, change.OldStartingIndex), change.Action == NotifyCollectionChangedAction.Reset ? view.Count : change.OldItems?.Count ?? 0);
        view.InsertRange(Math.Max(0, change.NewStartingIndex), change.NewItems?.Cast<MediaItem>() ?? []);
    }

    private static object? Do(Queue queue, int operation, MediaItem item, int index, MediaItem? other)
    {
        Func<object?>[] operations =
        [
            () => Run(() => queue.AddItem(item)), () => Run(() => queue.AddItem(item)), () => Run(() => queue.InsertItem(item, index)),
            () => Run(() => queue.InsertItemAfter(item, other)), () => Run(() => queue.RepositionItem(item, index)), () => Run(() => queue.RemoveItem(item)),
            () => queue.StealIndex(index), () => index == 0 ? Run(queue.Clear) : null, () => queue.SelectItem(other), () => queue.SelectIndex(index),
            () => queue.SelectNextItem(), () => queue.SelectPreviousItem(), () => queue.GetItem(index),
        ];
        return operations[operation]();

        static string? Run(Action edit) => Record.Exception(edit) is ArgumentOutOfRangeException ? "refused" : null;
    }

    private sealed class Model
    {
        public List<MediaItem> Items { get; } = [];

        public MediaItem? Current { get; private set; }

        public int CurrentIndex => Items.IndexOf(Current!);

        public object? Do(int operation, MediaItem item, int index, MediaItem? other) => operation switch
        {
            0 or 1 => Insert(item, -1),
            2 => Insert(item, index),
            3 => Insert(item, other is null ? 0 : Items.Contains(other) ? Items.IndexOf(other) + 1 : -1),
            4 => Move(item, index),
            5 => Remove(item) is var _ ? null : "",
            6 => Remove(Items.ElementAtOrDefault(index)),
            7 => index == 0 ? Items.ToList().Select(Remove).ToList().Find(_ => false) : null,
            8 => Select(other, other is null || Items.Contains(other)),
            9 => Select(Items.ElementAtOrDefault(index), index >= -1 && index < Items.Count),
            10 => Select(Items.ElementAtOrDefault(CurrentIndex + 1), Current is not null && Current != Items[^1]),
            11 => Select(Items.ElementAtOrDefault(CurrentIndex - 1), CurrentIndex > 0),
            _ => Items.ElementAtOrDefault(index),
        };

        private string? Insert(MediaItem item, int index)
        {
            if (index < -1 || index > Items.Count)
            {
                return "refused";
            }

            if (!Items.Contains(item))
            {
                Items.Insert(index == -1 ? Items.Count : index, item);
                Select(item, Items.Count == 1);
            }

            return null;
        }

        private string? Move(MediaItem item, int index)
        {
            if (Items.Contains(item) && (index < -1 || index >= Items.Count))
            {
                return "refused";
            }

            if (Items.Remove(item))
            {
                Items.Insert(index == -1 ? Items.Count : index, item);
            }

            return null;
        }

        private MediaItem? Remove(MediaItem? item)
        {
            Select(null, item == Current);
            return Items.Remove(item!) ? item : null;
        }

        private bool Select(MediaItem? item, bool possible)
        {
            Current = possible ? item : Current;
            return possible;
        }
    }
}
