namespace Clapper;

/// <summary>The well-known tag names, which are GStreamer's. Any other name may be used too.</summary>
public static class TagNames
{
    public const string Title = "title";
    public const string Artist = "artist";
    public const string Album = "album";
    public const string AlbumArtist = "album-artist";
    public const string Genre = "genre";
    public const string Comment = "comment";
    public const string Description = "description";
    public const string Composer = "composer";
    public const string Lyrics = "lyrics";
    public const string Keywords = "keywords";
    public const string Copyright = "copyright";
    public const string ContainerFormat = "container-format";
    public const string AudioCodec = "audio-codec";
    public const string VideoCodec = "video-codec";
    public const string LanguageCode = "language-code";
    public const string Date = "date";
    public const string DateTime = "datetime";
    public const string TrackNumber = "track-number";
    public const string TrackCount = "track-count";
    public const string AlbumDiscNumber = "album-disc-number";
    public const string UserRating = "user-rating";
    public const string Bitrate = "bitrate";
    public const string BeatsPerMinute = "beats-per-minute";
    public const string Duration = "duration";
    public const string Image = "image";
    public const string PreviewImage = "preview-image";
}
