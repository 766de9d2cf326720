using System.Text;

namespace Clapper;

/// <summary>
/// Converts between local paths and <c>file:</c> URIs. <see cref="System.Uri"/> is no use for this: it takes a
/// <c>%</c> in a file's name for an escape, and a backslash for a separator.
/// </summary>
internal static class FileUri
{
    public static string FromPath(string path) =>
        "file://" + EscapePath(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));

    /// <summary>Percent-encodes all that a URI's path cannot hold, and <c>%</c> itself.</summary>
    public static string EscapePath(string path)
    {
        if (IsPlain(path))
        {
            return path.Replace(" ", "%20");
        }

        var escaped = new StringBuilder(path.Length + 16);
        foreach (var octet in Encoding.UTF8.GetBytes(path))
        {
            if (IsPlain((char)octet))
            {
                escaped.Append((char)octet);
            }
            else
            {
                escaped.Append('%').Append("0123456789ABCDEF"[octet >> 4]).Append("0123456789ABCDEF"[octet & 15]);
            }
        }

        return escaped.ToString();
    }

    /// <returns>Null when the URI does not name a file of this machine.</returns>
    public static string? ToPath(string uri)
    {
        if (!uri.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var path = uri.AsSpan("file:".Length);
        if (path.StartsWith("//localhost/", StringComparison.OrdinalIgnoreCase))
        {
            path = path["//localhost".Length..];
        }
        else if (path.StartsWith("//", StringComparison.Ordinal))
        {
            path = path[2..];
        }

        var end = path.IndexOfAny('?', '#');
        return path is ['/', ..] ? Uri.UnescapeDataString(end < 0 ? path : path[..end]) : null;
    }

    /// <summary>The title that upstream gives an untagged item, which keeps an extension of four letters or more.</summary>
    public static string? TitleOf(string uri)
    {
        if (ToPath(uri) is not { } path)
        {
            return uri.StartsWith("dvb:", StringComparison.OrdinalIgnoreCase) ? uri[(uri.LastIndexOf('/') + 1)..] : null;
        }

        var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        var dot = name.LastIndexOf('.');
        return dot > 0 && Encoding.UTF8.GetByteCount(name.AsSpan(dot + 1)) <= 3 ? name[..dot] : name;
    }

    private static bool IsPlain(char c) => c is (>= 'a' and <= 'z') or (>= '@' and <= 'Z') or (>= '&' and <= ':') or '_' or '~' or '!' or '$' or '=';

    /// <summary>Whether only its spaces need escaping.</summary>
    private static bool IsPlain(string path)
    {
        foreach (var c in path)
        {
            if (!IsPlain(c) && c != ' ')
            {
                return false;
            }
        }

        return true;
    }
}
