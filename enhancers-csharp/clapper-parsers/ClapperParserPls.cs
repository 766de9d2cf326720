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
            var (field, number) = (word.TrimEnd().ToLowerInvariant() switch { "file" or "ref" => 0, "title" => 1, "length" => 2, _ => -1 }, Values.Whole(key[word.Length..]) ?? 0);
            if (field < 0)
            {
                continue;
            }

            // A number that is used twice is two entries.
            if (!latest.TryGetValue(number, out var entry) || entry.Fields[field] is not null)
            {
                entries.Add(entry = latest[number] = new(section, number, new string?[3]));
                Gathered(entries.Count);
            }

            entry.Fields[field] = value;
        }

        foreach (var (_, _, fields) in entries.OrderBy(entry => (entry.Section, entry.Number)))
        {
            if (locator.FromPath(fields[0] ?? "") is { } uri)
            {
                yield return new(uri, Tags.Empty.With(TagNames.Title, fields[1]).With(TagNames.Duration, Values.Length(fields[2])));
            }
        }
    }

    /// <param name="Fields">The file, the title and the length.</param>
    private sealed record Entry(int Section, uint Number, string?[] Fields);
}
