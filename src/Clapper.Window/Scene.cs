using System.Diagnostics;
using Clapper.Playback;
using Clapper.Playback.Interop;

namespace Clapper.Window;

/// <summary>Runs out a while after it was made.</summary>
internal sealed class Countdown(TimeSpan duration)
{
    private readonly long _made = Stopwatch.GetTimestamp();

    public TimeSpan Remaining => duration == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : duration - Stopwatch.GetElapsedTime(_made);
}

/// <summary>On-screen text.</summary>
internal sealed record Caption(string Text, Countdown Timer);

/// <summary>What a window should show: written by any thread, read by the display thread. The newest of each thing wins.</summary>
internal sealed class Scene : IDisposable
{
    private static readonly TimeSpan BarTime = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private volatile string _title = "Clapper";
    private volatile Caption? _caption;
    private volatile Countdown? _barTimer;
    private volatile Subtitles? _subtitles;
    private volatile string? _help;
    private volatile IReadOnlyList<Marker> _markers = [];
    private volatile bool _playing;
    private volatile bool _fullscreen;
    private volatile bool _barVisible;
    private (TimeSpan Position, TimeSpan? Duration) _progress;

    // Made with the first frame, since a window without one has no use for FFmpeg.
    private Picture? _picture;
    private bool _hasPicture;
    private bool _changed;
    private bool _disposed;

    public string Title { get => _title; set => _title = value; }

    public Caption? Caption { get => _caption; set => _caption = value; }

    public Subtitles? Subtitles { get => _subtitles; set => _subtitles = value; }

    public string? Help { get => _help; set => _help = value; }

    public IReadOnlyList<Marker> Markers { get => _markers; set => _markers = value; }

    public bool IsPlaying { get => _playing; set => _playing = value; }

    /// <summary>The display thread writes it too, when the desktop has made the change.</summary>
    public bool Fullscreen { get => _fullscreen; set => _fullscreen = value; }

    /// <summary>Written by the display thread, so that it is not woken for a position that nobody sees.</summary>
    public bool IsBarVisible { get => _barVisible; set => _barVisible = value; }

    /// <summary>How many pictures were replaced before the display thread had got to them.</summary>
    public int Overtaken { get; private set; }

    public Countdown? BarTimer => _barTimer;

    public (TimeSpan Position, TimeSpan? Duration) Progress
    {
        get
        {
            lock (_gate)
            {
                return _progress;
            }
        }

        set
        {
            lock (_gate)
            {
                _progress = value;
            }
        }
    }

    public void ShowBar(TimeSpan? duration = null) => _barTimer = new(duration ?? BarTime);

    /// <summary>Shares a picture's buffers, or with null blanks the window.</summary>
    public void Offer(Picture? picture)
    {
        lock (_gate)
        {
            if (_disposed)
            {
                return;
            }

            Overtaken += _changed && _hasPicture && picture is not null ? 1 : 0;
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
