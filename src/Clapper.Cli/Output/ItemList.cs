using System.Text.Json;

namespace Clapper.Cli;

/// <summary>Items as <c>resolve --json</c> prints them. There may be a million, so they are written with nothing made on the way.</summary>
internal sealed record ItemList(IReadOnlyList<MediaItem> Items)
{
    /// <summary>The same fields, as values.</summary>
    public static Dictionary<string, object?> Describe(MediaItem item) =>
        (Dictionary<string, object?>)((List<object?>)Plugins.PlainValues.From(System.Text.Json.Nodes.JsonNode.Parse(JsonLines.Encode(new ItemList([item]))))!)[0]!;

    public void WriteTo(Utf8JsonWriter json)
    {
        json.WriteStartArray();
        foreach (var item in Items)
        {
            json.WriteStartObject();
            Field("uri"u8, item.Uri);
            Field("title"u8, item.GetTag(TagNames.Title));
            Field("duration"u8, item.GetTag(TagNames.Duration));
            WriteTags(json, item.Tags);
            Field("markers"u8, item.Markers);
            Field("suburi"u8, item.SubUri);
            Field("start"u8, item.SpanStart);
            Field("end"u8, item.SpanEnd);
            json.WriteEndObject();
            JsonLines.FlushIfFull(json);
        }

        json.WriteEndArray();

        void Field(ReadOnlySpan<byte> name, object? value)
        {
            json.WritePropertyName(name);
            JsonLines.Write(json, value);
        }
    }

    private static void WriteTags(Utf8JsonWriter json, Tags tags)
    {
        json.WriteStartObject("tags"u8);
        var pairs = tags.Pairs;
        for (var i = 0; i < pairs.Length; i++)
        {
            if (IsFirst(pairs, i))
            {
                json.WriteStartArray(pairs[i].Name);
                foreach (var (name, value) in pairs[i..])
                {
                    if (name == pairs[i].Name)
                    {
                        JsonLines.Write(json, value);
                    }
                }

                json.WriteEndArray();
            }
        }

        json.WriteEndObject();
    }

    private static bool IsFirst(ReadOnlySpan<(string Name, object Value)> pairs, int index)
    {
        foreach (var (name, _) in pairs[..index])
        {
            if (name == pairs[index].Name)
            {
                return false;
            }
        }

        return true;
    }
}
