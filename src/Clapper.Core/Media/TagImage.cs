using System.Text;

namespace Clapper;

/// <summary>The value of an image tag: the picture's bytes or, with the type <c>text/uri-list</c>, its address.</summary>
[ScriptRecord]
public sealed record TagImage(string MediaType, ReadOnlyMemory<byte> Data)
{
    private const string UriListType = "text/uri-list";

    /// <summary>The picture's address, or null when <see cref="Data"/> is the picture itself.</summary>
    public string? Uri => MediaType == UriListType ? Encoding.UTF8.GetString(Data.Span) : null;

    public static TagImage FromUri(string uri) => new(UriListType, Encoding.UTF8.GetBytes(uri));

    /// <summary>Tells the media type from the first bytes.</summary>
    public static TagImage FromBytes(ReadOnlyMemory<byte> data) => new(
        data.Span switch
        {
            [0xFF, 0xD8, ..] => "image/jpeg",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => "image/png",
            [(byte)'G', (byte)'I', (byte)'F', ..] => "image/gif",
            [(byte)'R', (byte)'I', (byte)'F', (byte)'F', ..] => "image/webp",
            _ => "application/octet-stream",
        },
        data);

    public bool Equals(TagImage? other) =>
        other is not null && MediaType == other.MediaType && Data.Span.SequenceEqual(other.Data.Span);

    public override int GetHashCode() => HashCode.Combine(MediaType, Data.Length);
}
