using Clapper.Plugins;

namespace Clapper;

internal static class Messages
{
    /// <summary>A copy that every language can read, and that its sender can no longer change.</summary>
    /// <exception cref="ArgumentException">A field holds something else than <see cref="Message"/> allows.</exception>
    public static Message Copy(Message message)
    {
        try
        {
            var fields = message.Fields.ToDictionary(field => field.Key, field => PlainValues.From(field.Value));
            Check(fields);
            return new(message.Name, fields, message.Source);
        }
        catch (ApiException error)
        {
            throw new ArgumentException(error.Message, nameof(message));
        }
    }

    /// <exception cref="ArgumentException">It is not a well-formed <see cref="Message.PlaylistParsed"/>.</exception>
    public static (MediaItem Item, List<MediaItem> Entries) ReadParsedPlaylist(Message message) =>
        message.Name == Message.PlaylistParsed && message.Fields.GetValueOrDefault("item") is MediaItem item
        && message.Fields.GetValueOrDefault("playlist") is List<object?> { Count: > 0 } entries && entries.TrueForAll(entry => entry is MediaItem)
            ? (item, [.. entries.Cast<MediaItem>()])
            : throw new ArgumentException($"the player understands only {Message.PlaylistParsed}, with an 'item' and a 'playlist' of one item or more", nameof(message));

    private static void Check(object? value)
    {
        switch (value)
        {
            case List<object?> list:
                list.ForEach(Check);
                break;
            case Dictionary<string, object?> map:
                map.Values.ToList().ForEach(Check);
                break;
            case not (null or bool or long or double or string or byte[] or MediaItem or Marker or TagImage):
                throw new ApiException(ApiErrorKind.Type, $"a message cannot hold {PlainValues.Describe(value)}");
        }
    }
}
