using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Text;
using IronPython.Runtime;
using IronPython.Runtime.Operations;
using IronPython.Runtime.Types;
using Microsoft.Scripting.Runtime;

namespace Clapper.Plugins.Python;

/// <summary>Writes Python values as JSON, character for character as CPython does.</summary>
internal sealed class JsonWriter(CodeContext context, object encoder, string? indent)
{
    /// <summary>The characters with a short escape; <see cref="EscapeLetters"/> has their letters in the same order.</summary>
    public const string EscapedCharacters = "\"\\/\b\f\n\r\t";
    public const string EscapeLetters = "\"\\/bfnrt";

    private readonly bool _skipKeys = Flag(context, encoder, "skipkeys");
    private readonly bool _ensureAscii = Flag(context, encoder, "ensure_ascii");
    private readonly bool _allowNan = Flag(context, encoder, "allow_nan");
    private readonly bool _sortKeys = Flag(context, encoder, "sort_keys");
    private readonly string _itemSeparator = Converter.ConvertToString(PythonOps.GetBoundAttr(context, encoder, "item_separator"));
    private readonly string _keySeparator = Converter.ConvertToString(PythonOps.GetBoundAttr(context, encoder, "key_separator"));
    private readonly HashSet<object>? _ancestors = Flag(context, encoder, "check_circular") ? new(ReferenceEqualityComparer.Instance) : null;
    private readonly StringBuilder _output = new();
    private int _depth;
    private int _indentation;

    public string Write(object? value)
    {
        WriteValue(value);
        return _output.ToString();
    }

    private static bool Flag(CodeContext context, object encoder, string name) => PythonOps.IsTrue(PythonOps.GetBoundAttr(context, encoder, name));

    private static string? AsString(object? value) => value as string ?? (value as Extensible<string>)?.Value;

    /// <summary>The shortest digits that read back the same, which IronPython's <c>repr</c> does not always give.</summary>
    private static string FormatFloat(double number)
    {
        var text = number.ToString(CultureInfo.InvariantCulture).Replace('E', 'e');
        if (Math.Abs(number) < 1e16)
        {
            return double.IsInteger(number) ? number.ToString("F1", CultureInfo.InvariantCulture) : text;
        }

        // From here on Python always writes an exponent, but .NET does not while it has 17 digits to show.
        return text.Contains('e') ? text : text.Insert(number < 0 ? 2 : 1, ".").TrimEnd('0').TrimEnd('.') + "e+16";
    }

    private void WriteValue(object? value)
    {
        if (AsString(value) is { } text)
        {
            WriteString(text);
        }
        else if (FormatScalar(value) is { } scalar)
        {
            _output.Append(scalar);
        }
        else
        {
            WriteComposite(value!);
        }
    }

    private string? FormatScalar(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        int or BigInteger or long or uint or ulong or short or ushort or byte or sbyte => ((IFormattable)value).ToString(null, CultureInfo.InvariantCulture),
        double number when double.IsFinite(number) => FormatFloat(number),
        double number when _allowNan => number.ToString(CultureInfo.InvariantCulture),
        double => throw PythonOps.ValueError("Out of range float values are not JSON compliant"),
        Extensible<BigInteger> derived => FormatScalar(derived.Value),
        Extensible<double> derived => FormatScalar(derived.Value),
        _ => null,
    };

    private void WriteComposite(object value)
    {
        JsonModule.CheckDepth(++_depth);
        if (_ancestors?.Add(value) == false)
        {
            throw PythonOps.ValueError("Circular reference detected");
        }

        switch (value)
        {
            case PythonList or PythonTuple:
                WriteArray((IEnumerable)value);
                break;
            case PythonDictionary dict:
                WriteObject(dict);
                break;
            default:
                WriteValue(PythonOps.Invoke(context, encoder, "default", value));
                break;
        }

        _ancestors?.Remove(value);
        _depth--;
    }

    private void WriteArray(IEnumerable items)
    {
        var count = 0;
        _output.Append('[');
        foreach (var item in items)
        {
            StartItem(count++);
            WriteValue(item);
        }

        Close(']', count);
    }

    private void WriteObject(PythonDictionary dict)
    {
        var count = 0;
        _output.Append('{');
        foreach (var (key, value) in Members(dict))
        {
            if ((AsString(key) ?? FormatScalar(key)) is { } name)
            {
                StartItem(count++);
                WriteString(name);
                _output.Append(_keySeparator);
                WriteValue(value);
            }
            else if (!_skipKeys)
            {
                throw PythonOps.TypeError("keys must be str, int, float, bool or None, not {0}", PythonType.Get__name__(DynamicHelpers.GetPythonType(key)));
            }
        }

        Close('}', count);
    }

    private IEnumerable<KeyValuePair<object, object>> Members(PythonDictionary dict)
    {
        if (!_sortKeys && dict.GetType() == typeof(PythonDictionary))
        {
            return dict;
        }

        // A subclass may have its own items(), and only Python knows how its keys compare.
        var items = new PythonList();
        items.extend(context, PythonOps.Invoke(context, dict, "items"));
        if (_sortKeys)
        {
            PythonOps.Invoke(context, items, "sort");
        }

        return items.Cast<PythonTuple>().Select(pair => KeyValuePair.Create(pair[0]!, pair[1]!));
    }

    private void StartItem(int index)
    {
        if (index == 0)
        {
            _indentation++;
        }
        else
        {
            _output.Append(_itemSeparator);
        }

        BreakLine();
    }

    private void Close(char bracket, int count)
    {
        if (count > 0)
        {
            _indentation--;
            BreakLine();
        }

        _output.Append(bracket);
    }

    private void BreakLine()
    {
        if (indent is not null)
        {
            _output.Append('\n');
            for (var i = 0; i < _indentation; i++)
            {
                _output.Append(indent);
            }
        }
    }

    private void WriteString(string text)
    {
        var run = 0;
        _output.Append('"');
        for (var i = 0; i < text.Length; i++)
        {
            var character = text[i];
            if (character is < ' ' or '"' or '\\' || (character > '~' && _ensureAscii))
            {
                _output.Append(text, run, i - run).Append('\\');
                run = i + 1;
                var known = EscapedCharacters.IndexOf(character);
                _ = known >= 0 ? _output.Append(EscapeLetters[known]) : _output.Append(CultureInfo.InvariantCulture, $"u{(int)character:x4}");
            }
        }

        _output.Append(text, run, text.Length - run).Append('"');
    }
}
