namespace Clapper.Plugins.Python;

internal enum TokenKind
{
    Name,
    Number,
    String,
    Operator,
}

/// <param name="Depth">How many brackets are open around it. A bracket itself counts as outside.</param>
internal readonly record struct Token(TokenKind Kind, string Text, int Line, int Depth);

/// <summary>Splits Python source into logical lines of tokens. It never fails: real errors are for a compiler to report.</summary>
internal static class Tokenizer
{
    private static readonly string[] s_pairs = [":=", "->", "**", "==", "!=", "<=", ">=", "//"];

    public static IEnumerable<List<Token>> Lines(string text)
    {
        List<Token> tokens = [];
        int line = 1, depth = 0;
        for (int start = 0, end; start < text.Length; line += text.AsSpan(start..end).Count('\n'), start = end)
        {
            var c = text[start];
            end = start + 1;
            if (c == '#')
            {
                end = text.IndexOf('\n', start) is >= 0 and var next ? next : text.Length;
            }
            else if (c == '\\')
            {
                end = Math.Min(text.Length, end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1));
            }
            else if (c is '\n' or ';' && depth == 0 && tokens.Count > 0)
            {
                yield return tokens;
                tokens = [];
            }
            else if (!char.IsWhiteSpace(c))
            {
                (var kind, end) = Read(text, start);
                depth -= c is ')' or ']' or '}' && depth > 0 ? 1 : 0;
                tokens.Add(new(kind, text[start..end], line, depth));
                depth += c is '(' or '[' or '{' ? 1 : 0;
            }
        }

        if (tokens.Count > 0)
        {
            yield return tokens;
        }
    }

    private static (TokenKind Kind, int End) Read(string text, int start)
    {
        var isNumber = char.IsAsciiDigit(text[start]);
        var end = start;
        while (end < text.Length && (char.IsLetterOrDigit(text[end]) || text[end] == '_' || (isNumber && text[end] == '.')))
        {
            end++;
        }

        return end < text.Length && text[end] is '"' or '\'' && end - start <= 2 && text[start..end].All("rbfutRBFUT".Contains) ? (TokenKind.String, EndOfString(text, end))
            : end > start ? (isNumber ? TokenKind.Number : TokenKind.Name, end)
            : (TokenKind.Operator, start + (Array.Exists(s_pairs, pair => text.AsSpan(start).StartsWith(pair)) ? 2 : 1));
    }

    private static int EndOfString(string text, int opening)
    {
        var quote = new string(text[opening], text.AsSpan(opening).StartsWith(new string(text[opening], 3)) ? 3 : 1);
        for (var i = opening + quote.Length; i < text.Length; i += text[i] == '\\' ? 2 : 1)
        {
            if (text.AsSpan(i).StartsWith(quote) || (text[i] == '\n' && quote.Length == 1 && text[i - 1] != '\r'))
            {
                return text[i] == '\n' ? i : i + quote.Length;
            }
        }

        return text.Length;
    }
}
