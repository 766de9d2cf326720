using System.Globalization;

namespace Clapper.Plugins;

/// <summary>Tells whether a file has changed. A stamp is text, so that it can be stored.</summary>
internal static class FileStamps
{
    public const string Missing = "missing";

    // Above this, which no script reaches, size and time have to do.
    private const int MaxHashedBytes = 4 << 20;

    /// <summary>Covers the content too: two saves in one tick of the clock, or a copy that keeps times, differ in nothing else.</summary>
    public static string Of(string path)
    {
        try
        {
            var info = new FileInfo(Links.Resolve(path));
            return !info.Exists ? Missing : string.Create(
                CultureInfo.InvariantCulture,
                $"{info.Length}:{info.LastWriteTimeUtc.Ticks:x}:{(info.Length is > 0 and <= MaxHashedBytes ? Hash(File.ReadAllBytes(path)) : 0):x}");
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            return Missing;
        }
    }

    /// <summary>Whether the file looks as it does halfway through an editor's save.</summary>
    public static bool IsMissingOrEmpty(string stamp) => stamp == Missing || stamp.StartsWith("0:", StringComparison.Ordinal);

    public static bool AreCurrent(IEnumerable<KeyValuePair<string, string>> stamps) => stamps.All(stamp => Of(stamp.Key) == stamp.Value);

    /// <summary>FNV-1a. It guards against accidents only, and spares start-up the loading of OpenSSL.</summary>
    public static ulong Hash(ReadOnlySpan<byte> data, ulong hash = 0xCBF29CE484222325)
    {
        foreach (var octet in data)
        {
            hash = (hash ^ octet) * 0x100000001B3;
        }

        return hash;
    }

    /// <summary>A file name for a cache entry. The entry holds its whole key, so a collision is only a miss.</summary>
    public static string NameFor(string key) => Hash(System.Text.Encoding.UTF8.GetBytes(key)).ToString("x16", CultureInfo.InvariantCulture);
}
