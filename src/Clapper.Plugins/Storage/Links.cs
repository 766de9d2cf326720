namespace Clapper.Plugins;

internal static class Links
{
    /// <summary>The absolute path with every symbolic link in it followed. What does not exist is kept as it is.</summary>
    public static string Resolve(string path)
    {
        // The kernel's own limit, which is what ends a loop of links.
        var budget = 40;
        return Follow(Path.IsPathRooted(path) ? path : Path.GetFullPath(path));

        string Follow(string path)
        {
            path = Path.TrimEndingDirectorySeparator(path);
            if (Path.GetDirectoryName(path) is not { } parent)
            {
                return path;
            }

            parent = Follow(parent);
            path = Path.GetFullPath(Path.Join(parent, Path.GetFileName(path)));
            return TargetOf(path) is { } target && budget-- > 0 ? Follow(Path.Combine(parent, target)) : path;
        }
    }

    public static bool IsInside(string path, string folder) =>
        path.StartsWith(Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    private static string? TargetOf(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            // Opening the path fails the same way, and with a better message.
            return null;
        }
    }
}
