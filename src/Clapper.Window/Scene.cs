using System.Diagnostics;
using Clapper.Playback.Interop;

namespace Clapper.Window;

/// <summary>On-screen text, which runs out a while after it was made.</summary>
internal sealed class Caption(string text, TimeSpan duration)
{
    private readonly long _made = Stopwatch.GetTimestamp();

    public string Text => text;

    public TimeSpan Remaining => duration == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : duration - Stopwatch.GetElapsedTime(_made);
}

/// <summary>What a window should show: written by any thread, read by the display thread. The newest of each thing wins.</summary>
internal sealed class Scene : IDisposable
{
    private readonly Lock _gate = new();
    private volatile string _title = "Clapper";
    private volatile Caption? _caption;

    // Made with the first frame, since a window without one has no use for FFmpeg.
    private Picture? _picture;
    private bool _hasPicture;
    private bool _changed;
    private bool _disposed;

    public string Title
    {
        get => _title;
        set => _title = value;
    }

    public Caption? Caption
    {
        get => _caption;
        set => _caption = value;
    }

    /// <summary>Shares a picture's buffers, or with null blanks the window.</summary>
    public void Offer(Picture? picture)
    {
        lock (_gate)
        {
            if (_disposed)
            {
                return;
            }

            (_hasPicture, _changed) = (picture is not null, true);
            if (picture is not null)
            {
                (_picture ??= new()).Share(picture);
            }
        }
    }

    /// <summary>If the picture has changed, makes <paramref name="shown"/> share the new one, or sets it to null.</summary>
    public bool Update(ref Picture? shown)
    {
        lock (_gate)
        {
            if (!_changed || _disposed)
            {
                return false;
            }

            _changed = false;
            if (_hasPicture)
            {
                (shown ??= new()).Share(_picture!);
            }
            else
            {
                shown?.Dispose();
                shown = null;
            }

            _picture?.Frame.Clear();
            return true;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _disposed = true;
            _picture?.Dispose();
            _picture = null;
        }
    }
}
