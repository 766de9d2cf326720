using System.Threading.Channels;

namespace Clapper.Playback.Tests.Support;

/// <summary>An engine whose sound, pictures, warnings and news are all kept.</summary>
internal sealed class Rig : IPlaybackListener, IDisposable
{
    private readonly Channel<string> _news = Channel.CreateUnbounded<string>();
    private PlaybackSession? _session;

    public Rig(bool untimed = true, IAudioSink? audio = null, IVideoSink? video = null) =>
        Engine = new(audio ?? Tape, video ?? Screen, untimed, Warnings);

    public Tape Tape { get; } = new();

    public Screen Screen { get; } = new();

    public Warnings Warnings { get; } = new();

    public PlaybackEngine Engine { get; }

    public PlaybackSession Session => _session!;

    /// <summary>Runs on the engine's thread before each piece of news is kept.</summary>
    public Action? Told { get; set; }

    public Task<PlaybackSession> OpenAsync(string path, double start = 0) => OpenAsync(Media.Local(path), start);

    public async Task<PlaybackSession> OpenAsync(MediaInput input, double start = 0)
    {
        _session?.Dispose();
        return _session = await Engine.OpenAsync(input, this, TimeSpan.FromSeconds(start), CancellationToken.None).WaitAsync(Tool.Patience);
    }

    public Task PlayAsync(string path, double start = 0) => PlayAsync(Media.Local(path), start);

    public async Task PlayAsync(MediaInput input, double start = 0)
    {
        await OpenAsync(input, start);
        await PlayOnAsync();
    }

    public async Task PlayOnAsync()
    {
        Session.Play();
        Assert.Equal("ended", await NextAsync());
    }

    public async Task SeekAsync(double seconds)
    {
        Session.Seek(TimeSpan.FromSeconds(seconds));
        Assert.Equal("seek done", await NextAsync());
    }

    /// <summary>Plays, and gives "ended" or the error's message, whether that came on opening or later.</summary>
    public async Task<string> OutcomeAsync(MediaInput input)
    {
        try
        {
            (await OpenAsync(input)).Play();
            return await NextAsync();
        }
        catch (PlaybackException error)
        {
            return error.Message;
        }
    }

    public Task<string> NextAsync() => _news.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience);

    public void SeekDone() => Tell("seek done");

    public void Ended() => Tell("ended");

    public void Failed(PlaybackException error) => Tell(error.Message);

    public void Dispose() => Engine.Dispose();

    private void Tell(string news)
    {
        Told?.Invoke();
        _news.Writer.TryWrite(news);
    }
}
