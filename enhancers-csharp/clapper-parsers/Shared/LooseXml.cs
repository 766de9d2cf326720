namespace Clapper.Stock;

/// <summary>
/// Reads XML as people write it: in any letter case, with bare <c>&amp;</c> and <c>&lt;</c>, unquoted attributes, tags left
/// open, and junk before or after. A DTD is skipped, so no entity is ever fetched or expanded.
/// </summary>
internal sealed class LooseXml
{
    // Deeper elements become siblings, which bounds every walk of the tree.
    private const int MaxDepth = 64;
    private const int MaxSharedNames = 1000;

    // Elements and attributes. It bounds the tree's memory, and no real list within the limit on size has so many.
    private const int MaxParts = 10_000_000;

    private readonly string _text;
    private readonly Action<int> _gathered;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _names = new HashSet<string>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly string[] _records;
    private readonly Element _document;
    private Element _open;
    private string? _prefix;
    private int _at;
    private int _recordCount;
    private int _partCount;

    private LooseXml(string text, Action<int> gathered, string[] records) => (_text, _gathered, _records, _open) = (text, gathered, records, _document = new("", null, text, 0));

    /// <param name="gathered">Hears how many records there are so far.</param>
    /// <param name="records">Elements that never nest, so that one ends the one before.</param>
    public static Element Parse(string text, Action<int> gathered, params string[] records) => new LooseXml(text, gathered, records).Read();

    private Element Read()
    {
        while ((_at = _text.IndexOf('<', _at)) >= 0)
        {
            var start = _at++;
            if (Take("!--"))
            {
                SkipPast("-->");
            }
            else if (Take("![CDATA["))
            {
                SkipPast("]]>");
            }
            else if (Take("!") || Take("?"))
            {
                // A DOCTYPE ends here at its first declaration, and each of those is skipped in its turn.
                SkipWhile(c => c is not ('>' or '<'));
            }
            else if (Take("/"))
            {
                Close(ReadName(), start);
            }
            else if (ReadName() is [var first, ..] name && char.IsLetter(first))
            {
                Open(name, start);
            }
        }

        return _document;
    }

    private void Open(string name, int start)
    {
        List<KeyValuePair<string, string>> attributes = [];
        while (ReadName() is var key && _at < _text.Length && (key != "" || _text[_at] is not ('>' or '<')))
        {
            SkipWhile(char.IsWhiteSpace);
            if (Take("="))
            {
                CountPart();
                attributes.Add(new(key, Element.Decode(ReadValue())));
            }
            else if (key == "")
            {
                _at++;
            }
        }

        // With no end to the tag it was text, or the file was cut short within it.
        if (!Take(">"))
        {
            return;
        }

        // Where even the root has a prefix, that is the format's own.
        _prefix ??= name.Split(':') is [var prefix, _] ? prefix + ":" : "";
        name = Plain(name);
        if (_records.Contains(name))
        {
            _gathered(++_recordCount);
            Close(name, start);
        }

        var parent = _open.Depth < MaxDepth ? _open : _open.Parent!;
        var element = new Element(name, parent, _text, _at) { End = _text[_at - 2] == '/' ? _at : null, Attributes = attributes.ToArray() };
        CountPart();
        parent.Add(element);
        _open = element.End is null ? element : parent;
    }

    private void CountPart()
    {
        if (++_partCount > MaxParts)
        {
            throw new InvalidDataException($"it is past the limit of {MaxParts:N0} XML elements and attributes");
        }
    }

    private void Close(string name, int end)
    {
        name = Plain(name);
        for (var element = _open; element.Parent is not null; element = element.Parent)
        {
            if (element.Name == name)
            {
                (element.End, _open) = (end, element.Parent);
                return;
            }
        }
    }

    private string Plain(string name) => _prefix is not null && name.StartsWith(_prefix, StringComparison.Ordinal) ? name[_prefix.Length..] : name;

    private string ReadName()
    {
        SkipWhile(char.IsWhiteSpace);
        var written = SkipWhile(c => char.IsLetterOrDigit(c) || c is ':' or '-' or '_' or '.');
        if (!_names.TryGetValue(written, out var name))
        {
            // The elements of a long list share a few names.
            name = written.ToString().ToLowerInvariant();
            _ = _names.Set.Count < MaxSharedNames && _names.Set.Add(name);
        }

        return name;
    }

    private ReadOnlySpan<char> ReadValue()
    {
        SkipWhile(char.IsWhiteSpace);
        if (Take("\"") || Take("'"))
        {
            // A value whose closing quote is missing ends with its tag.
            var (quote, start) = (_text[_at - 1], _at);
            var value = SkipWhile(c => c != quote && c != '<');
            if (!Take($"{quote}") && value.LastIndexOf('>') is var end and >= 0)
            {
                value = value[..end].TrimEnd("/ ");
                _at = start + value.Length;
            }

            return value;
        }

        var bare = SkipWhile(c => !char.IsWhiteSpace(c) && c is not ('>' or '<'));
        return bare.EndsWith('/') && _text.AsSpan(_at).StartsWith('>') ? bare[..^1] : bare;
    }

    private bool Take(string expected)
    {
        var found = _text.AsSpan(_at).StartsWith(expected, StringComparison.OrdinalIgnoreCase);
        _at += found ? expected.Length : 0;
        return found;
    }

    private ReadOnlySpan<char> SkipWhile(Func<char, bool> test)
    {
        var start = _at;
        while (_at < _text.Length && test(_text[_at]))
        {
            _at++;
        }

        return _text.AsSpan(start, _at - start);
    }

    private void SkipPast(string end) => _at = _text.IndexOf(end, _at, StringComparison.Ordinal) is var found and >= 0 ? found + end.Length : _text.Length;
}
