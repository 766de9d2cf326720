using Clapper.Playback;
using Clapper.Playback.Input;
using Clapper.Playback.Interop;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Clapper.Window;

/// <summary>
/// Shows video in a desktop window, which opens with the first frame or cover or with <see cref="Show"/>. Where there is no
/// display or no OpenGL 3.3, it logs one warning and discards the frames. Any thread may use it.
/// </summary>
public sealed class VideoWindow : IVideoSink, IWindowEvents
{
    private readonly ILogger _logger;
    private readonly Scene _scene = new();
    private readonly Lazy<bool> _opened;
    private readonly Surface _surface;

    // Guards the count and the change of picture, so that a cover that took long to decode cannot replace a later one.
    private readonly Lock _pictureGate = new();
    private long _pictures;
    private volatile bool _disposed;

    public VideoWindow(ILogger logger)
        : this(logger, hidden: false)
    {
    }

    private VideoWindow(ILogger logger, bool hidden)
    {
        ArgumentNullException.ThrowIfNull(logger);
        _logger = logger;
        _surface = new(_scene, logger, this, hidden);
        _opened = new(Open);
    }

    /// <summary>
    /// A key went down or repeats. It is named as mpv does, in lower case: <c>space</c>, <c>left</c>, <c>f5</c>,
    /// <c>q</c>, <c>Q</c>, <c>ctrl+s</c>. So is the mouse outside the seek bar (<c>mbtn_left_dbl</c>, <c>mbtn_right</c>,
    /// <c>wheel_up</c>), and the bar's button is <c>playpause</c>. Like every event here it is raised on the window's
    /// thread, which draws nothing until the handler returns.
    /// </summary>
    public event Action<string>? KeyPressed;

    /// <summary>The user asked to close the window, which stays until it is disposed.</summary>
    public event Action? Closed;

    /// <summary>The seek bar was clicked. While it is dragged, this comes for each movement.</summary>
    public event Action<TimeSpan>? SeekRequested;

    /// <summary>Files or text were dropped on the window: the paths, or the text's lines, which are usually addresses.</summary>
    public event Action<IReadOnlyList<string>>? Dropped;

    /// <summary>The keys that repeat while they are held; null for all.</summary>
    public IReadOnlySet<string>? RepeatingKeys { get; set; }

    /// <summary>The window's name, and the seek bar's heading.</summary>
    public string Title
    {
        get => _scene.Title;
        set
        {
            _scene.Title = value ?? throw new ArgumentNullException(nameof(value));
            Refresh();
        }
    }

    /// <summary>Whether the window fills the screen, or is to once it opens. It also follows what the desktop does.</summary>
    public bool Fullscreen
    {
        get => _scene.Fullscreen;
        set
        {
            _scene.Fullscreen = value;
            Refresh();
        }
    }

    /// <summary>Sets the seek bar's button, and keeps the screen saver away while there is also a picture.</summary>
    public bool IsPlaying
    {
        get => _scene.IsPlaying;
        set
        {
            _scene.IsPlaying = value;
            Refresh();
        }
    }

    /// <summary>Shown on the seek bar. The list is copied.</summary>
    public IReadOnlyList<Marker> Markers
    {
        get => _scene.Markers;
        set
        {
            _scene.Markers = [.. value ?? throw new ArgumentNullException(nameof(value))];
            Refresh();
        }
    }

    /// <summary>
    /// Plain text that is shown over everything until this is set to null. A line with a tab is a row of a table, with the
    /// keys before the tab; one without is a heading.
    /// </summary>
    public string? Help
    {
        get => _scene.Help;
        set
        {
            _scene.Help = string.IsNullOrWhiteSpace(value) ? null : value;
            Refresh();
        }
    }

    /// <summary>Tells whether a window can be opened, without showing one.</summary>
    /// <returns>The versions found, or what is missing.</returns>
    public static (bool Ok, string Detail) Check()
    {
        using var window = new VideoWindow(NullLogger.Instance, hidden: true);
        var problem = DisplayThread.Open(window._surface);
        return (problem is null, problem ?? window._surface.Description);
    }

    /// <summary>Opens the window, if it is not open yet, and waits until it is there.</summary>
    public void Show()
    {
        // What was set while it opened has woken nobody.
        _ = _opened.Value;
        Refresh();
    }

    /// <summary>Shows plain text over the picture, in place of any earlier text. It does not open the window.</summary>
    /// <param name="text">Long lines are wrapped. Empty text takes the last away.</param>
    /// <param name="duration">How long it stays, or <see cref="Timeout.InfiniteTimeSpan"/>.</param>
    public void ShowText(string text, TimeSpan duration)
    {
        ArgumentNullException.ThrowIfNull(text);
        _scene.Caption = string.IsNullOrWhiteSpace(text) ? null : new(text, new(duration));
        Refresh();
    }

    /// <summary>Tells the seek bar where playback is. While the bar is hidden this wakes nothing.</summary>
    /// <param name="duration">Null or zero if it is not known, in which case the bar has no rail.</param>
    public void SetProgress(TimeSpan position, TimeSpan? duration)
    {
        _scene.Progress = (Times.Max(position, TimeSpan.Zero), duration > TimeSpan.Zero ? duration : null);
        if (_scene.IsBarVisible)
        {
            Refresh();
        }
    }

    /// <summary>Shows the seek bar, as moving the mouse does. It does not open the window.</summary>
    /// <param name="duration">How long it stays: two seconds unless given, zero to hide it, or <see cref="Timeout.InfiniteTimeSpan"/>.</param>
    public void ShowSeekBar(TimeSpan? duration = null)
    {
        _scene.ShowBar(duration);
        Refresh();
    }

    public void ShowSubtitles(Subtitles? subtitles)
    {
        _scene.Subtitles = subtitles;
        Refresh();
    }

    /// <summary>
    /// Shows a picture in place of video, once it has been decoded, and opens the window for it. Nothing happens for an
    /// address or a damaged picture, or without a display.
    /// </summary>
    public void ShowCover(TagImage cover)
    {
        ArgumentNullException.ThrowIfNull(cover);
        if (cover.Uri is null && DisplayThread.HasDisplay)
        {
            var number = Interlocked.Increment(ref _pictures);
            _ = Task.Run(() => DecodeCover(cover, number));
        }
    }

    public void Present(VideoFrame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        if (!_disposed)
        {
            // The frame is there before the window, which then opens at its size. Waiting keeps playback from starting unseen.
            Offer(frame.Picture, Interlocked.Increment(ref _pictures));
            Show();
        }
    }

    public void Clear()
    {
        Offer(null, Interlocked.Increment(ref _pictures));
        Refresh();
    }

    public void Dispose()
    {
        _disposed = true;
        DisplayThread.Close(_surface);
        _scene.Dispose();
        _logger.LogDebug("the window dropped {Count} frames that it had no time to draw", _scene.Overtaken);
    }

    void IWindowEvents.KeyPressed(string name, bool repeated)
    {
        if (!repeated || RepeatingKeys?.Contains(name) != false)
        {
            Raise(() => KeyPressed?.Invoke(name));
        }
    }

    void IWindowEvents.SeekRequested(TimeSpan position) => Raise(() => SeekRequested?.Invoke(position));

    void IWindowEvents.Dropped(IReadOnlyList<string> items) => Raise(() => Dropped?.Invoke(items));

    void IWindowEvents.Closed() => Raise(() => Closed?.Invoke());

    /// <returns>False if a later picture has been asked for since.</returns>
    private bool Offer(Picture? picture, long number)
    {
        lock (_pictureGate)
        {
            var newest = number == Interlocked.Read(ref _pictures);
            if (newest)
            {
                _scene.Offer(picture);
            }

            return newest;
        }
    }

    private bool Open()
    {
        var problem = DisplayThread.Open(_surface);
        if (problem is not null && !_disposed)
        {
            _logger.LogWarning("playing without a picture: {Reason}", problem);
        }

        return problem is null;
    }

    private void DecodeCover(TagImage cover, long number)
    {
        try
        {
            using var picture = StillImage.Decode(cover.Data);
            if (picture is not null && Offer(picture, number))
            {
                Show();
            }
        }
        catch (PlaybackException problem)
        {
            _logger.LogWarning("the cover cannot be shown: {Reason}", problem.Message);
        }
    }

    private void Refresh()
    {
        if (_opened is { IsValueCreated: true, Value: true })
        {
            DisplayThread.Wake();
        }
    }

    private void Raise(Action handlers)
    {
        try
        {
            handlers();
        }
        catch (Exception failure)
        {
            // The thread serves every window in the process, and one handler's mistake should not end it.
            _logger.LogError(failure, "a window event handler failed: {Reason}", failure.Message);
        }
    }
}
