using System.Threading.Channels;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Tells when an author has saved something in some folders.</summary>
internal sealed class EditWatch : IDisposable
{
    /// <summary>Long enough to join the writes of one save.</summary>
    private static readonly TimeSpan s_quiet = TimeSpan.FromMilliseconds(100);
    private static readonly string[] s_sources = [Discovery.Extension, EnhancerFolder.TestExtension, ".js", ".mjs", ".py", ".cs", ".csx", ".dll"];

    private readonly Channel<bool> _edits = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly List<IDisposable> _watchers;
    private volatile bool _waiting;

    public EditWatch(IEnumerable<string> folders) =>
        _watchers = [.. folders.Select(folder => FolderWatcher.Start(folder, recursive: true, path => OnChange(path is null ? null : Path.GetRelativePath(folder, path))))];

    /// <summary>Returns at once if there has been an edit since it last returned.</summary>
    public async Task WaitAsync(CancellationToken cancellation)
    {
        _waiting = true;
        await _edits.Reader.ReadAsync(cancellation).ConfigureAwait(false);
        do
        {
            await Task.Delay(s_quiet, cancellation).ConfigureAwait(false);
        }
        while (_edits.Reader.TryRead(out _));
        _waiting = false;
    }

    public void Dispose() => _watchers.ForEach(watcher => watcher.Dispose());

    // While tests run only source counts, so that a script which writes beside itself does not set off run after run.
    private void OnChange(string? path)
    {
        if (path is null || (!path.Split('/').Any(Litter.IsLitter) && (_waiting || s_sources.Any(ending => path.EndsWith(ending, StringComparison.Ordinal)))))
        {
            _edits.Writer.TryWrite(true);
        }
    }
}
