using System.Runtime.InteropServices;
using Xunit.Abstractions;

namespace Clapper.Plugins.Tests;

/// <summary>Runs alone, since it measures the whole process.</summary>
[Collection(nameof(Alone))]
public sealed class SoakTests(ITestOutputHelper output)
{
    private const int Changes = 2000;
    private const int Stretch = 400;

    [Fact]
    public async Task Two_thousand_item_changes_leave_memory_threads_and_descriptors_flat()
    {
        using var site = new Site();
        await using var app = new Application();
        var film = await Media.MakeAsync("flash.mkv", $"{Media.Counter(0.08)} {Media.Tone(0.08)} -c:v libx264 -c:a aac");
        var blip = await Media.MakeAsync("blip.wav", Media.Tone(0.01));
        app.Home.Add(Language.JavaScript, "link", $"export default class {{ extract(uri, harvest) {{ harvest.fillWithText('text/x-uri', '{film}'); }} }}", "X-Schemes=link");
        app.Home.Add(Language.JavaScript, "follower", "export default class { playedItemChanged(item) { this.title = item.title; this.setTimeout(0, () => {}); } }");
        string[] uris = [film, blip, "link://a", site.ServeFile(blip), blip];
        var player = app.NewPlayer(untimed: true);
        player.EnhancerProxies.GetProxyByModule("follower")!.TargetCreationAllowed = true;
        (player.Queue.ProgressionMode, player.Autoplay) = (QueueProgressionMode.Consecutive, true);

        List<(long Managed, long Native, int Threads, int Descriptors)> marks = [];
        for (var played = 0; played <= Changes; played += Stretch)
        {
            marks.Add(await PlayAsync(Stretch));
            output.WriteLine($"{marks[^1]}");
        }

        // A leak shows in every stretch, whereas a pool fills once. One item left behind by each change would be several times these.
        Assert.InRange(MedianGrowth(mark => mark.Managed), long.MinValue, Stretch * 100);
        Assert.InRange(MedianGrowth(mark => mark.Native), long.MinValue, Stretch * 1500);
        Assert.InRange(marks[^1].Threads - marks[0].Threads, int.MinValue, 12);
        Assert.InRange(marks[^1].Descriptors - marks[0].Descriptors, int.MinValue, 6);

        long MedianGrowth(Func<(long Managed, long Native, int, int), long> size) =>
            marks.Zip(marks.Skip(1), (before, after) => size(after) - size(before)).Order().ElementAt(Changes / Stretch / 2);

        async Task<(long Managed, long Native, int Threads, int Descriptors)> PlayAsync(int count)
        {
            for (var played = 0; played < count; played += 100)
            {
                player.Queue.Gapless ^= true;
                lock (((IReactablePlayer)player).Gate)
                {
                    Enumerable.Range(0, 100).ToList().ForEach(number => player.Queue.AddItem(new(uris[number % uris.Length])));
                }

                await app.Events.NextAsync(name => name == "ended");
                player.Queue.Clear();
                await player.FlushEventsAsync();
                Assert.Equal(100, app.Events.All.Count(name => name.StartsWith("played", StringComparison.Ordinal)));
                app.Forget();
                site.Requests.Clear();
            }

            var (managed, heap) = (GC.GetTotalMemory(forceFullCollection: true), NativeHeap());
            return (managed, heap.InUse + heap.Mapped, Directory.GetDirectories("/proc/self/task").Length, Directory.GetFileSystemEntries("/proc/self/fd").Length);
        }
    }

    [DllImport("libc", EntryPoint = "mallinfo2")]
    private static extern HeapInfo NativeHeap();

    [StructLayout(LayoutKind.Explicit, Size = 80)]
    private struct HeapInfo
    {
        [FieldOffset(32)]
        public long Mapped;

        [FieldOffset(56)]
        public long InUse;
    }
}
