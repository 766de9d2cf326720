using System.Diagnostics;
using System.Runtime.Loader;
using Xunit.Abstractions;

namespace Clapper.Plugins.Tests;

/// <summary>Runs alone, since it measures the whole process.</summary>
[Collection(nameof(Alone))]
public sealed class ReloadLeakTests(ITestOutputHelper output)
{
    /// <remarks>Every count is 200 when CLAPPER_TEST_THOROUGHLY is set. A worker of .NET takes about a second to start.</remarks>
    [Theory]
    [InlineData(Language.JavaScript, "none", 100)]
    [InlineData(Language.Assembly, "none", 30)]
    [InlineData(Language.CSharp, "none", 30)]
    [InlineData(Language.CPython, "process", 30)]
    [InlineData(Language.IronPython, "process", 6)]
    [InlineData(Language.CSharp, "process", 6)]
    public async Task Reloading_leaves_nothing_behind(Language language, string isolation, int count)
    {
        count = Checkout.Thoroughly ? 200 : count;
        await using var app = await ReloadTests.StartAsync(language, $"X-Isolation={isolation}");
        List<WeakReference> contexts = [];
        await ReloadAsync("warm", 3);
        var before = Measure();

        await ReloadAsync("run", count);

        var after = Measure();
        output.WriteLine($"{count} reloads: from {before} to {after}");

        // Where Roslyn runs in this process its pools fill, by less with each compilation, to some 8 MB.
        var pools = isolation == "none" && language != Language.JavaScript ? count * 20 : 0;
        Assert.InRange(after.HeapKilobytes - before.HeapKilobytes, long.MinValue, 1000 + (count * 5) + pools);
        Assert.InRange(after.Threads - before.Threads, int.MinValue, 4);
        Assert.InRange(after.Handles - before.Handles, int.MinValue, 4);

        // The worker, and the spare that waits for the next version.
        Assert.Equal(isolation == "process" ? 2 : 0, after.Children);
        Assert.InRange(contexts.Where(context => context.IsAlive).Select(context => context.Target).Distinct().Count(), 0, 1);

        async Task ReloadAsync(string name, int times)
        {
            for (var i = 0; i < times; i++)
            {
                var old = app.Proxy("counter").Enhancer.LastLaunched!.Closed;
                app.Home.Save(language, "counter", ReloadTests.Version(language, $"{name}{i}"));
                await app.Messages.NextAsync(line => line == $"volume {name}{i} 0.5");
                Assert.Equal($"{name}{i}", await app.TitleAsync("counter://a"));
                await old.WaitAsync(Tool.Patience);
                contexts.AddRange(AssemblyLoadContext.All.Where(context => context.Name == "enhancer counter").Select(context => new WeakReference(context, trackResurrection: true)));
            }

            await app.Proxy("counter").Enhancer.LastLaunched!.Replenished.WaitAsync(Tool.Patience);
        }
    }

    private static (long HeapKilobytes, int Threads, int Handles, int Children) Measure()
    {
        // Unloading takes several collections, each of which frees what the last one finalised.
        for (var i = 0; i < 6; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        using var self = Process.GetCurrentProcess();
        var threads = Directory.GetDirectories("/proc/self/task").Count(task => !Read(Path.Join(task, "comm")).StartsWith(".NET T", StringComparison.Ordinal));
        var children = Directory.GetDirectories("/proc").Count(process => Read(Path.Join(process, "status")).Contains($"\nPPid:\t{self.Id}\n"));
        return (GC.GetTotalMemory(forceFullCollection: true) / 1024, threads, Directory.GetFileSystemEntries("/proc/self/fd").Length, children);

        static string Read(string path)
        {
            try
            {
                return File.ReadAllText(path);
            }
            catch (IOException)
            {
                // It is no process, or has just ended.
                return "";
            }
        }
    }
}
