using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Something in an author's file that is wrong, or likely to be.</summary>
/// <param name="Line">The first, where no one line is to blame.</param>
internal sealed record Finding(string File, int Line, string Message, string Remedy)
{
    public bool IsError { get; init; } = true;

    public string Severity => IsError ? "error" : "warning";

    public string Place => $"{Shown(File)}:{Line}";

    /// <summary>A path as editors and terminals follow it: relative if it is under the current folder.</summary>
    public static string Shown(string path) => Links.IsInside(path, Environment.CurrentDirectory) ? Path.GetRelativePath(".", path) : path;

    public override string ToString() => $"{Place}: {Message}; {Remedy}";
}

internal sealed class FindingException(Finding finding) : Exception(finding.ToString())
{
    public Finding Finding => finding;
}
