namespace Clapper.Plugins.Python;

/// <summary>Reads through a pattern or a replacement template. Mistakes in either are a <see cref="FormatException"/>.</summary>
internal sealed class PatternCursor(string text)
{
    public int Position { get; set; }

    public bool AtEnd => Position == text.Length;

    public char Peek(int ahead = 0) => Position + ahead < text.Length ? text[Position + ahead] : '\0';

    public char Next() => AtEnd ? throw Error("unexpected end of pattern") : text[Position++];

    /// <summary>The code point that begins with <paramref name="first"/>, which was just read.</summary>
    public int Complete(char first) => char.IsSurrogatePair(first, Peek()) ? char.ConvertToUtf32(first, Next()) : first;

    public bool Take(string expected)
    {
        var found = text.AsSpan(Position).StartsWith(expected);
        Position += found ? expected.Length : 0;
        return found;
    }

    public string TakeWhile(Func<char, bool> accepts, int most = int.MaxValue)
    {
        var start = Position;
        while (!AtEnd && Position - start < most && accepts(Peek()))
        {
            Position++;
        }

        return text[start..Position];
    }

    public string TakeThrough(char terminator)
    {
        var taken = TakeWhile(character => character != terminator);
        return Take(terminator.ToString()) ? taken : throw Error($"missing {terminator}");
    }

    /// <summary>After a backslash: a group's number, unless the digits there are an octal escape.</summary>
    public int? TakeGroupNumber() => Peek() is < '1' or > '9' || (IsOctal(Peek()) && IsOctal(Peek(1)) && IsOctal(Peek(2)))
        ? null
        : Convert.ToInt32(TakeWhile(char.IsAsciiDigit, 2), 10);

    /// <summary>After a backslash: the code point meant by an octal escape or one such as <c>\n</c>.</summary>
    public int? TakeSimpleEscape()
    {
        if (IsOctal(Peek()))
        {
            var code = Convert.ToInt32(TakeWhile(IsOctal, 3), 8);
            return code <= byte.MaxValue ? code : throw Error("octal escape value outside of range 0-0o377");
        }

        var index = "abfnrtv\\".IndexOf(Peek());
        Position += index < 0 ? 0 : 1;
        return index < 0 ? null : "\a\b\f\n\r\t\v\\"[index];
    }

    /// <summary>After a backslash in a pattern: the code point that the escape stands for.</summary>
    public int TakeCharacterEscape()
    {
        if (TakeSimpleEscape() is { } simple)
        {
            return simple;
        }

        var letter = Next();
        var length = letter switch { 'x' => 2, 'u' => 4, 'U' => 8, _ => 0 };
        if (length == 0)
        {
            return char.IsAsciiLetterOrDigit(letter) ? throw Error($"bad escape \\{letter}") : Complete(letter);
        }

        var digits = TakeWhile(char.IsAsciiHexDigit, length);
        return digits.Length == length && Convert.ToInt32(digits, 16) is >= 0 and <= 0x10FFFF and var code
            ? code
            : throw Error($"bad escape \\{letter}{digits}");
    }

    public FormatException Error(string problem) => new($"{problem} at position {Position}");

    private static bool IsOctal(char character) => character is >= '0' and <= '7';
}
