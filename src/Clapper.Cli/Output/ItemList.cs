using System.Text.Json;

namespace Clapper.Cli;

/// <summary>Items as <c>resolve --json</c> prints them. There may be a million, so they are written with nothing made on the way.</summary>
internal sealed record ItemList(IReadOnlyList<MediaItem> Items)
{
    private static readonly JsonEncodedText s_uri = JsonEncodedText.Encode("uri");
    private static readonly JsonEncodedText s_title = JsonEncodedText.Encode("title");
    private static readonly JsonEncodedText s_duration = JsonEncodedText.Encode("duration");
    private static readonly JsonEncodedText s_tags = JsonEncodedText.Encode("tags");
    private static readonly JsonEncodedText s_markers = JsonEncodedText.Encode("markers");
    private static readonly JsonEncodedText s_suburi = JsonEncodedText.Encode("suburi");
    private static readonly JsonEncodedText s_start = JsonEncodedText.Encode("start");
    private static readonly JsonEncodedText s_end = JsonEncodedText.Encode("end");

    /// <summary>The same fields, as values.</summary>
    public static Dictionary<string, object?> Describe(MediaItem item) =>
        (Dictionary<string, object?>)((List<object?>)Plugins.PlainValues.From(System.Text.Json.Nodes.JsonNode.Parse(JsonLines.Encode(new ItemList([item]))))!)[0]!;

    public void WriteTo(Utf8JsonWriter json)
    {
        json.WriteStartArray();
        foreach (var item in Items)
        {
            json.WriteStartObject();
            Field(s_uri, item.Uri);
            Field(s_title, item.GetTag(TagNames.Title));
            Field(s_duration, item.GetTag(TagNames.Duration));
            WriteTags(json, item.Tags);
            Field(s_markers, item.Markers);
            Field(s_suburi, item.SubUri);
            Field(s_start, item.SpanStart);
            Field(s_end, item.SpanEnd);
            json.WriteEndObject();
            JsonLines.FlushIfFull(json);
        }

        json.WriteEndArray();

        void Field(JsonEncodedText name, object? value)
        {
            json.WritePropertyName(name);
            JsonLines.Write(json, value);
        }
    }

    private static void WriteTags(Utf8JsonWriter json, Tags tags)
    {
        json.WriteStartObject(s_tags);
        var pairs = tags.Pairs;
        for (var i = 0; i < pairs.Length; i++)
        {
            if (IsFirst(pairs, i))
            {
                if (pairs[i].Name is TagNames.Title or TagNames.Duration)
                {
                    json.WriteStartArray(pairs[i].Name == TagNames.Title ? s_title : s_duration);
                }
                else
                {
                    json.WriteStartArray(pairs[i].Name);
                }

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
