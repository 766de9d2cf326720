namespace Clapper.Playback.Tests.Support;

/// <summary>An engine whose sound, pictures, warnings and news are all kept.</summary>
internal sealed class Rig : Listener, IDisposable
{
    private PlaybackSession? _session;

    public Rig(bool untimed = true, IAudioSink? audio = null, IVideoSink? video = null) =>
        Engine = new(audio ?? Tape, video ?? Screen, untimed, Warnings);

    public Tape Tape { get; } = new();

    public Screen Screen { get; } = new();

    public Warnings Warnings { get; } = new();

    public PlaybackEngine Engine { get; }

    public PlaybackSession Session => _session!;

    public Task<PlaybackSession> OpenAsync(string path, double start = 0) => OpenAsync(Media.Local(path), start);

    public Task<PlaybackSession> OpenAsync(MediaInput input, double start = 0) => OpenAsync(input, new OpenOptions { Start = TimeSpan.FromSeconds(start) });

    public async Task<PlaybackSession> OpenAsync(MediaInput input, OpenOptions options)
    {
        _session?.Dispose();
        return _session = await Engine.OpenAsync(input, this, options, CancellationToken.None).WaitAsync(Tool.Patience);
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

    public async Task SeekAsync(double seconds, SeekMode mode = SeekMode.Accurate)
    {
        Session.Seek(TimeSpan.FromSeconds(seconds), mode);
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

    public async Task<(PlaybackSession Session, Listener Listener)> OpenNextAsync(MediaInput input, OpenOptions? options = null)
    {
        var listener = new Listener();
        return (await Engine.OpenNextAsync(Session, input, listener, options ?? new(), CancellationToken.None).WaitAsync(Tool.Patience), listener);
    }

    /// <summary>Plays items one after the other as a player does, except that the first waits until the second is open.</summary>
    public async Task PlayGaplessAsync(params (MediaInput Input, OpenOptions Options)[] items)
    {
        await OpenAsync(items[0].Input, items[0].Options);
        await FollowAsync(items[1..]);
    }

    /// <summary>Plays the open item, and these after it.</summary>
    public async Task FollowAsync(params (MediaInput Input, OpenOptions Options)[] items)
    {
        Listener current = this;
        foreach (var (input, options) in items)
        {
            (var next, current) = await OpenNextAsync(input, options);
            Session.Play();
            Assert.Equal("started", await current.NextAsync());
            Session.Dispose();
            _session = next;
        }

        Session.Play();
        Assert.Equal("ended", await current.NextAsync());
    }

    public void Dispose() => Engine.Dispose();
}
