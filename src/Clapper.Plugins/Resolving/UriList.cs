namespace Clapper.Plugins;

/// <summary>The built-in lists, <c>text/uri-list</c> and Clapper's <c>.claps</c>: a URI or a path on each line.</summary>
internal static class UriList
{
    private const int ClapsWindow = 1024;

    // These tell a list of bare file names from other text.
    private static readonly string[] s_mediaExtensions = ".mp3 .flac .ogg .oga .opus .m4a .m4b .aac .wav .wma .ape .wv .aiff .mp4 .m4v .mkv .webm .avi .mov .wmv .flv .mpg".Split(' ');

    public static bool Matches(string path, SniffWindow window)
    {
        if (!window.IsText)
        {
            return false;
        }

        var lines = LinesOf(window.Text).ToList();
        var first = LinesOf(window.Text[..Math.Min(window.Text.Length, ClapsWindow)]).ToList();
        return path.EndsWith(".claps", StringComparison.OrdinalIgnoreCase)
            || (lines is [var line, ..] && (IsAbsolutePath(line) || (UriText.SchemeOf(line) is { } scheme && line.AsSpan(scheme.Length).StartsWith("://"))))
            || (first.Count > 0 && IsPathLike(first[0]) && first.Count(IsPathLike) >= Math.Max(2, first.Count * 3 / 4))
            || (first.Count > 0 && first.Count(IsMediaName) >= Math.Max(1, first.Count * 3 / 4));
    }

    /// <exception cref="InvalidOperationException">There are too many entries.</exception>
    public static void Parse(ReadOnlySpan<byte> data, Playlist playlist, string baseUri, CancellationToken cancellation)
    {
        foreach (var line in LinesOf(TextDetection.Decode(data)))
        {
            cancellation.ThrowIfCancellationRequested();
            playlist.Add(new MediaItem(PlaylistEntry.TryResolve(baseUri, line) ?? line));
        }
    }

    private static bool IsMediaName(string line) => line[0] is not ('<' or '{' or '[') && s_mediaExtensions.Contains(Path.GetExtension(line.TrimEnd('"')), StringComparer.OrdinalIgnoreCase);

    private static bool IsAbsolutePath(string line) => line is ['/', var next, ..] && char.IsLetterOrDigit(next);

    private static bool IsPathLike(string line) =>
        IsAbsolutePath(line) || (UriText.SchemeOf(line) is { Length: >= 3 and <= 15 } scheme && line.AsSpan(scheme.Length) is [_, not ' ', ..]);

    private static IEnumerable<string> LinesOf(string text)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line)
        {
            // Old DOS editors end a file with a Ctrl+Z.
            if (line.Trim().TrimEnd('\x1A') is { Length: > 0 } entry && entry[0] != '#')
            {
                yield return entry;
            }
        }
    }
}
