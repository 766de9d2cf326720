using System.Text;

namespace Clapper.Stock;

/// <summary>The head of an HTTP request. The hub takes no bodies, and closes each connection after one reply.</summary>
internal sealed record Request(string Method, string Path, Dictionary<string, string> Query, Dictionary<string, string> Headers)
{
    private const int MaxBytes = 16 << 10;

    public string? this[string header] => Headers.GetValueOrDefault(header);

    /// <returns>Null for one that is malformed, too long or cut short.</returns>
    public static async Task<Request?> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        var (bytes, length, end) = (new byte[MaxBytes], 0, -1);
        while (end < 0 && await stream.ReadAsync(bytes.AsMemory(length), cancellation) is var count and > 0)
        {
            end = bytes.AsSpan(0, length += count).IndexOf("\r\n\r\n"u8);
            if (length == MaxBytes)
            {
                break;
            }
        }

        var lines = Encoding.Latin1.GetString(bytes, 0, Math.Max(end, 0)).Split("\r\n");
        return lines[0].Split(' ') is [var method, ['/', ..] target, _] && target.Split('?', 2) is [var path, .. var query]
            ? new(method, path, Pairs(query.SelectMany(text => text.Split('&')), '=', System.Net.WebUtility.UrlDecode), Pairs(lines.Skip(1), ':', value => value))
            : null;
    }

    private static Dictionary<string, string> Pairs(IEnumerable<string> texts, char separator, Func<string, string> decode) => texts
        .Select(text => text.Split(separator, 2, StringSplitOptions.TrimEntries)).Where(pair => pair.Length == 2)
        .DistinctBy(pair => pair[0], StringComparer.OrdinalIgnoreCase).ToDictionary(pair => pair[0], pair => decode(pair[1]), StringComparer.OrdinalIgnoreCase);
}
