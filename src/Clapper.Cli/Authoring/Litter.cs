namespace Clapper.Cli;

internal static class Litter
{
    /// <summary>Whether a file or folder is of the kind that editors, version control, archivers and builds leave behind.</summary>
    public static bool IsLitter(string name) =>
        name is ['.', ..] or [.., '~'] or ['#', .., '#'] or "__pycache__" or "__MACOSX" or "Thumbs.db" or "obj" || Path.GetExtension(name) is ".swp" or ".tmp" or ".pyc" or ".orig";
}
