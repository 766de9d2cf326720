namespace Clapper.Stock;

/// <summary>RSS and Atom podcasts, in the feed's own order. Posts without media are passed over.</summary>
internal sealed class ClapperParserFeed : TextParser
{
    protected override IEnumerable<MediaItem> Read(string text, Locator locator)
    {
        var document = LooseXml.Parse(text, Gathered, "item", "entry");
        var channel = document.All("channel", "feed").FirstOrDefault() ?? document;
        var show = Tags.Empty.With(TagNames.Album, TitleOf(channel)).With(TagNames.Artist, AuthorOf(channel)).With(TagNames.PreviewImage, ImageOf(channel, locator));
        foreach (var post in document.All("item", "entry"))
        {
            if (EnclosureOf(post) is not { } enclosure || locator.FromUri(AddressOf(enclosure), locator.BaseOf(enclosure)) is not { } uri)
            {
                continue;
            }

            var item = new MediaItem(uri, Tags.Empty
                .With(TagNames.Title, TitleOf(post))
                .With(TagNames.Artist, AuthorOf(post))
                .With(TagNames.Description, post.TextOf("itunes:subtitle", "itunes:summary", "summary", "description"))
                .With(TagNames.TrackNumber, Values.Whole(post.TextOf("itunes:episode")))
                .With(TagNames.Duration, Values.Length(post.TextOf("itunes:duration") ?? enclosure["duration"]))
                .With(TagNames.PreviewImage, ImageOf(post, locator))
                .FillGaps(show));
            foreach (var chapter in post.All("psc:chapter"))
            {
                _ = Values.Time(chapter["start"]) is { } start && item.Timeline.InsertMarker(new(MarkerType.Chapter, chapter["title"], start));
            }

            yield return item;
        }
    }

    private static string? AddressOf(Element enclosure) => enclosure["url"] ?? enclosure["href"] ?? enclosure["rdf:resource"] ?? enclosure["resource"];

    private static Element? EnclosureOf(Element post) => post.Own("enclosure")
        .Concat(post.Own("link").Concat(post.Own("atom:link")).Where(link => "enclosure".Equals(link["rel"]?.Trim(), StringComparison.OrdinalIgnoreCase)))
        .Concat(post.Own("enc:enclosure")).Concat(post.All("media:content"))
        .FirstOrDefault(enclosure => !string.IsNullOrWhiteSpace(AddressOf(enclosure))
            && (enclosure["type"] ?? enclosure["medium"] ?? "").Trim().ToLowerInvariant() is var type && type.Split('/')[0] is not ("image" or "text") && type != "application/pdf");

    private static string? TitleOf(Element element)
    {
        var title = element.TextOf("title", "itunes:title", "media:title");

        // Atom says when a title is markup.
        if (title is not null && element.Own("title").FirstOrDefault()?["type"] is ("html" or "xhtml") and var type)
        {
            title = string.Concat(title.Split('<').Select((part, i) => i == 0 ? part : part.Split('>', 2) is [_, var after] ? after : "<" + part));
            title = type == "html" ? Element.Decode(title) : title;
        }

        return title is null ? null : string.Join(' ', title.Split(['\r', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
    }

    private static string? AuthorOf(Element element) => element.TextOf("itunes:author", "dc:creator") ?? element.Own("author").FirstOrDefault()?.TextOf("name");

    private static string? ImageOf(Element element, Locator locator) => locator.FromUri(
        element.Own("itunes:image").FirstOrDefault()?["href"] ?? element.Own("image").FirstOrDefault()?.TextOf("url") ?? element.TextOf("logo"), locator.BaseOf(element));
}
