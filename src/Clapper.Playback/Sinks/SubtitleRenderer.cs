using Clapper.Playback.Subtitling;

namespace Clapper.Playback;

/// <summary>Draws subtitles: text through libass, which the first text loads, and bitmaps by scaling. One thread uses it at a time.</summary>
public sealed class SubtitleRenderer : IDisposable
{
    private const int MaxSide = 16384;
    private const int MaxEvents = 4096;

    // What libass has been given. It keeps a line in its place while others come and go only if it has seen them all.
    private readonly HashSet<ShownCue> _events = [];
    private (SubtitleTrack? Track, string? Font) _loaded;
    private TextRasterizer? _rasterizer;

    /// <summary>Whether libass is installed, without which only bitmap subtitles can be drawn.</summary>
    public static bool CanDrawText => TextRasterizer.IsInstalled;

    /// <summary>Draws subtitles for a picture that is shown at this many pixels. The first text on a machine can take seconds.</summary>
    /// <returns>Null if nothing is to be seen.</returns>
    /// <exception cref="NotSupportedException">They are text, and libass is not installed.</exception>
    public Overlay? Render(Subtitles subtitles, int width, int height)
    {
        ArgumentNullException.ThrowIfNull(subtitles);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Math.Min(width, height), width < height ? nameof(width) : nameof(height));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(width, height), MaxSide, width > height ? nameof(width) : nameof(height));
        return subtitles.Cues[0].Cue.Dialogue is null ? DrawBitmaps(subtitles, width, height) : DrawText(subtitles, width, height);
    }

    public void Dispose()
    {
        _rasterizer?.Dispose();
        (_rasterizer, _loaded) = (null, default);
    }

    private static Overlay? DrawBitmaps(Subtitles subtitles, int width, int height)
    {
        var placed = subtitles.Cues.SelectMany(shown => shown.Cue.Bitmaps).Select(bitmap => (Bitmap: bitmap, Place: bitmap.Place(subtitles.VideoSize, width, height))).ToList();
        var canvas = OverlayCanvas.Around(placed.Select(item => item.Place));
        placed.ForEach(item => item.Bitmap.Paint(item.Place, canvas!));
        return canvas?.ToOverlay();
    }

    private Overlay? DrawText(Subtitles subtitles, int width, int height)
    {
        var (track, time) = (subtitles.Track, subtitles.Time);
        if (_rasterizer is null || (track != _loaded.Track && (track.Fonts.Count > 0 || _loaded.Track?.Fonts.Count > 0)))
        {
            Dispose();
            _rasterizer = CanDrawText ? new(track.Fonts) : throw new NotSupportedException(TextRasterizer.Missing);
        }

        if ((track, subtitles.Font) != _loaded)
        {
            _loaded = (track, subtitles.Font);
            _rasterizer.Load(track.Header ?? FontDescription.Parse(subtitles.Font).ToHeader());
            _events.Clear();
        }

        // A cue that had no end may since have been given one, and must not stay. libass counts whole milliseconds.
        if (_events.Count > MaxEvents || !_events.Overlaps(subtitles.Cues)
            || _events.Except(subtitles.Cues).Any(shown => shown.Cue.Start <= time && time - TimeSpan.FromMilliseconds(1) < shown.End))
        {
            _rasterizer.ClearEvents();
            _events.Clear();
        }

        foreach (var shown in subtitles.Cues.Where(shown => shown.Cue.Dialogue is not null && _events.Add(shown)))
        {
            _rasterizer.AddEvent(shown.Cue.Dialogue!, shown.Cue.Start, Times.Min(shown.End, time + TimeSpan.FromDays(1)));
        }

        // An ASS script is stretched with the video that it was made for. Plain text keeps its shape.
        return _rasterizer.Draw(time, width, height, track.Header is null ? (width, height) : subtitles.VideoSize);
    }
}
