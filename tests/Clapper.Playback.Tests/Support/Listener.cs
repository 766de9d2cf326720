using System.Collections.Concurrent;
using System.Threading.Channels;

namespace Clapper.Playback.Tests.Support;

/// <summary>Keeps what a session tells: the news that settles a command, and apart from that all other events.</summary>
internal class Listener : IPlaybackListener
{
    private readonly Channel<string> _news = Channel.CreateUnbounded<string>();
    private readonly Channel<string> _unread = Channel.CreateUnbounded<string>();
    private readonly ConcurrentQueue<string> _events = new();

    /// <summary>Runs on the engine's thread before each piece of news is kept.</summary>
    public Action? Told { get; set; }

    /// <summary>Runs on the engine's thread before each other event is kept.</summary>
    public Action<string>? Noted { get; set; }

    public string[] Events => [.. _events];

    /// <summary>Gives "seek done", "started", "ended" or an error's message.</summary>
    public Task<string> NextAsync() => _news.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience);

    /// <summary>Reads on through the other events, to one that begins with these words.</summary>
    public async Task UntilAsync(string start)
    {
        while (!(await _unread.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience)).StartsWith(start, StringComparison.Ordinal))
        {
        }
    }

    public void SeekDone() => Tell("seek done");

    public void Started() => Tell("started");

    public void Ended() => Tell("ended");

    public void Failed(PlaybackException error) => Tell(error.Message);

    public void AboutToFinish() => Note("about to finish");

    public void FrameStepped() => Note("stepped");

    public void Buffering(int percent) => Note($"buffering {percent}");

    public void TagsChanged(Tags tags) => Note($"title {tags.GetFirst(TagNames.Title)}");

    public void StreamsChanged() => Note("streams");

    public void DecodersChanged() => Note("decoders");

    public void BandwidthMeasured(long bandwidth) => Note($"bandwidth {bandwidth}");

    public void MissingPlugin(string codec) => Note($"missing {codec}");

    public void Warning(string message) => Note($"warning {message}");

    private void Tell(string news)
    {
        Told?.Invoke();
        _news.Writer.TryWrite(news);
    }

    private void Note(string what)
    {
        Noted?.Invoke(what);
        _events.Enqueue(what);
        _unread.Writer.TryWrite(what);
    }
}
