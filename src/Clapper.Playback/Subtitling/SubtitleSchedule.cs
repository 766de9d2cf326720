namespace Clapper.Playback.Subtitling;

/// <summary>Tells a video sink when its subtitles change. Asking costs nothing while they do not.</summary>
internal sealed class SubtitleSchedule(IVideoSink sink)
{
    private readonly List<ShownCue> _found = [];
    private (SubtitleTrack? Track, int Version, string? Font, (int, int) Size) _asked;
    private (TimeSpan From, TimeSpan Until) _holds;
    private Subtitles? _shown;
    private bool _animated;

    /// <param name="track">Null to show none.</param>
    /// <param name="time">In the track's own terms.</param>
    /// <param name="size">The video's, as stored.</param>
    public void Update(SubtitleTrack? track, TimeSpan time, string? font, (int Width, int Height) size)
    {
        var asked = (track, track?.Version ?? 0, font, size);
        if (track is null)
        {
            _asked = default;
            Show(null);
        }
        else if (asked != _asked || time < _holds.From || time >= _holds.Until)
        {
            (_asked, _holds) = (asked, (time, track.Find(time, _found)));
            if (_found.Count == 0)
            {
                Show(null);
            }
            else if (_shown is not { } shown || (shown.Font, shown.VideoSize) != (font, size) || !shown.Cues.SequenceEqual(_found))
            {
                _animated = _found.Exists(found => found.Cue.IsAnimated);
                Show(new(track, [.. _found], time, font, size));
            }
        }

        if (_animated && _shown is { } moving && moving.Time != time)
        {
            Show(new(moving.Track, moving.Cues, time, font, size));
        }
    }

    private void Show(Subtitles? subtitles)
    {
        if (subtitles != _shown)
        {
            sink.ShowSubtitles(_shown = subtitles);
        }
    }
}
