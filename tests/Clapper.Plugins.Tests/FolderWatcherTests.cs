namespace Clapper.Plugins.Tests;

public sealed class FolderWatcherTests
{
    [Fact]
    public async Task A_tree_is_still_watched_after_its_folders_are_moved_out_in_and_about()
    {
        using var home = new Home();
        var tree = Path.GetDirectoryName(home.Write("tree/keep", ""))!;
        home.Write("tree/a/deep/first", "");
        Feed<string> changes = new();
        using var watcher = FolderWatcher.Start(tree, recursive: true, path => changes.Add(Path.GetRelativePath(tree, path!)));

        Directory.Move(Path.Join(tree, "a"), Path.Join(home.Root, "old"));
        Directory.CreateDirectory(Path.Join(tree, "a"));
        await ExpectAsync("a/second");

        home.Write("old/deep/outside", "");
        Directory.Move(Path.Join(home.Root, "old"), Path.Join(tree, "b"));
        await ExpectAsync("b/deep/third");

        Directory.Move(Path.Join(tree, "b"), Path.Join(tree, "a", "c"));
        await ExpectAsync("a/c/deep/fourth");
        Assert.DoesNotContain(changes.All, path => path.Contains("outside"));

        // Events come in order, so the mark's says that the moves have been followed.
        async Task ExpectAsync(string file)
        {
            foreach (var path in new[] { $"mark-{Path.GetFileName(file)}", file })
            {
                home.Write($"tree/{path}", "");
                await changes.NextAsync(changed => changed == path);
            }
        }
    }
}
