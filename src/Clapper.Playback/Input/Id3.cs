using System.Globalization;
using System.Runtime.CompilerServices;

namespace Clapper.Playback.Input;

/// <summary>
/// The parts of ID3 that FFmpeg leaves out: it reads version 1 only where there is no version 2, and only the first of a
/// frame's values. TagLib# does the parsing, and is loaded only for a file that has one or the other.
/// </summary>
/// <param name="Lists">The version 2 tags that have several values.</param>
internal sealed record Id3(Tags Version1, Tags Lists)
{
    private const int Version1Size = 128;
    private const int HeaderSize = 10;
    private const int MaxVersion2Size = 16 << 20;

    public static Id3 None { get; } = new(Tags.Empty, Tags.Empty);

    /// <summary>Reads from a stream that nothing has read yet, and cuts a version 1 tag off its end.</summary>
    /// <param name="cheapSeeks">If not, the end is looked at only in the formats that usually have a tag there.</param>
    public static Id3 Read(PeekableStream data, bool cheapSeeks)
    {
        var head = data.Peek(HeaderSize);
        var usual = head is [(byte)'I', (byte)'D', (byte)'3', ..] or [0xFF, >= 0xE0, ..];
        var size = head is [(byte)'I', (byte)'D', (byte)'3', 4, _, _, _, _, _, _, ..] ? HeaderSize + SyncSafe(head[6..]) : 0;
        var lists = size is > 0 and <= MaxVersion2Size && data.Peek(size) is var tag && MayHaveLists(tag) ? ParseLists(tag.ToArray()) : Tags.Empty;
        return new(data.CanSeek && (usual || cheapSeeks) ? ReadVersion1(data) : Tags.Empty, lists);
    }

    /// <summary>Puts these together with the tags that FFmpeg found. The version that loses still fills gaps.</summary>
    public Tags Merge(Tags found, bool preferVersion1) =>
        preferVersion1 ? found.Overwrite(Lists).Overwrite(Version1) : found.Overwrite(Lists).FillGaps(Version1);

    private static int SyncSafe(ReadOnlySpan<byte> bytes) => ((bytes[0] & 0x7F) << 21) | ((bytes[1] & 0x7F) << 14) | ((bytes[2] & 0x7F) << 7) | (bytes[3] & 0x7F);

    private static Tags ReadVersion1(PeekableStream data)
    {
        var tag = new byte[Version1Size];
        try
        {
            if (data.Length <= Version1Size)
            {
                return Tags.Empty;
            }

            data.Position = data.Length - Version1Size;
            data.ReadExactly(tag);
        }
        catch (Exception failure) when (failure is IOException or NotSupportedException)
        {
            // A server may refuse a second request and still serve the first.
            return Tags.Empty;
        }
        finally
        {
            data.Position = 0;
        }

        if (!tag.AsSpan().StartsWith("TAG"u8))
        {
            return Tags.Empty;
        }

        data.CutAt(data.Length - Version1Size);
        return ParseVersion1(tag);
    }

    /// <summary>Values are parted by a zero, so a frame with none before its end has one value.</summary>
    private static bool MayHaveLists(ReadOnlySpan<byte> tag) =>
        HasZeroInside(tag, "TPE1"u8) || HasZeroInside(tag, "TPE2"u8) || HasZeroInside(tag, "TCOM"u8) || HasZeroInside(tag, "TCON"u8);

    private static bool HasZeroInside(ReadOnlySpan<byte> tag, ReadOnlySpan<byte> frame) =>
        tag.IndexOf(frame) is var start and >= 0 && tag[start..] is { Length: > HeaderSize } rest
        && SyncSafe(rest[4..]) is var size and > 1 && size <= rest.Length - HeaderSize
        && rest.Slice(HeaderSize + 1, size - 1).TrimEnd((byte)0).Contains((byte)0);

    // Inlined, these two would have their callers load the library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Tags ParseVersion1(byte[] bytes)
    {
        var tag = new TagLib.Id3v1.Tag(new TagLib.ByteVector(bytes));
        var tags = Add(Tags.Empty, TagNames.Title, tag.Title);
        tags = Add(tags, TagNames.Artist, tag.Performers);
        tags = Add(tags, TagNames.Album, tag.Album);
        tags = Add(tags, TagNames.Date, tag.Year == 0 ? null : tag.Year.ToString(CultureInfo.InvariantCulture));
        tags = Add(tags, TagNames.Comment, tag.Comment);
        tags = Add(tags, TagNames.Genre, tag.Genres);
        return tag.Track == 0 ? tags : tags.Add(TagNames.TrackNumber, tag.Track);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Tags ParseLists(byte[] bytes)
    {
        try
        {
            var tag = new TagLib.Id3v2.Tag(new TagLib.ByteVector(bytes));
            (string Name, string?[] Values)[] lists =
                [(TagNames.Artist, tag.Performers), (TagNames.AlbumArtist, tag.AlbumArtists), (TagNames.Composer, tag.Composers), (TagNames.Genre, tag.Genres)];
            return lists.Where(list => list.Values.Length > 1).Aggregate(Tags.Empty, (tags, list) => Add(tags, list.Name, list.Values));
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // TagLib# throws all sorts for a damaged tag, of which FFmpeg has still read what it could.
            return Tags.Empty;
        }
    }

    private static Tags Add(Tags tags, string name, params ReadOnlySpan<string?> values)
    {
        foreach (var value in values)
        {
            tags = string.IsNullOrWhiteSpace(value) ? tags : tags.Add(name, value.Trim());
        }

        return tags;
    }
}
