using System.Globalization;
using System.Numerics;
using System.Text;
using IronPython.Runtime;
using IronPython.Runtime.Operations;
using Microsoft.Scripting.Runtime;

namespace Clapper.Plugins.Python;

/// <summary>Parses JSON into Python values. Messages and positions are CPython's, since scripts show and match them.</summary>
internal sealed class JsonReader(CodeContext context, object decoder, string text, object errorType)
{
    private readonly object? _objectHook = PythonOps.GetBoundAttr(context, decoder, "object_hook");
    private readonly object? _pairsHook = PythonOps.GetBoundAttr(context, decoder, "object_pairs_hook");
    private readonly object? _parseFloat = PythonOps.GetBoundAttr(context, decoder, "parse_float");
    private readonly object? _parseInt = PythonOps.GetBoundAttr(context, decoder, "parse_int");
    private readonly object? _parseConstant = PythonOps.GetBoundAttr(context, decoder, "parse_constant");
    private readonly bool _strict = PythonOps.IsTrue(PythonOps.GetBoundAttr(context, decoder, "strict"));

    /// <summary>Large documents repeat a few keys, which are then allocated once.</summary>
    private readonly HashSet<string> _keys = new(StringComparer.Ordinal);
    private readonly StringBuilder _unescaped = new();
    private int _position;

    private char Current => At(_position);

    public PythonTuple Read(int index)
    {
        _position = index >= 0 ? index : throw PythonOps.ValueError("idx cannot be negative");
        return PythonOps.MakeTuple(ReadValue(0)!, _position);
    }

    private object? ReadValue(int depth) => Current switch
    {
        '"' => ReadString().ToString(),
        '{' => ReadObject(depth + 1),
        '[' => ReadArray(depth + 1),
        'n' when Take("null") => null,
        't' when Take("true") => ScriptingRuntimeHelpers.True,
        'f' when Take("false") => ScriptingRuntimeHelpers.False,
        'N' when Take("NaN") => Constant("NaN", double.NaN),
        'I' when Take("Infinity") => Constant("Infinity", double.PositiveInfinity),
        '-' when Take("-Infinity") => Constant("-Infinity", double.NegativeInfinity),
        _ => ReadNumber(),
    };

    private object? ReadObject(int depth)
    {
        var dict = new PythonDictionary();
        var table = OrderedStorage.Attach(dict);
        var pairs = _pairsHook is null ? null : new PythonList();
        for (var more = Open('}', depth); more; more = Continue('}'))
        {
            var key = ReadKey();
            var value = ReadValue(depth);
            if (pairs is null)
            {
                table.Add(key, value);
            }
            else
            {
                pairs.append(PythonOps.MakeTuple(key, value!));
            }
        }

        return pairs is not null ? Call(_pairsHook, pairs) : _objectHook is not null ? Call(_objectHook, dict) : dict;
    }

    private PythonList ReadArray(int depth)
    {
        var list = new PythonList();
        for (var more = Open(']', depth); more; more = Continue(']'))
        {
            list.append(ReadValue(depth));
        }

        return list;
    }

    private bool Open(char closer, int depth)
    {
        JsonModule.CheckDepth(depth);
        _position++;
        return !TakeAfterSpace(closer);
    }

    private bool Continue(char closer)
    {
        if (TakeAfterSpace(closer))
        {
            return false;
        }

        Expect(',');
        return true;
    }

    private string ReadKey()
    {
        if (Current != '"')
        {
            throw Error("Expecting property name enclosed in double quotes", _position);
        }

        var characters = ReadString();
        if (!_keys.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(characters, out var key))
        {
            _keys.Add(key = characters.ToString());
        }

        Expect(':');
        return key;
    }

    private ReadOnlySpan<char> ReadString()
    {
        var quote = _position++;
        var run = _position;
        _unescaped.Clear();
        while (_position < text.Length)
        {
            var character = text[_position++];
            if (character == '"')
            {
                var tail = text.AsSpan(run, _position - 1 - run);
                return _unescaped.Length == 0 ? tail : _unescaped.Append(tail).ToString();
            }

            if (character == '\\' && _position < text.Length)
            {
                _unescaped.Append(text, run, _position - 1 - run).Append(ReadEscape());
                run = _position;
            }
            else if (character < ' ' && _strict)
            {
                throw Error("Invalid control character at", _position - 1);
            }
        }

        throw Error("Unterminated string starting at", quote);
    }

    private char ReadEscape()
    {
        var letter = text[_position++];
        if (letter != 'u')
        {
            var index = JsonWriter.EscapeLetters.IndexOf(letter);
            return index >= 0 ? JsonWriter.EscapedCharacters[index] : throw Error("Invalid \\escape", _position - 2);
        }

        // Strings are UTF-16 here, so the two halves of a surrogate pair join by themselves.
        if (_position + 4 >= text.Length || !char.IsAsciiHexDigit(text[_position + 3])
            || !ushort.TryParse(text.AsSpan(_position, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var unit))
        {
            throw Error("Invalid \\uXXXX escape", _position - 1);
        }

        _position += 4;
        return (char)unit;
    }

    private object? ReadNumber()
    {
        var start = _position;
        var firstDigit = Current == '-' ? start + 1 : start;
        if (!TakeDigitsFrom(firstDigit))
        {
            throw Error("Expecting value", start);
        }

        if (text[firstDigit] == '0')
        {
            _position = firstDigit + 1;
        }

        var hasFraction = Current == '.' && TakeDigitsFrom(_position + 1);
        var hasExponent = Current is 'e' or 'E' && TakeDigitsFrom(_position + (At(_position + 1) is '+' or '-' ? 2 : 1));
        var number = text.AsSpan(start.._position);
        if (hasFraction || hasExponent)
        {
            return _parseFloat is null ? double.Parse(number, CultureInfo.InvariantCulture) : Call(_parseFloat, number.ToString());
        }

        if (_parseInt is not null)
        {
            return Call(_parseInt, number.ToString());
        }

        return int.TryParse(number, CultureInfo.InvariantCulture, out var small)
            ? ScriptingRuntimeHelpers.Int32ToObject(small)
            : BigInteger.Parse(number, CultureInfo.InvariantCulture);
    }

    private bool TakeDigitsFrom(int index)
    {
        if (!char.IsAsciiDigit(At(index)))
        {
            return false;
        }

        _position = index;
        while (char.IsAsciiDigit(Current))
        {
            _position++;
        }

        return true;
    }

    private bool Take(string word)
    {
        var found = text.AsSpan(_position).StartsWith(word);
        _position += found ? word.Length : 0;
        return found;
    }

    private bool TakeAfterSpace(char character)
    {
        SkipSpace();
        var found = Current == character;
        _position += found ? 1 : 0;
        return found;
    }

    private void Expect(char delimiter)
    {
        if (!TakeAfterSpace(delimiter))
        {
            throw Error($"Expecting '{delimiter}' delimiter", _position);
        }

        SkipSpace();
    }

    private void SkipSpace()
    {
        while (Current is ' ' or '\n' or '\r' or '\t')
        {
            _position++;
        }
    }

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private object? Constant(string name, double value) => _parseConstant is null ? value : Call(_parseConstant, name);

    private object? Call(object? hook, object argument) => PythonCalls.Call(context, hook, argument);

    private Exception Error(string message, int position) =>
        PythonOps.MakeException(context, PythonCalls.Call(context, errorType, message, text, position)!);
}
