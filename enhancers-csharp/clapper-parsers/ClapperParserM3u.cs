using System.Text.Json;

namespace Clapper.Stock;

/// <summary>M3U, with the directives of IPTV lists, VLC and Kodi.</summary>
internal sealed class ClapperParserM3u : TextParser
{
    private const string Info = "#EXTINF:";

    // Each one copies those before it, and a parse can be stopped only between entries.
    private const int MaxDetails = 256;

    private static readonly Dictionary<string, string> s_headerOptions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["http-user-agent"] = "User-Agent",
        ["http-referrer"] = "Referer",
        ["http-referer"] = "Referer",
        ["http-origin"] = "Origin",
        ["http-cookie"] = "Cookie",
    };

    // What the directives so far have said of the next entry.
    private readonly List<(string Name, string Value)> _headers = [];
    private Tags _described = Tags.Empty;
    private Tags _extra = Tags.Empty;
    private (TimeSpan? Start, TimeSpan? End, string? Subtitles) _options;
    private int _extraCount;

    protected override IEnumerable<MediaItem> Read(string text, Locator locator)
    {
        if (text.AsSpan().TrimStart() is ['<', ..] markup && markup.Contains("<html", StringComparison.OrdinalIgnoreCase) && !markup.Contains("#EXTINF", StringComparison.Ordinal))
        {
            throw new InvalidDataException("it is a web page, not a playlist");
        }

        foreach (var slice in SlicesOf(text))
        {
            if (TryDescribeSimply(slice.Span))
            {
                continue;
            }

            var line = slice.ToString();
            if (line[0] == '#' && !IsName(line, locator))
            {
                Follow(line, locator);
            }
            else if (locator.FromPath(TakeHeaders(line)) is { } uri)
            {
                yield return Finish(uri);
            }
        }
    }

    private static void Limit(int count, string what)
    {
        if (count > MaxDetails)
        {
            throw new InvalidDataException($"an entry is past the limit of {MaxDetails} {what}");
        }
    }

    /// <summary>Where the title begins: after the first comma outside quotes or, if a quote is left open, after the last.</summary>
    private static int FindComma(string info)
    {
        var quote = '\0';
        for (var i = 0; i < info.Length; i++)
        {
            if (quote == '\0' && info[i] == ',')
            {
                return i;
            }

            quote = info[i] == quote ? '\0' : quote == '\0' && info[i] is '"' or '\'' && info.AsSpan(0, i).TrimEnd().EndsWith('=') ? info[i] : quote;
        }

        return quote == '\0' ? -1 : info.LastIndexOf(',');
    }

    private static IEnumerable<(string Name, string Value)> AttributesOf(string text)
    {
        for (var at = 0; text.IndexOf('=', at) is var equals and >= 0;)
        {
            var name = text[at..equals].TrimEnd().Split(' ', '\t', ',')[^1];
            var start = text.Length - text.AsSpan(equals + 1).TrimStart().Length;
            var closer = start < text.Length && text[start] is '"' or '\'' ? text[start++] : ' ';
            at = text.IndexOf(closer, start) is var end and >= 0 ? end : text.Length;
            yield return (name.TrimStart('"', '\'').ToLowerInvariant(), text[start..at]);
        }
    }

    // A comment can be told from "#1 Hit.mp3" only by the disk, or by its standing where an entry is due.
    private bool IsName(string line, Locator locator) =>
        !line.StartsWith("#EXT", StringComparison.OrdinalIgnoreCase)
        && (locator.IsBeside(line) || (!_described.IsEmpty && line is [_, >= '0' and <= '9', ..] && Path.GetExtension(line).Length is 4 or 5));

    /// <summary>Nearly every directive is a length and a title, with no attributes.</summary>
    private bool TryDescribeSimply(ReadOnlySpan<char> line)
    {
        var comma = line.StartsWith(Info) && !line.Contains('=') ? line.IndexOf(',') : -1;
        if (comma < 0 || line[..comma].ContainsAny(' ', '\t') || line[comma..].Contains("tvg-", StringComparison.Ordinal))
        {
            return false;
        }

        _described = Tags.Empty.With(TagNames.Title, line[(comma + 1)..].Trim().ToString()).With(TagNames.Duration, Values.Length(line[Info.Length..comma]));
        return true;
    }

    private void Follow(string line, Locator locator)
    {
        var (directive, value) = line.Split(':', 2, StringSplitOptions.TrimEntries) is [var name, var rest] ? (name.ToUpperInvariant(), rest) : ("", "");
        switch (directive)
        {
            case "#EXTINF":
                Describe(value, locator);
                break;
            case "#EXTVLCOPT" when value.Split('=', 2, StringSplitOptions.TrimEntries) is [var option, var setting]:
                SetOption(option.ToLowerInvariant(), Values.Unquoted(setting), locator);
                break;
            case "#EXTHTTP":
                ReadJsonHeaders(value);
                break;
            case "#EXTGRP" or "#EXTALB" or "#EXTART" or "#EXTGENRE":
                Limit(++_extraCount, "tags");
                _extra = _extra.With(directive switch { "#EXTGRP" => "group-title", "#EXTALB" => TagNames.Album, "#EXTART" => TagNames.Artist, _ => TagNames.Genre }, value);
                break;
        }
    }

    private void Describe(string info, Locator locator)
    {
        // Some lists have a comma before the attributes too.
        if (info.Split(',', 2, StringSplitOptions.TrimEntries) is [var first, var rest] && !first.Contains('=', StringComparison.Ordinal)
            && (rest.StartsWith("tvg-", StringComparison.Ordinal) || rest.StartsWith("group-title=", StringComparison.Ordinal)))
        {
            info = $"{first} {rest}";
        }

        var attributes = 0;
        var comma = FindComma(info);
        var (head, title) = comma < 0 ? (info, "") : (info[..comma], info[(comma + 1)..]);
        var length = head.Split(' ', '\t')[0];
        _described = Tags.Empty.With(TagNames.Title, comma < 0 && !head.Contains('=', StringComparison.Ordinal) ? head[length.Length..] : title).With(TagNames.Duration, Values.Length(length));
        foreach (var (name, value) in AttributesOf(head).Where(attribute => attribute.Name != ""))
        {
            Limit(++attributes, "attributes");
            if (name == "tvg-logo")
            {
                _described = _described.With(TagNames.PreviewImage, locator.FromUri(value));
            }
            else if (name.StartsWith("tvg-", StringComparison.Ordinal) || name == "group-title")
            {
                _described = _described.With(name, value);
            }
            else
            {
                SetOption(name, value, locator);
            }
        }

        _described = _described.FillGaps(Tags.Empty.With(TagNames.Title, _described.GetFirst("tvg-name")));
    }

    private void SetOption(string name, string value, Locator locator)
    {
        if (s_headerOptions.TryGetValue(name, out var header))
        {
            _headers.Add((header, value));
        }

        _options = name switch
        {
            "start-time" => _options with { Start = Values.Time(value) },
            "stop-time" => _options with { End = Values.Length(value) },
            "sub-file" => _options with { Subtitles = locator.FromPath(value) },
            _ => _options,
        };
    }

    private void ReadJsonHeaders(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            _headers.AddRange(document.RootElement.EnumerateObject().Select(header => (header.Name, header.Value.ToString())));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            this.Log.Warning("an #EXTHTTP line is not a JSON object, and is ignored");
        }
    }

    /// <summary>Kodi's <c>url|Name=value&amp;Name=value</c>.</summary>
    private string TakeHeaders(string entry)
    {
        if (!entry.Contains('|', StringComparison.Ordinal) || !entry.StartsWith("http", StringComparison.OrdinalIgnoreCase) || entry.Split('|', 2) is not [var url, var options]
            || options.Split('=')[0] is var first && (first == options || !first.All(c => char.IsAsciiLetter(c) || c == '-')))
        {
            return entry;
        }

        _headers.AddRange(options.Split('&').Select(pair => pair.Split('=', 2)).Where(pair => pair.Length == 2).Select(pair => (pair[0], Values.Unquoted(Uri.UnescapeDataString(pair[1])))));
        return url;
    }

    private MediaItem Finish(string uri)
    {
        var item = new MediaItem(uri, _described.FillGaps(_extra)) { SubUri = _options.Subtitles };
        if ((_options.Start ?? _options.End) is not null && !(_options.End <= _options.Start))
        {
            item.SetSpan(_options.Start ?? TimeSpan.Zero, _options.End);
        }

        Limit(_headers.Count, "headers");
        foreach (var (name, value) in _headers)
        {
            try
            {
                item.SetHeader(name, value);
            }
            catch (ArgumentException error)
            {
                this.Log.Warning($"a header is ignored: {error.Message}");
            }
        }

        _headers.Clear();
        (_described, _extra, _options, _extraCount) = (Tags.Empty, Tags.Empty, default, 0);
        return item;
    }
}
