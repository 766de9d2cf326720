namespace Clapper.Plugins;

/// <summary>Makes an absolute URI of what people and programs write in playlists.</summary>
internal static class PlaylistEntry
{
    // Every entry of a list has the same one.
    private static volatile Base? s_last;

    /// <exception cref="ArgumentException">The entry is empty, or is relative where there is nothing for it to be relative to.</exception>
    public static string Resolve(string baseUri, string entry) => TryResolve(baseUri, entry) ?? throw new ArgumentException(entry.Trim() is "" or "\"\""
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

        var (_, parts, folder) = s_last is { } last && last.Uri == baseUri ? last : s_last = Base.Of(baseUri);
        if (parts.Scheme == "file" || parts is { Authority: null, Path: not ['/', ..] })
        {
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

        var escaped = FileUri.EscapePath(Path.Combine(folder, path is ['.', '/', not '/', ..] ? path[2..] : path));
        return "file://" + new UriText("file", "", escaped, null, null).WithoutDotSegments().Path;
    }

    /// <param name="Folder">Null unless the list is a local file or folder.</param>
    private sealed record Base(string Uri, UriText Parts, string? Folder)
    {
        public static Base Of(string uri) => new(uri, UriText.Parse(uri), FileUri.ToPath(uri) is { } list ? (list.EndsWith('/') ? list : Path.GetDirectoryName(list)) : null);
    }
}
