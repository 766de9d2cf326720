namespace Clapper.Playback;

/// <summary>Finds subtitle files by the names that people give them.</summary>
internal static class SubtitleFiles
{
    private static readonly string[] Extensions = [".srt", ".ass", ".ssa", ".vtt", ".sup", ".smi"];
    private static readonly string[] Folders = ["sub", "subs", "subtitles"];

    // Words that stand where a language could.
    private static readonly string[] Remarks = ["forced", "sdh", "cc", "default"];

    /// <summary>
    /// The paths of the subtitles for <c>film.mkv</c>: <c>film.srt</c> first, then the likes of <c>film.en.srt</c>, and then
    /// the same in a <c>Subs</c> folder. Letter case does not matter. A folder that cannot be read has none.
    /// </summary>
    public static IReadOnlyList<string> Beside(string videoPath)
    {
        var stem = Path.GetFileNameWithoutExtension(videoPath);
        try
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(videoPath)) ?? "/";
            var inner = Directory.EnumerateDirectories(folder, "sub*", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
                .Where(path => Folders.Contains(Path.GetFileName(path), StringComparer.OrdinalIgnoreCase));
            return [.. inner.Order(StringComparer.Ordinal).Prepend(folder).SelectMany(In)];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }

        IEnumerable<string> In(string folder) => Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
            .Where(path => Path.GetFileName(path).StartsWith($"{stem}.", StringComparison.OrdinalIgnoreCase))
            .Where(path => Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            .OrderBy(path => Path.GetFileNameWithoutExtension(path).Length != stem.Length)
            .ThenBy(path => path, StringComparer.Ordinal);
    }

    /// <summary>The code in a name such as <c>film.en.srt</c> or <c>film.pt-BR.forced.srt</c>.</summary>
    public static string? LanguageOf(string fileName) =>
        Path.GetFileNameWithoutExtension(fileName).Split('.').Skip(1).LastOrDefault(part => !Remarks.Contains(part, StringComparer.OrdinalIgnoreCase)) is { } code
        && code.Split('-', '_')[0] is { Length: 2 or 3 } language && language.All(char.IsAsciiLetterLower)
            ? code
            : null;
}
