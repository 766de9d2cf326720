namespace Clapper.Plugins;

/// <summary>Whole harvests and items as plain values: for the cache, and for a worker to hand over in one message.</summary>
internal static class Snapshots
{
    public static List<object?> Of(Harvest harvest) =>
    [
        harvest.MediaType,
        PlainValues.From(harvest.Data),
        PlainValues.From(harvest.Tags),
        harvest.Toc.ToList<object?>(),
        Of(harvest.Headers),
        PlainValues.From(harvest.Expiration),
        harvest.AudioUri,
        harvest.SubUri,
    ];

    public static List<object?> Of(MediaItem item) =>
    [
        item.Uri, PlainValues.From(item.Tags), item.SubUri, item.CacheLocation, item.Markers.ToList<object?>(),
        PlainValues.From(item.SpanStart), PlainValues.From(item.SpanEnd), Of(item.Access.Headers),
    ];

    /// <exception cref="InvalidDataException">It is not a harvest's snapshot.</exception>
    public static void Restore(Harvest harvest, object? snapshot)
    {
        if (snapshot is not (List<object?> and [var type, byte[] data, var tags, List<object?> toc, Dictionary<string, object?> headers, var expiration, var audio, var subtitles]))
        {
            throw new InvalidDataException("a harvest is malformed");
        }

        if (type is string mediaType)
        {
            harvest.Fill(mediaType, data);
        }

        (harvest.AudioUri, harvest.SubUri) = (audio as string, subtitles as string);
        harvest.Tags = (Tags)TypedValues.Convert(tags, typeof(Tags), "the tags");
        foreach (var marker in toc.Cast<Marker>())
        {
            harvest.TocAdd(marker.MarkerType, marker.Title!, marker.Start, marker.End);
        }

        foreach (var (name, value) in headers)
        {
            harvest.SetHeader(name, (string)value!);
        }

        if (TypedValues.Trusted(expiration, typeof(DateTimeOffset)) is DateTimeOffset date)
        {
            harvest.SetExpirationDateUtc(date);
        }
    }

    /// <exception cref="InvalidDataException">It is not an item's snapshot.</exception>
    public static MediaItem ToItem(object? snapshot)
    {
        if (snapshot is not (List<object?> and [string uri, var tags, var subUri, var cacheLocation, List<object?> markers, var start, var end, Dictionary<string, object?> headers]))
        {
            throw new InvalidDataException("an item is malformed");
        }

        var item = new MediaItem(uri, (Tags?)TypedValues.Trusted(tags, typeof(Tags))) { SubUri = subUri as string, CacheLocation = cacheLocation as string };
        markers.ForEach(marker => item.Timeline.InsertMarker((Marker)marker!));
        headers.ToList().ForEach(header => item.SetHeader(header.Key, (string)header.Value!));
        if (TypedValues.Trusted(start, typeof(TimeSpan)) is TimeSpan from)
        {
            item.SetSpan(from, (TimeSpan?)TypedValues.Trusted(end, typeof(TimeSpan)));
        }

        return item;
    }

    private static Dictionary<string, object?> Of(IReadOnlyList<KeyValuePair<string, string>> headers) => headers.ToDictionary(header => header.Key, object? (header) => header.Value);
}
