using System.Drawing;

namespace Clapper.Window.Controls;

/// <summary>The seek bar's behaviour: when it shows, and what the mouse does to it. Only the display thread uses it.</summary>
internal sealed class SeekBar(Scene scene, IWindowEvents events)
{
    private Size _window;
    private Point? _pointer;
    private bool _dragging;

    /// <summary>How long it stays if nothing happens. It stays for as long as the mouse is on it.</summary>
    public TimeSpan Remaining => _dragging || (_pointer is { } pointer && Layout.Panel.Contains(pointer))
        ? TimeSpan.MaxValue
        : scene.BarTimer?.Remaining ?? TimeSpan.Zero;

    private BarLayout Layout => new(_window.Width, _window.Height, scene.Progress is var (position, duration) && (duration ?? position).TotalHours >= 1);

    /// <returns>Null while it is hidden.</returns>
    public BarView? View(int width, int height)
    {
        _window = new(width, height);
        if (Remaining <= TimeSpan.Zero)
        {
            return null;
        }

        var (layout, (position, duration)) = (Layout, scene.Progress);
        var pointer = _pointer is { } at && (_dragging || layout.Rail.Contains(at)) ? at.X : (int?)null;
        var head = duration is { } total ? layout.XOf(_dragging && pointer is { } x ? layout.TimeAt(x, total) : position, total) : 0;
        return new(layout, scene.Title, scene.IsPlaying, (long)position.TotalSeconds, duration, head, pointer, scene.Markers);
    }

    public void Move(Point to)
    {
        var before = _pointer;
        _pointer = to;
        scene.ShowBar();
        if (_dragging && to.X != before?.X)
        {
            Seek(to.X);
        }
    }

    public void Leave() => _pointer = _dragging ? _pointer : null;

    /// <returns>Whether the click was on the bar.</returns>
    public bool Press(Point at)
    {
        var (visible, layout) = (Remaining > TimeSpan.Zero, Layout);
        Move(at);
        if (visible && layout.Rail.Contains(at))
        {
            _dragging = true;
            Seek(at.X);
        }
        else if (visible && layout.Button.Contains(at))
        {
            events.KeyPressed("playpause", repeated: false);
        }

        return layout.Panel.Contains(at);
    }

    public void Release(Point at)
    {
        _dragging = false;
        Move(at);
    }

    private void Seek(int x)
    {
        if (scene.Progress.Duration is { } duration)
        {
            events.SeekRequested(Layout.TimeAt(x, duration));
        }
    }
}
