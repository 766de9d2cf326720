namespace Clapper.Plugins;

/// <summary>Makes an absolute URI of what people and programs write in playlists.</summary>
internal static class PlaylistEntry
{
    /// <exception cref="ArgumentException">The entry is empty, or is relative where there is nothing for it to be relative to.</exception>
    public static string Resolve(string baseUri, string entry) => TryResolve(baseUri, entry) ?? throw new ArgumentException(string.IsNullOrWhiteSpace(entry)
        ? "the entry is empty"
        : $"the entry '{entry}' is relative, but the playlist ({UriText.Display(baseUri)}) is in no folder; give an absolute URI");

    public static string? TryResolve(string baseUri, string entry)
    {
        entry = entry.Trim() is ['"', .. var quoted, '"'] ? quoted : entry.Trim();
        if (entry == "")
        {
            return null;
        }

        if (UriText.SchemeOf(entry) is { } scheme && !IsNameWithColon(baseUri, entry, entry.AsSpan(scheme.Length + 1)))
        {
            return entry;
        }

        var path = entry.Replace('\\', '/');
        if (path is [var drive, ':', '/', ..] && char.IsAsciiLetter(drive))
        {
            return "file:///" + FileUri.EscapePath(path);
        }

        var parts = UriText.Parse(baseUri);
        if (parts.Scheme == "file" || parts is { Authority: null, Path: not ['/', ..] })
        {
            var folder = FileUri.ToPath(baseUri) is { } list ? (list.EndsWith('/') ? list : Path.GetDirectoryName(list)) : null;
            return entry.StartsWith(@"\\", StringComparison.Ordinal) ? "file:" + FileUri.EscapePath(path)
                : folder is null && path[0] != '/' ? null
                : LocalUri(folder ?? "/", entry, path);
        }

        // The "./" keeps a colon in the first segment from reading as a scheme.
        return parts.Resolve(UriText.Parse((path[0] is '/' or '?' or '#' ? "" : "./") + UriText.EscapeStrays(path))).ToString();
    }

    // "Live: Part 1.mp3" is a file, and "spotify:track:1" is not.
    private static bool IsNameWithColon(string baseUri, string entry, ReadOnlySpan<char> afterColon) => afterColon switch
    {
        ['/', ..] => false,
        [' ', ..] => true,
        _ => FileUri.ToPath(baseUri) is { } list && File.Exists(Path.Join(Path.GetDirectoryName(list), entry)),
    };

    /// <remarks>A name is literal as a rule. The disk decides where it could be read two ways, and else its looks do.</remarks>
    private static string LocalUri(string folder, string written, string path)
    {
        if (written != path && Path.Exists(Path.Combine(folder, written)))
        {
            path = written;
        }
        else if (path.Contains('%') && Uri.UnescapeDataString(path) is var decoded && !Path.Exists(Path.Combine(folder, path))
            && (UriText.EscapeStrays(path) == path || Path.Exists(Path.Combine(folder, decoded))))
        {
            path = decoded;
        }

        return new UriText("file", "", FileUri.EscapePath(Path.Combine(folder, path)), null, null).WithoutDotSegments().ToString();
    }
}
