using System.Buffers.Binary;

namespace Clapper.Plugins;

/// <summary>
/// One cached value under a key: a frame followed by its checksum. A file that is damaged, unreadable or written
/// for another key or build is a miss, and one that cannot be written is simply not there next time.
/// </summary>
internal static class CacheFile
{
    // Any change to the API or the host makes a new build, so formats need no version numbers of their own.
    private static readonly string s_build =
        $"{typeof(CacheFile).Module.ModuleVersionId:N}{typeof(MediaItem).Module.ModuleVersionId:N}";

    public static object? Read(string path, string key)
    {
        try
        {
            if (AtomicFile.ReadOrNull(path) is not { Length: > sizeof(ulong) } content
                || FileStamps.Hash(content.AsSpan(..^sizeof(ulong))) != BinaryPrimitives.ReadUInt64LittleEndian(content.AsSpan(^sizeof(ulong)..)))
            {
                return null;
            }

            return Frames.Read(new MemoryStream(content), content.Length) is List<object?> and [string build, string storedKey, var value]
                && build == s_build && storedKey == key
                ? value
                : null;
        }
        catch (Exception error) when (AtomicFile.IsFileError(error) || error is InvalidDataException)
        {
            return null;
        }
    }

    /// <returns>Whether it could be written.</returns>
    public static bool Write(string path, string key, object? value)
    {
        var parts = Frames.Encode(new List<object?> { s_build, key, value });
        var checksum = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(checksum, parts.Aggregate(FileStamps.Hash([]), (hash, part) => FileStamps.Hash(part.Span, hash)));
        return Attempt(() =>
        {
            // Most runs learn nothing new, and should write nothing.
            if (AtomicFile.ReadOrNull(path)?.AsSpan().EndsWith(checksum) != true || Read(path, key) is null)
            {
                AtomicFile.Write(path, file => Frames.Write(file, [.. parts, checksum]), durable: false);
            }
        });
    }

    /// <summary>Runs upkeep of the cache, which a read-only or full disk may prevent without harm.</summary>
    public static bool Attempt(Action change)
    {
        try
        {
            change();
            return true;
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            return false;
        }
    }

    public static Dictionary<string, object?> Pack(IEnumerable<KeyValuePair<string, string>> stamps) =>
        stamps.ToDictionary(stamp => stamp.Key, object? (stamp) => stamp.Value);

    public static Dictionary<string, string> Unpack(Dictionary<string, object?> stamps) =>
        stamps.ToDictionary(stamp => stamp.Key, stamp => (string)stamp.Value!);
}
