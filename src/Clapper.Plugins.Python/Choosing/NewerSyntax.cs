using System.Text.RegularExpressions;

namespace Clapper.Plugins.Python;

/// <summary>Spots what Python has gained since IronPython's 3.4, apart from the f-strings and annotations that it has too.</summary>
internal static partial class NewerSyntax
{
    private static readonly HashSet<string> s_names =
    [
        "__annotations__", "__init_subclass__", "__class_getitem__", "__set_name__", "ModuleNotFoundError", "ExceptionGroup", "BaseExceptionGroup",
    ];

    private static readonly HashSet<string> s_functions = ["aiter", "anext", "breakpoint", "exit", "quit", "__import__"];
    private static readonly HashSet<string> s_methods = ["removeprefix", "removesuffix", "isascii", "casefold", "bit_count", "add_note", "reconfigure"];
    private static readonly HashSet<string> s_generics = ["list", "dict", "set", "frozenset", "tuple", "type"];

    /// <returns>The first such thing in a logical line, to follow "uses"; null if there is none.</returns>
    public static (string What, int Line)? Find(List<Token> line)
    {
        if (InStatement([.. line.Where(token => token.Depth == 0).Select(token => token.Text)], line) is { } statement)
        {
            return (statement, line[0].Line);
        }

        for (var i = 0; i < line.Count; i++)
        {
            if (At(line, i) is { } found)
            {
                return (found, line[i].Line);
            }
        }

        return null;
    }

    /// <param name="outer">The tokens outside all brackets, with the outermost brackets.</param>
    private static string? InStatement(string[] outer, List<Token> line) => outer switch
    {
        ["match", not ("=" or "." or ":" or ","), .., ":"] => "a match statement",
        ["type", _, "=", ..] or ["type", _, "[", "]", "=", ..] when line[1].Kind == TokenKind.Name => "a type statement",
        ["def" or "class", _, "[", ..] => "type parameters",
        ["except", "*", ..] => "except*",
        ["with", "(", ")", ":", ..] when line.Exists(token => token is { Text: "as", Depth: 1 }) => "a with statement in parentheses",
        ["@", ..] when outer.Skip(1).SkipLast(outer[^1] == ")" ? 2 : 0).Any(text => text != "." && !char.IsLetter(text[0]) && text[0] != '_') => "an expression as a decorator",
        ["return" or "yield" or "for", ..] when outer.Zip(outer.Skip(1)).Any(pair => pair is ("return" or "yield" or "in", "*") || (pair is (",", "*") && outer[0] != "for")) =>
            "unpacking without parentheses",
        ["def", ..] when HasUnion(line) => "| in an annotation",
        _ => null,
    };

    // Annotations are evaluated, and IronPython's types have no such operator.
    private static bool HasUnion(List<Token> definition)
    {
        var inAnnotation = false;
        foreach (var token in definition)
        {
            inAnnotation = (token.Text, token.Depth) switch { (":", 1) or ("->", 0) => true, ("," or "=", 1) or (":", 0) => false, _ => inAnnotation };
            if (inAnnotation && token.Text == "|")
            {
                return true;
            }
        }

        return false;
    }

    private static string? At(List<Token> line, int i)
    {
        var token = line[i];
        var (before, after) = (i > 0 ? line[i - 1].Text : "", i + 1 < line.Count ? line[i + 1].Text : "");
        return (token.Kind, token.Text) switch
        {
            (TokenKind.Operator, ":=") => "the := operator",
            (TokenKind.Operator, "/") when before == "," => "positional-only parameters",
            (TokenKind.Operator, "|") when after == "None" || before == "None" => "| between types",
            (TokenKind.Operator, "|") when after == "{" || before == "}" || (after == "=" && line.ElementAtOrDefault(i + 2).Text == "{") => "| between dicts",
            (TokenKind.Number, var number) when number.Contains('_') => "an underscore in a number",
            (TokenKind.String, ['f' or 'F', ..] or [_, 'f' or 'F', '"' or '\'', ..]) when token.Text[0] is not ('"' or '\'') && NewerField().IsMatch(token.Text) => "a newer form of f-string",
            (TokenKind.Name, "async") when after is "def" or "for" or "with" => "async",
            (TokenKind.Name, "strict") when after == "=" && line.Exists(other => other.Text == "zip") => "zip(strict=…)",
            (TokenKind.Name, var name) when s_names.Contains(name) => name,
            (TokenKind.Name, var name) when after == "(" && before != "def" && (before == "." ? s_methods : s_functions).Contains(name) => $"{name}()",
            (TokenKind.Name, var name) when after == "[" && before != "." && s_generics.Contains(name) => $"{name}[…]",
            _ => null,
        };
    }

    // A field that shows its own text, has := or a backslash, or is cut short by the string's own kind of quote.
    [GeneratedRegex("""(?<!\{)(?:\{\{)*\{(?!\{)[^{}]*?(?:[^=!<>]=\s*[!:}]|\([^{}]*:=|\\|['"]\z)""")]
    private static partial Regex NewerField();
}
