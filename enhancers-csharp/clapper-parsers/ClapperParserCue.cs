namespace Clapper.Stock;

/// <summary>Cue sheets. A track runs from its <c>INDEX 01</c> to the next track's, so that no gap between them is lost.</summary>
internal sealed class ClapperParserCue : TextParser
{
    private const int FramesPerSecond = 75;

    private static readonly string[] s_fileTypes = ["WAVE", "WAV", "MP3", "AIFF", "BINARY", "MOTOROLA", "FLAC", "OGG", "APE", "MP4", "M4A"];

    protected override IEnumerable<MediaItem> Read(string text, Locator locator)
    {
        var (album, tracks) = ReadSheet(text, locator);
        album = album.With(TagNames.TrackCount, tracks.Count(track => track.IsAudio));
        foreach (var (index, track) in tracks.Index().Where(pair => pair.Item.IsAudio))
        {
            var end = tracks.ElementAtOrDefault(index + 1) is { } next && next.File == track.File && next.Start > track.Start ? next.Start : null;
            var tags = track.Tags.FillGaps(album).FillGaps(Tags.Empty.With(TagNames.Title, $"Track {track.Tags.GetFirst(TagNames.TrackNumber) ?? index + 1}"));
            var item = new MediaItem(track.File!, tags.With(TagNames.Duration, end - track.Start));
            item.SetSpan(track.Start!.Value, end);
            yield return item;
        }
    }

    private (Tags Album, List<Track> Tracks) ReadSheet(string text, Locator locator)
    {
        var (album, file) = (Tags.Empty, (string?)null);
        List<Track> tracks = [];
        foreach (var line in LinesOf(text))
        {
            var (command, rest) = Cut(line);
            (command, rest) = command == "REM" ? Cut(rest) is var (remark, value) && remark is "GENRE" or "DATE" or "COMPOSER" ? (remark, value) : ("", "") : (command, rest);
            var track = tracks.LastOrDefault();
            switch (command)
            {
                case "FILE":
                    file = locator.FromPath(FileName(rest), anyRip: true);
                    break;
                case "TRACK" when Cut(rest) is var (number, type):
                    tracks.Add(new() { IsAudio = !type.StartsWith("MODE", StringComparison.OrdinalIgnoreCase), Tags = Tags.Empty.With(TagNames.TrackNumber, Values.Whole(number)) });
                    Gathered(tracks.Count);
                    break;

                // A track's gap may lie at the end of one file, and the track itself in the next.
                case "INDEX" when track is not null && Cut(rest) is var (point, time) && (Values.Whole(point) == 1 || track.Start is null) && TimeOf(time) is { } start:
                    (track.File, track.Start) = (file, start);
                    break;
                case "TITLE" or "PERFORMER" or "SONGWRITER" or "COMPOSER" or "GENRE" or "DATE" or "ISRC":
                    var name = command switch { "TITLE" when track is null => TagNames.Album, "PERFORMER" => TagNames.Artist, "SONGWRITER" => TagNames.Composer, _ => command.ToLowerInvariant() };
                    var tags = Tags.Empty.With(name, Text(rest));
                    album = track is null ? album.Overwrite(tags) : album;
                    track?.Tags = track.Tags.Overwrite(tags);
                    break;
            }
        }

        return (album.With(TagNames.AlbumArtist, album.GetFirst(TagNames.Artist)), tracks.FindAll(track => track.File is not null));
    }

    /// <summary>The first word, in upper case, and the rest.</summary>
    private static (string Word, string After) Cut(string text) => text.AsSpan().IndexOfAny(" \t\"") is var end and >= 0
        ? (text[..end].ToUpperInvariant(), text[end..].Trim())
        : (text.ToUpperInvariant(), "");

    // Nothing is escaped, so a value ends at its last quote, if it has one.
    private static string Text(string value) => value is not ['"', ..] ? value : value.LastIndexOf('"') is var end and > 0 ? value[1..end] : value[1..];

    private static string FileName(string value) =>
        Text(value.AsSpan().LastIndexOfAny(" \t") is var space and > 0 && s_fileTypes.Contains(value[(space + 1)..].ToUpperInvariant()) ? value[..space].TrimEnd() : value);

    private static TimeSpan? TimeOf(string text) => Array.ConvertAll(text.Split(':', '.'), part => (long?)Values.Whole(part)) switch
    {
        [{ } minutes, { } seconds, .. var frames] when minutes < 1_000_000 && frames is [] or [not null] =>
            TimeSpan.FromSeconds((minutes * 60) + seconds) + TimeSpan.FromTicks((long)Math.Round((frames is [{ } count] ? count : 0) * (double)TimeSpan.TicksPerSecond / FramesPerSecond)),
        _ => null,
    };

    private sealed class Track
    {
        public required bool IsAudio { get; init; }

        public required Tags Tags { get; set; }

        public string? File { get; set; }

        public TimeSpan? Start { get; set; }
    }
}
