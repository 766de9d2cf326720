namespace Clapper.Stock;

/// <summary>ASX. An entry's further references are fallbacks, and one over HTTP is preferred to MMS.</summary>
internal sealed class ClapperParserAsx : TextParser
{
    private readonly Dictionary<Element, string?> _bases = [];

    protected override IEnumerable<MediaItem> Read(string text, Locator locator)
    {
        var document = LooseXml.Parse(text, Gathered, "entry", "entryref");
        foreach (var entry in document.All("entry", "entryref").SelectMany(entry => entry.Name == "entry" ? [entry] : entry.All("entry").Prepend(entry)))
        {
            var baseUri = BaseOf(entry, locator);
            var uri = (entry.Name == "entry" ? entry.Own("ref") : [entry]).Select(reference => reference["href"] ?? "")
                .Select(address => baseUri is null ? locator.FromPath(address) : locator.FromUri(address, baseUri)).OfType<string>()
                .OrderBy(address => address.StartsWith("mms", StringComparison.OrdinalIgnoreCase)).FirstOrDefault();
            if (uri is not null)
            {
                yield return new(uri, entry.Name != "entry" ? null : Tags.Empty
                    .With(TagNames.Title, entry.TextOf("title"))
                    .With(TagNames.Artist, entry.TextOf("author"))
                    .With(TagNames.Copyright, entry.TextOf("copyright"))
                    .With(TagNames.Description, entry.TextOf("abstract"))
                    .With(TagNames.Duration, Values.Length(entry.Own("duration").FirstOrDefault()?["value"])));
            }
        }
    }

    private string? BaseOf(Element? element, Locator locator) => element is null ? null
        : _bases.TryGetValue(element, out var known) ? known
        : _bases[element] = locator.FromUri((element.Name == "base" ? element : element.Children.FirstOrDefault(child => child.Name == "base"))?["href"]) ?? BaseOf(element.Parent, locator);
}
