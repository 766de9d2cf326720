using Clapper.Playback.Subtitling;

namespace Clapper.Playback;

/// <summary>
/// The subtitles that are on screen at one moment. It never changes, so a sink may keep it and use it on any thread: as
/// plain <see cref="Text"/>, or drawn at any size by a <see cref="SubtitleRenderer"/>.
/// </summary>
public sealed class Subtitles
{
    internal Subtitles(SubtitleTrack track, ShownCue[] cues, TimeSpan time, string? font, (int Width, int Height) videoSize) =>
        (Track, Cues, Time, Font, VideoSize) = (track, cues, time, font, videoSize);

    /// <summary>The words without their styling, one cue after another on lines of their own. Bitmap subtitles have none.</summary>
    public string Text => string.Join('\n', Cues.Select(shown => shown.Cue.Text).Where(text => text.Length > 0));

    internal SubtitleTrack Track { get; }

    internal ShownCue[] Cues { get; }

    internal TimeSpan Time { get; }

    internal string? Font { get; }

    internal (int Width, int Height) VideoSize { get; }
}
