using System.Text;

namespace Clapper.Plugins;

/// <summary>A key file in GLib's syntax, read without failing: lines that break the syntax are listed in <see cref="Errors"/>.</summary>
/// <remarks>It keeps every line as bytes, so that an edit leaves all else exactly as it was.</remarks>
internal sealed class KeyFile
{
    // One character for each byte of UTF-8, with the line's ending.
    private readonly List<string> _lines = [];
    private readonly List<Entry> _entries = [];
    private readonly Dictionary<string, int> _groupEnds = [];
    private readonly List<(int Line, string Cause)> _errors = [];

    /// <param name="content">UTF-8, or UTF-16 with or without a byte order mark.</param>
    public KeyFile(ReadOnlySpan<byte> content)
    {
        var text = Encoding.Latin1.GetString(TextDetection.ToUtf8(content));
        string? group = null;
        for (int start = 0, end; start < text.Length; start = end)
        {
            end = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var length ? start + length + 1 : text.Length;
            end += text.AsSpan(end - 1).StartsWith("\r\n") ? 1 : 0;
            _lines.Add(text[start..end]);
            if (ReadLine(Trim(_lines[^1]), ref group) is { } cause)
            {
                _errors.Add((_lines.Count, cause));
            }
        }
    }

    public IReadOnlyList<(int Line, string Cause)> Errors => _errors;

    /// <summary>Every pair, in order, repeated keys too.</summary>
    public IReadOnlyList<Entry> Entries => _entries;

    public bool HasGroup(string group) => _groupEnds.ContainsKey(group);

    /// <summary>The line of a group's first header.</summary>
    public int LineOf(string group) => _lines.FindIndex(line => Trim(line) == ToBytes($"[{group}]")) + 1;

    /// <summary>The group's pairs. Of a repeated key, the last counts.</summary>
    public Dictionary<string, Entry> Group(string group)
    {
        Dictionary<string, Entry> pairs = [];
        foreach (var entry in _entries)
        {
            if (entry.Group == group)
            {
                pairs[entry.Key] = entry;
            }
        }

        return pairs;
    }

    /// <summary>The file's content with one key set, or with a null value, removed.</summary>
    public byte[] With(string group, string key, string? value)
    {
        var lines = _lines.ToList();
        var ending = lines.Count > 0 && lines[0].EndsWith("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        if (lines.Count > 0 && lines[^1] is not [.., '\n' or '\r'])
        {
            lines[^1] += ending;
        }

        var pair = value is null ? "" : ToBytes($"{key}={value}{ending}");
        var existing = _entries.FindAll(entry => entry.Group == group && entry.Key == key);
        existing.ForEach(entry => lines[entry.Line - 1] = "");
        if (existing.Count > 0)
        {
            lines[existing[^1].Line - 1] = pair;
        }
        else if (_groupEnds.TryGetValue(group, out var end))
        {
            lines.Insert(end, pair);
        }
        else if (value is not null)
        {
            lines.Add((lines.Count > 0 && Trim(lines[^1]) != "" ? ending : "") + ToBytes($"[{group}]{ending}") + pair);
        }

        return Encoding.Latin1.GetBytes(string.Concat(lines));
    }

    private static string Trim(string text) => text.Trim(' ', '\t', '\r', '\n', '\f', '\v');

    private static string ToBytes(string text) => Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(text));

    private static string? FromBytes(string bytes) =>
        Ascii.IsValid(bytes) ? bytes : Encoding.Latin1.GetBytes(bytes) is var utf8 && System.Text.Unicode.Utf8.IsValid(utf8) ? Encoding.UTF8.GetString(utf8) : null;

    private static string? CheckKey(string key) => key.AsSpan().IndexOfAny('[', ']') switch
    {
        _ when key == "" => "there is no key before the '='",
        < 0 => null,
        > 0 and var open when key[open] == '[' && key[open - 1] != ' ' && key[^1] == ']' && !key.AsSpan()[(open + 1)..^1].ContainsAny("[] ") => null,
        _ => "a key's language goes straight after it, in brackets, as in Name[de]",
    };

    /// <returns>What is wrong with the line, or null.</returns>
    private string? ReadLine(string line, ref string? group)
    {
        if (line is "" or ['#', ..])
        {
            return null;
        }

        if (line[0] == '[')
        {
            if (line is not [_, _, .., ']'] || line[1..^1].Any(c => c is '[' or ']' or < ' '))
            {
                return "a group's header must be a name in brackets, alone on its line";
            }

            group = FromBytes(line[1..^1]) ?? line[1..^1];
            _groupEnds[group] = _lines.Count;
            return null;
        }

        var equals = line.IndexOf('=');
        if (equals < 0)
        {
            return line[0] == ';' ? "comments start with '#', not ';'" : "this line is not a key=value pair, a [group] or a # comment";
        }

        var key = Trim(line[..equals]);
        if ((group is null ? "this pair comes before any [group]" : CheckKey(key)) is { } cause)
        {
            return cause;
        }

        _entries.Add(new(group!, FromBytes(key) ?? key, FromBytes(Trim(line[(equals + 1)..])), _lines.Count));
        _groupEnds[group!] = _lines.Count;
        return null;
    }

    /// <param name="Raw">The value with its escapes still in it; null when it is not valid UTF-8.</param>
    internal sealed record Entry(string Group, string Key, string? Raw, int Line)
    {
        /// <summary>The value as one string. An unknown escape is kept, so that regular expressions survive.</summary>
        public string? Text => Raw is null ? null : Unescape(Raw, inList: false);

        /// <summary>The value as a list. Null, as in GLib, when it has an unknown escape.</summary>
        public IReadOnlyList<string>? List
        {
            get
            {
                if (Raw is null)
                {
                    return null;
                }

                List<string?> elements = [];
                for (int start = 0, end; start < Raw.Length; start = end + 1)
                {
                    for (end = start; end < Raw.Length && Raw[end] != ';'; end++)
                    {
                        end += Raw[end] == '\\' && end + 1 < Raw.Length ? 1 : 0;
                    }

                    elements.Add(Unescape(Trim(Raw[start..end]), inList: true));
                }

                return elements.Contains(null) ? null : [.. elements!];
            }
        }

        private static string? Unescape(string raw, bool inList)
        {
            if (!raw.Contains('\\'))
            {
                return raw;
            }

            var text = new StringBuilder();
            for (var i = 0; i < raw.Length; i++)
            {
                if (raw[i] != '\\')
                {
                    text.Append(raw[i]);
                }
                else if (++i < raw.Length && (inList ? "stnr\\;" : "stnr\\").IndexOf(raw[i]) is >= 0 and var known)
                {
                    text.Append(" \t\n\r\\;"[known]);
                }
                else if (inList)
                {
                    return null;
                }
                else if (i < raw.Length)
                {
                    text.Append('\\').Append(raw[i]);
                }
            }

            return text.ToString();
        }
    }
}
