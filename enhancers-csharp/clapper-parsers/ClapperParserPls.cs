namespace Clapper.Stock;

/// <summary>PLS, and Windows Media's <c>[Reference]</c> lists. Entries go by their numbers; <c>NumberOfEntries</c> is ignored.</summary>
internal sealed class ClapperParserPls : TextParser
{
    protected override IEnumerable<MediaItem> Read(string text, Locator locator)
    {
        List<Entry> entries = [];
        Dictionary<uint, Entry> latest = [];
        var section = 0;
        foreach (var line in LinesOf(text))
        {
            // Lists that were joined count from one again.
            if (line[0] == '[')
            {
                section++;
                latest.Clear();
            }

            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            {
                continue;
            }

            var word = key.TrimEnd("0123456789".ToCharArray());
            var (field, number) = (word.TrimEnd().ToLowerInvariant() is var name && name == "ref" ? "file" : name, Values.Whole(key[word.Length..]) ?? 0);
            if (field is not ("file" or "title" or "length"))
            {
                continue;
            }

            // A number that is used twice is two entries.
            if (!latest.TryGetValue(number, out var entry) || entry.Fields.ContainsKey(field))
            {
                entries.Add(entry = latest[number] = new(section, number, []));
            }

            entry.Fields[field] = value;
        }

        foreach (var (_, _, fields) in entries.OrderBy(entry => (entry.Section, entry.Number)))
        {
            if (locator.FromPath(fields.GetValueOrDefault("file", "")) is { } uri)
            {
                yield return new(uri, Tags.Empty.With(TagNames.Title, fields.GetValueOrDefault("title")).With(TagNames.Duration, Values.Length(fields.GetValueOrDefault("length"))));
            }
        }
    }

    private sealed record Entry(int Section, uint Number, Dictionary<string, string> Fields);
}
