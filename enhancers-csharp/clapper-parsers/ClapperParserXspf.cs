namespace Clapper.Stock;

/// <summary>XSPF. A track's further locations are alternatives, and the first is taken.</summary>
internal sealed class ClapperParserXspf : TextParser
{
    protected override IEnumerable<MediaItem> Read(string text, Locator locator)
    {
        foreach (var track in LooseXml.Parse(text, Gathered, "track").All("track"))
        {
            var baseUri = locator.BaseOf(track);
            if (locator.FromUri(track.TextOf("location"), baseUri) is { } uri)
            {
                yield return new(uri, Tags.Empty
                    .With(TagNames.Title, track.TextOf("title"))
                    .With(TagNames.Artist, track.TextOf("creator"))
                    .With(TagNames.Album, track.TextOf("album"))
                    .With(TagNames.Comment, track.TextOf("annotation"))
                    .With(TagNames.TrackNumber, Values.Whole(track.TextOf("tracknum")))
                    .With(TagNames.Duration, Values.Length(track.TextOf("duration")) / 1000)
                    .With(TagNames.PreviewImage, locator.FromUri(track.TextOf("image"), baseUri)));
            }
        }
    }
}
