namespace Clapper.Plugins;

/// <summary>A folder as a playlist. Its subfolders are entries too, and are listed when their turn comes.</summary>
internal static class FolderListing
{
    // What lies beside albums and films. Playlists are here since they would play the same files again. A list of
    // what to leave out, since FFmpeg knows hundreds of extensions and plays files that have none.
    private static readonly HashSet<string> s_notMedia = new(StringComparer.OrdinalIgnoreCase)
    {
        ".jpg", ".jpeg", ".png", ".bmp", ".webp", ".tif", ".tiff", ".svg", ".ico", ".srt", ".ass", ".ssa", ".vtt", ".sub", ".idx", ".sup", ".lrc",
        ".txt", ".md", ".nfo", ".log", ".pdf", ".doc", ".docx", ".html", ".htm", ".xml", ".json", ".ini", ".db", ".url", ".sfv", ".md5", ".accurip",
        ".torrent", ".part", ".zip", ".rar", ".7z", ".exe", ".m3u", ".m3u8", ".pls", ".xspf", ".asx", ".cue", ".claps",
    };

    /// <exception cref="InvalidOperationException">There are too many entries.</exception>
    public static void List(string folder, Playlist playlist)
    {
        foreach (var entry in EntriesOf(new(folder)).Where(HasEntries).OrderBy(entry => entry.Name, Comparer<string>.Create(CompareNaturally)))
        {
            // A linked folder goes by its real path, so that a link to an ancestor is seen for the cycle that it is.
            playlist.Add(MediaItem.FromFile(entry is DirectoryInfo { LinkTarget: not null } ? Links.Resolve(entry.FullName) : entry.FullName));
        }
    }

    /// <summary>Orders as people count: without regard to case, and with 2 before 10.</summary>
    public static int CompareNaturally(string a, string b)
    {
        ReadOnlySpan<char> x = a, y = b;
        while (!x.IsEmpty && !y.IsEmpty)
        {
            int order;
            if (char.IsAsciiDigit(x[0]) && char.IsAsciiDigit(y[0]))
            {
                ReadOnlySpan<char> m = TakeNumber(ref x), n = TakeNumber(ref y);
                order = m.Length != n.Length ? m.Length - n.Length : m.SequenceCompareTo(n);
            }
            else
            {
                // A name ends at its dot, so that "Part.mp3" comes before "Part 2.mp3".
                order = (x[0] == '.' ? 0 : char.ToLowerInvariant(x[0])) - (y[0] == '.' ? 0 : char.ToLowerInvariant(y[0]));
                x = x[1..];
                y = y[1..];
            }

            if (order != 0)
            {
                return order;
            }
        }

        return x.Length != y.Length ? x.Length - y.Length : string.CompareOrdinal(a, b);
    }

    private static ReadOnlySpan<char> TakeNumber(scoped ref ReadOnlySpan<char> text)
    {
        var length = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        var digits = text[..length].TrimStart('0');
        text = text[length..];
        return digits;
    }

    private static IEnumerable<FileSystemInfo> EntriesOf(DirectoryInfo folder) => folder.EnumerateFileSystemInfos()
        .Where(entry => entry.Name[0] != '.' && (entry is DirectoryInfo || !s_notMedia.Contains(entry.Extension)));

    // A folder of scans should be passed over, not reported as an item that failed.
    private static bool HasEntries(FileSystemInfo entry)
    {
        try
        {
            return entry is not DirectoryInfo folder || EntriesOf(folder).Any();
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            // It stays in, so that the cause is reported when it is opened.
            return true;
        }
    }
}
