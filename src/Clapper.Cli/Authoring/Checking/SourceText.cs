using System.Text.RegularExpressions;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>A method as the source spells it.</summary>
/// <param name="Parameters">As written, if they have no brackets of their own.</param>
internal sealed record Definition(string File, int Line, string Name, string? Parameters);

/// <summary>An enhancer's scripts as text. No runtime says on which line a member is declared, so that is searched for here.</summary>
internal sealed partial class SourceText(IEnumerable<string> paths)
{
    private readonly List<(string Path, string Text)> _files =
    [
        .. paths.Where(path => Path.GetExtension(path) is ".js" or ".mjs" or ".py" or ".cs" or ".csx" && File.Exists(path))
            .Select(path => (path, WithoutComments(path, TextDetection.Decode(File.ReadAllBytes(path)).ReplaceLineEndings("\n")))),
    ];

    public string? MainFile => _files.FirstOrDefault().Path;

    public IEnumerable<Definition> Methods => _files.SelectMany(file =>
        (Path.GetExtension(file.Path) switch { ".py" => PythonMethod(), ".js" or ".mjs" => JavaScriptMethod(), _ => CSharpMethod() }).Matches(file.Text)
            .Where(match => !match.Groups["setter"].Success)
            .Select(match => new Definition(
                file.Path, LineAt(file.Text, match.Groups["name"].Index), match.Groups["name"].Value, match.Groups["parameters"] is { Success: true } list ? list.Value : null)));

    public int CountOf(string word) => _files.Sum(file => Regex.Count(file.Text, $@"\b{Regex.Escape(word)}\b"));

    /// <summary>Where a property is declared, however its language spells the name.</summary>
    public (string File, int Line)? FindProperty(string dashed) =>
        Find($@"(?i)(?<![.\w]){string.Join("[-_]?", dashed.Split('-').Select(Regex.Escape))}['""]?\s*(?:[:=]|\{{|\(self)");

    public (string File, int Line)? Find(string pattern) => _files.Select(file => (file, Match: Regex.Match(file.Text, pattern))).Where(found => found.Match.Success)
        .Select(found => ((string, int)?)(found.file.Path, LineAt(found.file.Text, found.Match.Index))).FirstOrDefault();

    private static int LineAt(string text, int index) => text.AsSpan(0, index).Count('\n') + 1;

    // Strings are matched too, so that what looks like a comment inside one is not taken for it. Lines keep their numbers.
    private static string WithoutComments(string path, string text) => (path.EndsWith(".py", StringComparison.Ordinal) ? PythonComment() : SlashComment())
        .Replace(text, match => match.Groups["kept"].Success ? match.Value : new('\n', match.ValueSpan.Count('\n')));

    [GeneratedRegex(@"(?s:""{3}.*?""{3})|(?<kept>""(?:\\.|[^""\\\n])*""|'(?:\\.|[^'\\\n])*')|#.*")]
    private static partial Regex PythonComment();

    [GeneratedRegex(@"(?<kept>""(?:\\.|[^""\\\n])*""|'(?:\\.|[^'\\\n])*')|(?s:`.*?`|/\*.*?\*/)|//.*")]
    private static partial Regex SlashComment();

    [GeneratedRegex(@"(?m)(?<setter>^[ \t]+@.*\n)?^[ \t]+(?:async +)?def +(?<name>\w+) *\((?:(?<parameters>[^()\[\]]*)\))?")]
    private static partial Regex PythonMethod();

    [GeneratedRegex(@"(?m)(?:^|[{};,])[ \t]*(?:async +)?(?<name>\w+) *(?:\([^()]*\)\s*\{|[=:] *(?:async *)?(?:function\b|\([^()]*\) *=>|\w+ *=>))")]
    private static partial Regex JavaScriptMethod();

    [GeneratedRegex(@"\b(?:void|Task|ValueTask|object\??) +(?<name>\w+) *\(")]
    private static partial Regex CSharpMethod();
}
