namespace Clapper;

/// <summary>Keeps text that is put in a request header from becoming a second header.</summary>
internal static class HeaderRules
{
    /// <summary>Of two headers with one name, the newer counts.</summary>
    public static IReadOnlyList<KeyValuePair<string, string>> Merge(IReadOnlyList<KeyValuePair<string, string>> older, IReadOnlyList<KeyValuePair<string, string>> newer) =>
        older.Count == 0 ? newer : [.. older.ExceptBy(newer.Select(header => header.Key), header => header.Key, StringComparer.OrdinalIgnoreCase), .. newer];

    /// <remarks>The value stays out of the messages, since it may be a credential.</remarks>
    public static void Check(string name, string value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(value);
        if (!name.All(c => char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-.^_`|~".Contains(c)))
        {
            throw new ArgumentException("a header's name cannot hold spaces, line breaks, colons or the like", nameof(name));
        }

        if (value.AsSpan().ContainsAny('\r', '\n', '\0'))
        {
            throw new ArgumentException($"the value of the header '{name}' has a line break or a NUL in it", nameof(value));
        }
    }
}
