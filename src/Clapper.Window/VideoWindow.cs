using Clapper.Playback;
using Microsoft.Extensions.Logging;

namespace Clapper.Window;

/// <summary>
/// Shows video in a desktop window, which opens with the first frame or with <see cref="Show"/>. Where there is no
/// display or no OpenGL 3.3, it logs one warning and discards the frames. Any thread may use it.
/// </summary>
public sealed class VideoWindow : IVideoSink
{
    private readonly ILogger _logger;
    private readonly Scene _scene = new();
    private readonly Lazy<bool> _opened;
    private readonly Surface _surface;
    private volatile bool _disposed;

    public VideoWindow(ILogger logger)
    {
        ArgumentNullException.ThrowIfNull(logger);
        _logger = logger;
        _surface = new(_scene, logger, key => Raise(() => KeyPressed?.Invoke(key)), () => Raise(() => Closed?.Invoke()));
        _opened = new(Open);
    }

    /// <summary>
    /// A key went down or repeats. It is named as mpv does, in lower case: <c>space</c>, <c>left</c>, <c>f5</c>,
    /// <c>q</c>, <c>Q</c>, <c>ctrl+s</c>. Raised on the window's thread, which draws nothing until the handler returns.
    /// </summary>
    public event Action<string>? KeyPressed;

    /// <summary>The user asked to close the window, which stays until it is disposed. Raised on the window's thread.</summary>
    public event Action? Closed;

    public string Title
    {
        get => _scene.Title;
        set
        {
            _scene.Title = value ?? throw new ArgumentNullException(nameof(value));
            Refresh();
        }
    }

    /// <summary>Tells whether a window can be opened, without showing one.</summary>
    /// <returns>The versions found, or what is missing.</returns>
    public static (bool Ok, string Detail) Check() => Surface.Probe();

    /// <summary>Opens the window, if it is not open yet, and waits until it is there.</summary>
    public void Show() => _ = _opened.Value;

    /// <summary>Shows plain text over the picture, in place of any earlier text. It does not open the window.</summary>
    /// <param name="text">Long lines are wrapped. Empty text takes the last away.</param>
    /// <param name="duration">How long it stays, or <see cref="Timeout.InfiniteTimeSpan"/>.</param>
    public void ShowText(string text, TimeSpan duration)
    {
        ArgumentNullException.ThrowIfNull(text);
        _scene.Caption = string.IsNullOrWhiteSpace(text) ? null : new(text, duration);
        Refresh();
    }

    public void Present(VideoFrame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        if (!_disposed)
        {
            // The frame is there before the window, which then opens at its size. Waiting keeps playback from starting unseen.
            _scene.Offer(frame.Picture);
            Show();
            Refresh();
        }
    }

    public void Clear()
    {
        _scene.Offer(null);
        Refresh();
    }

    public void Dispose()
    {
        _disposed = true;
        DisplayThread.Close(_surface);
        _scene.Dispose();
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
