namespace Clapper.Stock;

/// <summary>Finds what a playlist's entries mean, with allowances for the machine that they were written on.</summary>
internal sealed class Locator(IEnhancerContext context, string playlist)
{
    private const string Local = "file:///";
    private const int MaxNameLength = 255;

    // What a rip becomes when it is compressed after its cue sheet was written.
    private static readonly string[] s_ripExtensions = [".flac", ".wv", ".ape", ".tta", ".tak", ".wav", ".m4a", ".opus", ".ogg", ".mp3"];

    private readonly string? _folder = Path.GetDirectoryName(PathOf(playlist));

    // Each folder is listed once, so that no entry costs a call to the system.
    private readonly Dictionary<string, ILookup<string, string>> _listings = [];
    private (string Written, string Uri)? _neighbours;
    private string? _missing;

    /// <summary>An entry of a format that holds paths, in which <c>#</c> and <c>?</c> are letters like any other.</summary>
    /// <param name="anyRip">Whether a file of the same name in another audio format will do.</param>
    /// <returns>Null for a blank one.</returns>
    public string? FromPath(string entry, bool anyRip = false)
    {
        entry = Values.Unquoted(entry.Trim()).Trim();
        var name = entry.AsSpan(entry.LastIndexOf('/') + 1);
        if (anyRip || _folder is null || !IsPlain(name) || entry.AsSpan().ContainsAny(':', '%', '\\'))
        {
            return Interpret(entry, anyRip);
        }

        // Neighbours mostly share their folder, which is then resolved once for them all.
        if (_neighbours is not var (written, _) || !entry.AsSpan(..^name.Length).SequenceEqual(written))
        {
            _neighbours = (entry[..^name.Length], context.ResolveEntry(playlist, $"{(entry[0] == '/' ? "" : "./")}{entry[..^name.Length]}_")[..^1]);
        }

        return Mend(Append(_neighbours.Value.Uri, name), anyRip);
    }

    /// <summary>An entry of a format that holds URIs. Its escapes are decoded once, and what should have been escaped is forgiven.</summary>
    /// <param name="against">The address that it is relative to, if that is not the playlist's.</param>
    public string? FromUri(string? entry, string? against = null)
    {
        entry = entry?.Trim().ReplaceLineEndings("");
        return entry is null or "" or "\"\"" ? null
            : entry.StartsWith("file:", StringComparison.OrdinalIgnoreCase) ? FromFileUri(entry, anyRip: false)
            : IsUri(entry) ? entry
            : against is not null && TryResolve(against, entry) is { } based ? based
            : _folder is null || entry is ['\\', '\\', ..] ? context.ResolveEntry(playlist, entry)
            : FromFileUri("file://" + (entry is ['/' or '\\', ..] ? "" : entry is [_, ':', '/' or '\\', ..] ? "/" : Escape(_folder.TrimEnd('/')) + "/") + entry, anyRip: false);
    }

    /// <summary>What <c>xml:base</c> makes an element's addresses relative to; null for the playlist's own.</summary>
    public string? BaseOf(Element? element) => element is null ? null
        : (BaseOf(element.Parent), element["xml:base"]) is (var outer, var own) && string.IsNullOrWhiteSpace(own) ? outer
        : TryResolve(outer ?? playlist, own!) ?? outer;

    public bool IsBeside(string name) => _folder is not null && ListingOf(_folder).Contains(name.Split('/', '\\')[0]);

    // "spotify:track:1" is a URI, and "Re:Zero.mkv" and "C:\a.mp3" are files.
    private static bool IsUri(string entry) =>
        entry.IndexOf(':', StringComparison.Ordinal) is var colon and > 1 && Uri.CheckSchemeName(entry[..colon])
        && (entry.AsSpan(colon).StartsWith("://") || entry.StartsWith("data:", StringComparison.Ordinal)
            || (!entry.Contains(' ', StringComparison.Ordinal) && Path.GetExtension(entry).Length is < 3 or > 5));

    private static string? PathOf(string uri) => uri.StartsWith(Local, StringComparison.Ordinal) ? Uri.UnescapeDataString(uri[(Local.Length - 1)..]) : null;

    // As the host spells a file's URI, so that it knows a playlist that names itself.
    private static string Escape(string path) => "/!$&'()*+,=:@".Aggregate(
        Uri.EscapeDataString(path), (text, plain) => path.Contains(plain, StringComparison.Ordinal) ? text.Replace(Uri.HexEscape(plain), $"{plain}", StringComparison.Ordinal) : text);

    /// <summary>Whether it is a file's name in which only spaces need escaping.</summary>
    private static bool IsPlain(ReadOnlySpan<char> name)
    {
        foreach (var c in name)
        {
            if (!char.IsAsciiLetterOrDigit(c) && c is not (' ' or '.' or '-' or '_' or '(' or ')' or ',' or '\'' or '&'))
            {
                return false;
            }
        }

        return name is [not '.', ..] and { Length: <= MaxNameLength };
    }

    private static string Append(string folderUri, ReadOnlySpan<char> name)
    {
        Span<char> escaped = stackalloc char[name.Length * "%20".Length];
        var length = 0;
        foreach (var c in name)
        {
            escaped[length++] = c == ' ' ? '%' : c;
            if (c == ' ')
            {
                (escaped[length++], escaped[length++]) = ('2', '0');
            }
        }

        return string.Concat(folderUri, escaped[..length]);
    }

    private string? Interpret(string entry, bool anyRip)
    {
        if (entry.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
        {
            return FromFileUri(entry, anyRip);
        }

        if (entry == "" || IsUri(entry))
        {
            return entry == "" ? null : entry;
        }

        if (_folder is null && !entry.Split('?', 2)[^1].Contains('=', StringComparison.Ordinal))
        {
            entry = entry.Replace("#", "%23", StringComparison.Ordinal).Replace("?", "%3F", StringComparison.Ordinal);
        }

        return Resolve(entry is ['/' or '\\', ..] or [_, ':', '/' or '\\', ..] ? entry : "./" + entry, anyRip);
    }

    private string FromFileUri(string entry, bool anyRip)
    {
        var path = Uri.UnescapeDataString(entry["file:".Length..].Replace('\\', '/'));
        path = path.StartsWith("//localhost/", StringComparison.OrdinalIgnoreCase) ? path["//localhost".Length..]
            : path is ['/', '/', '/', ..] ? path[2..]
            : path is ['/', '/', _, ':', ..] ? path[1..]
            : path;
        return path is ['/', '/', ..] ? Mend("file:" + Escape(path), anyRip) : Mend("file://" + Escape(Path.GetFullPath(path.Replace('\0', '\uFFFD'), _folder ?? "/")), anyRip);
    }

    /// <returns>Null where the base is no place that anything could be relative to. It is then passed over.</returns>
    private string? TryResolve(string against, string entry)
    {
        try
        {
            return context.ResolveEntry(against, entry);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private string Resolve(string entry, bool anyRip) => Mend(context.ResolveEntry(playlist, entry), anyRip);

    /// <summary>Looks for a missing file in another letter case, and for one of another machine under the playlist's folder.</summary>
    private string Mend(string uri, bool anyRip)
    {
        if (_folder is null || !uri.StartsWith("file://", StringComparison.Ordinal))
        {
            return uri;
        }

        // Neighbours mostly share their folder. If that is missing, so are they.
        var place = uri.AsSpan(0, uri.LastIndexOf('/'));
        if (!anyRip && place.SequenceEqual(_missing))
        {
            return uri;
        }

        var path = Uri.UnescapeDataString(uri.AsSpan("file://".Length));
        var names = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var isForeign = path is ['/', _, ':', ..] || !path.StartsWith('/');
        var folder = isForeign || names.Length == 0 ? null : Find("/", names.AsSpan(..^1), anyRip: false);
        var found = folder is null ? null : Find(folder, names.AsSpan(^1..), anyRip);
        _missing = folder is null && !isForeign ? place.ToString() : _missing;
        for (var skip = 1; found is null && (isForeign || anyRip) && skip < names.Length; skip++)
        {
            found = Find(_folder, names.AsSpan(skip), anyRip);
        }

        return found is null || found == path ? uri : "file://" + Escape(found);
    }

    private string? Find(string folder, ReadOnlySpan<string> names, bool anyRip)
    {
        for (var i = 0; i < names.Length; i++)
        {
            var (listing, name) = (ListingOf(folder), names[i]);
            var match = listing[name].Contains(name) ? name : listing[name].FirstOrDefault();
            if (match is null && anyRip && i == names.Length - 1)
            {
                match = s_ripExtensions.SelectMany(extension => listing[Path.ChangeExtension(name, extension)]).FirstOrDefault();
            }

            if (match is null)
            {
                return null;
            }

            folder = Path.Join(folder, match);
        }

        return folder;
    }

    private ILookup<string, string> ListingOf(string folder)
    {
        if (!_listings.TryGetValue(folder, out var listing))
        {
            string[] paths = [];
            try
            {
                paths = Directory.GetFileSystemEntries(folder);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The entries then stay as they are written.
            }

            _listings[folder] = listing = paths.Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal).ToLookup(name => name, StringComparer.OrdinalIgnoreCase);
        }

        return listing;
    }
}
