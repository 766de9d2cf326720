using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Clapper.Plugins.CSharp;

/// <summary>
/// Follows a script's <c>#load</c> and <c>#r</c> lines. Roslyn would do that for its script dialect alone, which has
/// no namespaces; done here, they work in ordinary C# as well.
/// </summary>
internal sealed class ScriptFiles
{
    public static readonly CSharpParseOptions Dialect = new(LanguageVersion.Latest, kind: SourceCodeKind.Script);

    private readonly IModuleHost? _host;

    /// <exception cref="ScriptException">A file that is named is missing.</exception>
    public ScriptFiles(string main, IModuleHost host)
    {
        _host = host;
        Load(main);
    }

    /// <summary>Text that is in no file.</summary>
    public ScriptFiles(string path, string text) => Read(path, text);

    /// <summary>Each file after those that it loads, with its directives blanked out so that lines keep their numbers.</summary>
    public List<(string Path, string Text)> Sources { get; } = [];

    public List<string> References { get; } = [];

    public Dictionary<string, string> Stamps { get; } = [];

    /// <summary>Whether any has a statement, field or method outside a class, as only the script dialect allows.</summary>
    public bool HasTopLevelCode { get; private set; }

    /// <summary>Whether any has a namespace or an extension class, as only ordinary C# allows.</summary>
    public bool NeedsOrdinaryCSharp { get; private set; }

    private bool Track(string path)
    {
        _host?.Track(path);
        return Stamps.TryAdd(path, FileStamps.Of(path));
    }

    private void Load(string path)
    {
        if (Track(path))
        {
            Read(path, TextDetection.Decode(File.ReadAllBytes(path)));
        }
    }

    private void Read(string path, string content)
    {
        var text = new StringBuilder(content);
        var root = CSharpSyntaxTree.ParseText(text.ToString(), Dialect, path).GetCompilationUnitRoot();
        HasTopLevelCode |= root.Members.Any(member => member is GlobalStatementSyntax or FieldDeclarationSyntax or MethodDeclarationSyntax or PropertyDeclarationSyntax);
        NeedsOrdinaryCSharp |= root.Members.Any(member => member is BaseNamespaceDeclarationSyntax
            || (member is ClassDeclarationSyntax type && type.DescendantNodes().Any(node =>
                node.IsKind(SyntaxKind.ExtensionBlockDeclaration) || (node is ParameterSyntax parameter && parameter.Modifiers.Any(SyntaxKind.ThisKeyword)))));
        for (var directive = root.GetFirstDirective(); directive is not null; directive = directive.GetNextDirective())
        {
            var name = (directive as LoadDirectiveTriviaSyntax)?.File ?? (directive as ReferenceDirectiveTriviaSyntax)?.File;
            if (directive.IsActive && (name?.IsMissing == false || directive is ShebangDirectiveTriviaSyntax))
            {
                text.Remove(directive.SpanStart, directive.Span.Length).Insert(directive.SpanStart, " ", directive.Span.Length);
                Follow(directive, name?.ValueText, path);
            }
        }

        Sources.Add((path, text.ToString()));
    }

    private void Follow(DirectiveTriviaSyntax directive, string? name, string from)
    {
        if (name is null)
        {
            return;
        }

        var isLoad = directive is LoadDirectiveTriviaSyntax;
        var path = Path.GetFullPath(name.Replace('\\', '/'), Path.GetDirectoryName(from)!);
        var assembly = name.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? name : name + ".dll";
        if (isLoad && File.Exists(path))
        {
            Load(path);
        }
        else if (!isLoad && new[] { path, path + ".dll", Path.Join(AppContext.BaseDirectory, assembly) }.FirstOrDefault(File.Exists) is { } library)
        {
            // Every script has Clapper.Core already, and must share the host's copy.
            if (Path.GetFileName(library) != Path.GetFileName(typeof(IEnhancer).Assembly.Location) && Track(library))
            {
                References.Add(library);
            }
        }
        else if (isLoad || !File.Exists(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), assembly)))
        {
            Track(path);
            throw new ScriptException(
                name.StartsWith("nuget:", StringComparison.OrdinalIgnoreCase)
                    ? "#r cannot fetch packages: put the assembly beside the script, and name its file"
                    : $"{(isLoad ? "#load" : "#r")} cannot find {path}",
                [new(from, directive.GetLocation().GetLineSpan().StartLinePosition.Line + 1, null)]);
        }
    }
}
