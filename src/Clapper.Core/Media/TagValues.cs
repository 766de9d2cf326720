using System.Globalization;

namespace Clapper;

/// <summary>Gives each tag value the one type that readers of that tag can rely on.</summary>
internal static class TagValues
{
    /// <exception cref="ArgumentException">The value does not suit the tag.</exception>
    public static object Normalize(string name, object? value)
    {
        var number = AsNumber(value);
        return name switch
        {
            TagNames.Duration => value switch
            {
                TimeSpan time when time >= TimeSpan.Zero => value,
                _ when number is >= 0 and < 1e11 => TimeSpan.FromSeconds(number.Value),
                _ => throw Unsuitable(name, "a time of zero seconds or more"),
            },
            TagNames.TrackNumber or TagNames.TrackCount or TagNames.AlbumDiscNumber or TagNames.UserRating
                or TagNames.Bitrate => number is >= 0 and <= uint.MaxValue && double.IsInteger(number.Value)
                    ? (long)number.Value
                    : throw Unsuitable(name, "a whole number of zero or more"),
            TagNames.BeatsPerMinute => number ?? throw Unsuitable(name, "a number"),
            TagNames.Image or TagNames.PreviewImage => value switch
            {
                TagImage image => image,
                string or Uri => TagImage.FromUri(AsText(value)!),
                byte[] bytes => TagImage.FromBytes(bytes),
                ReadOnlyMemory<byte> bytes => TagImage.FromBytes(bytes),
                _ => throw Unsuitable(name, "an image's bytes or its URI"),
            },
            TagNames.Title or TagNames.Artist or TagNames.Album or TagNames.AlbumArtist or TagNames.Genre
                or TagNames.Comment or TagNames.Description or TagNames.Composer or TagNames.Lyrics
                or TagNames.Keywords or TagNames.Copyright or TagNames.ContainerFormat or TagNames.AudioCodec
                or TagNames.VideoCodec or TagNames.LanguageCode => value as string ?? throw Unsuitable(name, "text"),
            _ when value is bool or long => value,
            _ when number is { } n => double.IsInteger(n) && Math.Abs(n) < 1e15 ? (long)n : (object)n,
            _ => AsText(value) ?? throw Unsuitable(name, "text, a number or a boolean"),
        };
    }

    private static double? AsNumber(object? value) =>
        value is int or uint or long or ulong or short or ushort or byte or float or double or decimal
        && Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && double.IsFinite(number)
            ? number
            : null;

    private static string? AsText(object? value) => value switch
    {
        string text => text,
        Uri uri => uri.OriginalString,
        DateTime or DateTimeOffset or DateOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        _ => null,
    };

    private static ArgumentException Unsuitable(string name, string expected) => new($"the tag '{name}' takes {expected}");
}
