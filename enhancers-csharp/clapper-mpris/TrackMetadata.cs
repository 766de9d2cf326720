using System.Globalization;
using System.Security.Cryptography;
using Tmds.DBus.Protocol;

namespace Clapper.Stock;

/// <summary>Describes items in MPRIS's terms. It owns the files that it writes their pictures to.</summary>
internal sealed class TrackMetadata(ClapperMpris settings) : IDisposable
{
    private const string IdPrefix = "/org/clapper/MediaItem";

    private static readonly (string Key, string Tag)[] s_texts = [("album", TagNames.Album), ("asText", TagNames.Lyrics), ("contentCreated", TagNames.Date), ("contentCreated", TagNames.DateTime)];
    private static readonly (string Key, string Tag)[] s_numbers = [("audioBPM", TagNames.BeatsPerMinute), ("discNumber", TagNames.AlbumDiscNumber), ("trackNumber", TagNames.TrackNumber)];
    private static readonly (string Key, string Tag)[] s_lists =
        [("artist", TagNames.Artist), ("albumArtist", TagNames.AlbumArtist), ("comment", TagNames.Comment), ("composer", TagNames.Composer), ("genre", TagNames.Genre)];

    private readonly Dictionary<MediaItem, (TagImage Image, string Path)> _pictures = [];
    private string? _folder;

    public static ObjectPath IdOf(MediaItem? item) => new(item is null ? Wire.Path + "/TrackList/NoTrack" : IdPrefix + item.Id.ToString(CultureInfo.InvariantCulture));

    public Dictionary<string, object> Of(MediaItem item)
    {
        var tags = item.Tags;
        var length = item.Duration > TimeSpan.Zero ? item.Duration : tags.GetFirst(TagNames.Duration) as TimeSpan?;
        IEnumerable<(string Key, object? Value)> fields =
        [
            ("mpris:trackid", IdOf(item)),
            ("mpris:length", length is { } known ? Wire.Microseconds(known) : null),
            ("mpris:artUrl", ArtOf(item) ?? settings.FallbackArtUrl),
            ("xesam:title", item.Title),
            ("xesam:url", item.RedirectUri ?? item.Uri),
            ("xesam:userRating", tags.GetFirst(TagNames.UserRating) is long rating ? Math.Min(rating / 100.0, 1) : null),
            .. s_texts.Select(field => ("xesam:" + field.Key, (object?)tags.GetFirst(field.Tag)?.ToString())),
            .. s_numbers.Select(field => ("xesam:" + field.Key, tags.GetFirst(field.Tag) is { } number ? (object)int.CreateSaturating(Convert.ToDouble(number, CultureInfo.InvariantCulture)) : null)),
            .. s_lists.Select(field => ("xesam:" + field.Key, tags.Contains(field.Tag) ? (object)tags[field.Tag].Cast<string>().ToArray() : null)),
        ];
        return fields.Where(field => field.Value is not (null or "")).GroupBy(field => field.Key).ToDictionary(same => same.Key, same => same.Last().Value!);
    }

    public void Forget(MediaItem item)
    {
        if (_pictures.Remove(item, out var picture))
        {
            Attempt(() => File.Delete(picture.Path));
        }
    }

    public void Clear() => _pictures.Keys.ToList().ForEach(Forget);

    public void Dispose()
    {
        Clear();
        if (_folder is not null)
        {
            Attempt(() => Directory.Delete(_folder));
        }
    }

    private string? ArtOf(MediaItem item)
    {
        var image = (item.Tags.Contains(TagNames.Image) ? item.Tags[TagNames.Image] : item.Tags[TagNames.PreviewImage]).Cast<TagImage>().MaxBy(picture => picture.Data.Length);
        if (image is null || image.Uri is not null)
        {
            return image?.Uri!.Split('\r', '\n')[0];
        }

        if (!image.Equals(_pictures.GetValueOrDefault(item).Image))
        {
            Forget(item);
            Attempt(() =>
            {
                // Desktops cache a picture by its address, so another picture needs another name.
                var path = Path.Join(_folder ??= MakeFolder(), $"{item.Id}_{Convert.ToHexStringLower(SHA256.HashData(image.Data.Span))[..16]}");
                File.WriteAllBytes(path, image.Data.Span);
                _pictures[item] = (image, path);
            });
        }

        return _pictures.TryGetValue(item, out var written) ? new Uri(written.Path).AbsoluteUri : null;
    }

    // A sandbox shares this one of its folders with the desktop.
    private string MakeFolder() => (Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR") is { } runtime && Path.IsPathRooted(runtime)
        ? Directory.CreateDirectory(Path.Join(runtime, "app", Path.GetFileName(settings.AppId ?? "clapper-net"), "clapper-0.0", "enhancers", "clapper-mpris", settings.BusName))
        : Directory.CreateTempSubdirectory("clapper-mpris-")).FullName;

    private void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            settings.Log.Debug($"cover art: {error.Message}");
        }
    }
}
