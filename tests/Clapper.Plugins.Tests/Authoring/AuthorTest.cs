namespace Clapper.Plugins.Tests;

/// <summary>An author at the command line, in a home of their own.</summary>
public abstract class AuthorTest : IDisposable
{
    internal Home Home { get; } = new();

    public void Dispose()
    {
        Home.Dispose();
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Join(Home.Root, name);

    protected Task<string> ToolAsync(params string[] arguments) => Command.SucceedAsync(Home, ["enhancers", .. arguments]);

    /// <summary>All that a run prints, which must exit with 1.</summary>
    protected async Task<string> RefusalAsync(params string[] arguments)
    {
        var (code, output, errors) = await Command.RunAsync(Home, ["enhancers", .. arguments]);
        Assert.True(code == 1, $"it exited with {code}: {output}\n{errors}");
        return $"{output}\n{errors}";
    }

    protected void Edit(string name, string from, string to)
    {
        var text = File.ReadAllText(PathOf(name));
        Assert.Contains(from, text);
        Home.Write(name, text.Replace(from, to));
    }
}
