using System.Globalization;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Input;

/// <summary>Translates FFmpeg's metadata into tags and markers.</summary>
internal static class Metadata
{
    public static Tags ReadTags(Container container, ContainerStream? audio, ContainerStream? video)
    {
        var tags = Translate(container.Metadata);

        // Ogg keeps its tags on the stream. Beside other streams, a stream's title names the track and not the item.
        var streams = container.GetStreams();
        if (streams.FindAll(stream => !stream.IsCover) is [var only])
        {
            tags = tags.FillGaps(Translate(only.Metadata));
        }

        tags = tags.Add(TagNames.ContainerFormat, container.FormatDescription);
        tags = audio?.CodecName is { } sound ? tags.Add(TagNames.AudioCodec, sound) : tags;
        tags = video?.CodecName is { } picture ? tags.Add(TagNames.VideoCodec, picture) : tags;
        return streams.Where(stream => stream.IsCover).Aggregate(tags, (all, cover) => all.Add(TagNames.Image, TagImage.FromBytes(cover.ReadCover())));
    }

    /// <summary>The tags that begin with a packet; null for nearly all.</summary>
    public static Tags? ReadNewTags(Packet packet) => packet.ReadNewMetadata() is { } entries ? Translate(entries) : null;

    /// <param name="last">Where the item ends, if the media goes on. Chapters outside the item are left out.</param>
    public static List<Marker> ReadChapters(Container container, TimeSpan origin, TimeSpan? last)
    {
        List<Marker> markers = [];
        foreach (var chapter in container.GetChapters())
        {
            var start = Times.Max(chapter.Start - origin ?? TimeSpan.Zero, TimeSpan.Zero);
            var end = chapter.End is null ? null : Times.Earlier(chapter.End - origin, last);
            if (start >= last || (end <= TimeSpan.Zero && chapter.End > chapter.Start))
            {
                continue;
            }

            markers.Add(new(MarkerType.Chapter, Translate(chapter.Metadata).GetFirst(TagNames.Title) as string, start, end > start ? end : null));
        }

        return markers;
    }

    private static Tags Translate(List<KeyValuePair<string, string>> entries)
    {
        var tags = Tags.Empty;
        foreach (var (key, raw) in entries)
        {
            var (name, text) = (key.ToLowerInvariant(), raw.Trim());
            if (text.Length == 0)
            {
                continue;
            }

            // A track or a disc is "3" or "3/12".
            var parts = text.Split('/', 2);
            switch (name)
            {
                case "track":
                    AddCount(TagNames.TrackNumber, parts[0]);
                    AddCount(TagNames.TrackCount, parts.ElementAtOrDefault(1));
                    break;
                case "tracktotal" or "totaltracks":
                    AddCount(TagNames.TrackCount, text);
                    break;
                case "disc":
                    AddCount(TagNames.AlbumDiscNumber, parts[0]);
                    break;
                case "bpm" or "tbpm" when double.TryParse(text, CultureInfo.InvariantCulture, out var beats) && double.IsFinite(beats):
                    Add(TagNames.BeatsPerMinute, beats);
                    break;
                case "language" when text == "und":
                    break;
                default:
                    Add(TextTagName(name), text);
                    break;
            }
        }

        return tags;

        void Add(string? name, object value) => tags = name is null || tags.Contains(name) ? tags : tags.Add(name, value);

        void AddCount(string name, string? text)
        {
            if (uint.TryParse(text, CultureInfo.InvariantCulture, out var count))
            {
                Add(name, count);
            }
        }
    }

    /// <returns>Null for the many keys that are a muxer's bookkeeping.</returns>
    private static string? TextTagName(string key) => key switch
    {
        TagNames.Title or TagNames.Artist or TagNames.Album or TagNames.Genre or TagNames.Comment or TagNames.Description
            or TagNames.Composer or TagNames.Keywords or TagNames.Copyright or TagNames.Date => key,
        "album_artist" => TagNames.AlbumArtist,
        "language" => TagNames.LanguageCode,
        "creation_time" => TagNames.DateTime,

        // ID3 lyrics carry their language, as in "lyrics-eng".
        _ => key.StartsWith("lyrics", StringComparison.Ordinal) ? TagNames.Lyrics : null,
    };
}
