using Clapper;
using Clapper.Plugins;
using Clapper.Plugins.CSharp;
using Clapper.Plugins.JavaScript;
using Clapper.Plugins.Python;

if (args is not [var uri])
{
    Console.Error.WriteLine("Give one URI or absolute path to play.");
    return 2;
}

await using var host = new EnhancerHost(new() { Runtimes = { new JavaScriptRuntime(), new PythonRuntime(), new CSharpRuntime() } });
await using var player = new Player(new() { Enhancers = host });

var ended = new TaskCompletionSource<int>();
player.PlayedItemChanged += (_, item) => Console.WriteLine($"Playing {string.Concat(item.Value.Title?.Where(c => !char.IsControl(c)) ?? "")}");
player.Halted += (_, _) => ended.TrySetResult(0);
player.Error += (_, failure) =>
{
    Console.Error.WriteLine(string.Concat(failure.Error.Message.Where(c => !char.IsControl(c))));
    ended.TrySetResult(1);
};

player.Queue.ProgressionMode = QueueProgressionMode.Consecutive;
player.Queue.AddItem(new MediaItem(uri));
player.Play();
return await ended.Task;
