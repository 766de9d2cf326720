using System.Globalization;
using System.Text;

namespace Clapper.Plugins.Python;

/// <summary>A pattern in .NET's syntax, with the <c>re</c> flags that apply and its groups' numbers in the order that they close.</summary>
internal sealed record TranslatedPattern(string Text, int Flags, Dictionary<string, int> Names, List<int> ClosingOrder);

/// <summary>Rewrites a Python pattern for .NET. Names are kept aside, because .NET numbers named groups after all others.</summary>
internal sealed class PatternTranslator
{
    private const string AsciiWord = "[0-9A-Z_a-z]";
    private const string AsciiBoundary = $"(?<={AsciiWord})(?!{AsciiWord})|(?<!{AsciiWord})(?={AsciiWord})";
    private static readonly string[] SharedOpeners = [":", "=", "!", "<=", "<!", ">"];

    private readonly PatternCursor _cursor;
    private readonly bool _isBytes;
    private readonly StringBuilder _output = new();
    private readonly Dictionary<string, int> _names = [];
    private readonly List<int> _closingOrder = [];
    private readonly Stack<(int Start, int Number, int OuterFlags)> _open = [];
    private int _flags;
    private int _groupCount;

    /// <summary>Where in the output the thing that a quantifier would repeat begins, if there is one.</summary>
    private int? _repeatable;

    private PatternTranslator(string source, bool isBytes, int flags) => (_cursor, _isBytes, _flags) = (new PatternCursor(source), isBytes, flags);

    private bool IsAscii => _isBytes || (_flags & ReModule.ASCII) != 0;

    public static TranslatedPattern Translate(string source, bool isBytes, int flags) => new PatternTranslator(source, isBytes, flags).Run();

    private static int FlagsOf(string letters) => letters.Aggregate(0, (flags, letter) => flags | letter switch
    {
        'a' => ReModule.A,
        'i' => ReModule.I,
        'L' => ReModule.L,
        'm' => ReModule.M,
        's' => ReModule.S,
        'u' => ReModule.U,
        'x' => ReModule.X,
        _ => throw new FormatException($"unknown flag {letter}"),
    });

    private TranslatedPattern Run()
    {
        while (!_cursor.AtEnd)
        {
            ReadToken();
        }

        return _open.Count == 0
            ? new TranslatedPattern(_output.ToString(), _flags, _names, _closingOrder)
            : throw _cursor.Error("missing ), unterminated subpattern");
    }

    private void ReadToken()
    {
        var verbose = (_flags & ReModule.VERBOSE) != 0;
        var character = _cursor.Next();
        switch (character)
        {
            case ' ' or (>= '\t' and <= '\r') when verbose:
                break;
            case '#' when verbose:
                _cursor.TakeWhile(next => next != '\n');
                break;
            case '\\':
                ReadEscape();
                break;
            case '[':
                AppendAtom(CharacterSet.Read(_cursor, IsAscii));
                break;
            case '(':
                ReadGroupStart();
                break;
            case ')':
                CloseGroup();
                break;
            case '*' or '+' or '?':
                Repeat(character.ToString());
                break;
            case '{' when TakeCounts() is { } counts:
                Repeat(counts);
                break;
            case '|' or '^' or '$':
                AppendUnrepeatable(character.ToString());
                break;
            default:
                AppendAtom(character == '.' ? "." : CharacterSet.Literal(_cursor.Complete(character)));
                break;
        }
    }

    private void ReadEscape()
    {
        if (_cursor.Peek() is 'A' or 'Z' or 'b' or 'B')
        {
            AppendUnrepeatable(_cursor.Next() switch
            {
                'Z' => @"\z",
                'b' when IsAscii => $"(?={AsciiBoundary})",
                'B' when IsAscii => $"(?!{AsciiBoundary})",
                var same => $@"\{same}",
            });
        }
        else if (CharacterSet.IsCategory(_cursor.Peek()))
        {
            AppendAtom(CharacterSet.Category(_cursor.Next(), IsAscii));
        }
        else
        {
            AppendAtom(_cursor.TakeGroupNumber() is { } number ? Reference(number) : CharacterSet.Literal(_cursor.TakeCharacterEscape()));
        }
    }

    private void ReadGroupStart()
    {
        if (!_cursor.Take("?"))
        {
            OpenGroup("(", ++_groupCount);
        }
        else if (_cursor.Take("P<"))
        {
            var name = _cursor.TakeThrough('>');
            var isIdentifier = name.Length > 0 && !char.IsDigit(name[0]) && name.All(part => char.IsLetterOrDigit(part) || part == '_');
            OpenGroup("(", isIdentifier && _names.TryAdd(name, ++_groupCount) ? _groupCount : throw _cursor.Error($"bad or repeated group name '{name}'"));
        }
        else if (_cursor.Take("P="))
        {
            AppendAtom(Reference(ReadGroupName()));
        }
        else if (_cursor.Take("#"))
        {
            _cursor.TakeThrough(')');
        }
        else if (_cursor.Take("("))
        {
            OpenGroup($"(?({ReadGroupName()})");
        }
        else if (SharedOpeners.FirstOrDefault(_cursor.Take) is { } opener)
        {
            OpenGroup("(?" + opener);
        }
        else
        {
            ReadFlags();
        }
    }

    private void ReadFlags()
    {
        var added = FlagsOf(_cursor.TakeWhile(char.IsAsciiLetter));
        if (added != 0 && _cursor.Take(")"))
        {
            _flags |= _open.Count == 0 ? added : throw _cursor.Error("global flags not at the start of the expression");
            return;
        }

        var removed = _cursor.Take("-") ? FlagsOf(_cursor.TakeWhile(char.IsAsciiLetter)) : 0;
        if (!_cursor.Take(":"))
        {
            throw _cursor.Error("unknown extension");
        }

        // The other flags are applied while translating.
        static string Letters(int flags) => string.Concat("ims".Where(letter => (FlagsOf(letter.ToString()) & flags) != 0));
        OpenGroup($"(?{Letters(added)}-{Letters(removed)}:");
        _flags = (_flags | added) & ~removed & ~((added & ReModule.U) != 0 ? ReModule.A : 0);
    }

    private int ReadGroupName()
    {
        var name = _cursor.TakeThrough(')');
        return _names.TryGetValue(name, out var number) || int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out number)
            ? number
            : throw _cursor.Error($"unknown group name '{name}'");
    }

    private string Reference(int number) => _closingOrder.Contains(number) ? $@"\k<{number}>" : throw _cursor.Error($"invalid group reference {number}");

    private void OpenGroup(string opener, int number = 0)
    {
        _open.Push((_output.Length, number, _flags));
        AppendUnrepeatable(opener);
    }

    private void CloseGroup()
    {
        (_repeatable, var number, _flags) = _open.Count > 0 ? _open.Pop() : throw _cursor.Error("unbalanced parenthesis");
        _output.Append(')');
        if (number > 0)
        {
            _closingOrder.Add(number);
        }
    }

    /// <summary>The rest of a quantifier such as <c>{2,5}</c>; any other brace is an ordinary character.</summary>
    private string? TakeCounts()
    {
        var start = _cursor.Position;
        var least = _cursor.TakeWhile(char.IsAsciiDigit);
        var most = _cursor.Take(",") ? "," + _cursor.TakeWhile(char.IsAsciiDigit) : "";
        if (_cursor.Position > start && _cursor.Take("}"))
        {
            return $"{{0{least}{most}}}";
        }

        _cursor.Position = start;
        return null;
    }

    private void Repeat(string quantifier)
    {
        var start = _repeatable ?? throw _cursor.Error("nothing to repeat");
        AppendUnrepeatable(quantifier);
        if (_cursor.Take("?"))
        {
            _output.Append('?');
        }
        else if (_cursor.Take("+"))
        {
            _output.Insert(start, "(?>").Append(')');
        }
    }

    private void AppendAtom(string text)
    {
        _repeatable = _output.Length;
        _output.Append(text);
    }

    private void AppendUnrepeatable(string text)
    {
        _repeatable = null;
        _output.Append(text);
    }
}
