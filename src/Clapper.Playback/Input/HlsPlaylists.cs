using System.Globalization;

namespace Clapper.Playback.Input;

/// <summary>
/// Edits HLS playlists before FFmpeg sees them. A master keeps one variant and one language, because FFmpeg downloads a segment of each
/// that it is shown. A media playlist loses the segments before the point that a seek is heading for.
/// </summary>
internal sealed class HlsPlaylists(Variants choice, NetworkPolicy policy)
{
    private const string Variant = "#EXT-X-STREAM-INF:";
    private const string Rendition = "#EXT-X-MEDIA:";
    private const string Segment = "#EXTINF:";
    private const string Sequence = "#EXT-X-MEDIA-SEQUENCE:";
    private const string ByteRange = "#EXT-X-BYTERANGE:";
    private const string Key = "#EXT-X-KEY:";
    private const string Map = "#EXT-X-MAP:";
    private const string Discontinuity = "#EXT-X-DISCONTINUITY";
    private const string EndList = "#EXT-X-ENDLIST";

    private static readonly string[] VideoCodecs = ["avc", "hvc", "hev", "vp0", "av01", "dvh"];

    private readonly Dictionary<string, (string Location, string Text)> _finished = [];
    private readonly HashSet<Uri> _keys = [];
    private TimeSpan _start;

    /// <summary>Where the first segment that was kept begins, if its timestamps do not count from the item's start.</summary>
    public TimeSpan? StartAfterDiscontinuity { get; private set; }

    /// <summary>Has playlists begin, from now on, with the segment that holds a position.</summary>
    public void StartAt(TimeSpan position) => (_start, StartAfterDiscontinuity) = (position, null);

    /// <summary>Keeps a playlist that will not change, so that a seek does not ask for it again.</summary>
    public void Remember(string url, string location, string text)
    {
        if (text.Contains(EndList, StringComparison.Ordinal))
        {
            _finished[url] = (location, text);
        }
    }

    public (string Location, string Text)? Recall(string url) => _finished.TryGetValue(url, out var playlist) ? playlist : null;

    public bool IsKey(string url) => Uri.TryCreate(url, UriKind.Absolute, out var uri) && _keys.Contains(uri);

    /// <exception cref="PlaybackException">The playlist refers to something that it may not.</exception>
    public string Prepare(string text, string location)
    {
        List<string> lines = [.. text.Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)];
        lines = lines.Exists(line => Is(line, Variant)) ? KeepOneVariant(lines) : DropEarlySegments(lines);
        foreach (var line in lines)
        {
            if ((IsAddress(line) ? line : Is(line, Key) || Is(line, Map) || Is(line, Rendition) ? Attribute(line, "URI") : null) is not { } reference)
            {
                continue;
            }

            if (Is(line, Key) && NetworkPolicy.SchemeOf(reference) == "skd")
            {
                throw new PlaybackException("the stream is protected by DRM");
            }

            policy.Check(reference, location);
            if (Is(line, Key) && Uri.TryCreate(location, UriKind.Absolute, out var playlist) && Uri.TryCreate(playlist, reference, out var key))
            {
                _keys.Add(key);
            }
        }

        return string.Join('\n', lines) + '\n';
    }

    private static bool Is(string line, string tag) => line.StartsWith(tag, StringComparison.Ordinal);

    private static bool IsAddress(string line) => line[0] != '#';

    private static long Integer(string? text) => long.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private static string? Attribute(string line, string name)
    {
        // Commas part the attributes, except between quotes.
        var quoted = false;
        for (int start = line.IndexOf(':', StringComparison.Ordinal) + 1, i = start; i <= line.Length; i++)
        {
            if (i < line.Length && (line[i] != ',' || quoted))
            {
                quoted ^= line[i] == '"';
                continue;
            }

            if (line[start..i].Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value] && key == name)
            {
                return value.Trim('"');
            }

            start = i + 1;
        }

        return null;
    }

    private static bool HasPicture(string variant) =>
        Attribute(variant, "RESOLUTION") is not null
        || Attribute(variant, "CODECS") is not { } codecs
        || VideoCodecs.Any(codec => codecs.Contains(codec, StringComparison.Ordinal));

    private List<string> KeepOneVariant(List<string> lines)
    {
        List<string[]> variants = [];
        string? tag = null;
        foreach (var line in lines)
        {
            if (Is(line, Variant))
            {
                tag = line;
            }
            else if (IsAddress(line) && tag is not null)
            {
                variants.Add([tag, line]);
                tag = null;
            }
        }

        if (variants.Count == 0)
        {
            throw new PlaybackException("the HLS playlist names no stream");
        }

        // The smallest variant is often sound alone, as a last resort.
        var pictured = variants.FindAll(variant => HasPicture(variant[0]));
        var chosen = choice.Choose(pictured.Count > 0 ? pictured : variants, variant => Integer(Attribute(variant[0], "BANDWIDTH")));
        var sounds = lines.FindAll(line => Is(line, Rendition) && Attribute(line, "TYPE") == "AUDIO" && Attribute(line, "GROUP-ID") == Attribute(chosen[0], "AUDIO"));
        return sounds.Count == 0 ? ["#EXTM3U", .. chosen] : ["#EXTM3U", sounds[choice.ChooseSound(sounds.ConvertAll(Describe))], .. chosen];

        static AudioStreamInfo Describe(string line) =>
            new() { Title = Attribute(line, "NAME"), LangCode = Attribute(line, "LANGUAGE"), IsDefault = Attribute(line, "DEFAULT") == "YES" };
    }

    private List<string> DropEarlySegments(List<string> lines)
    {
        // What the segments that go have set up for those that stay.
        var (time, dropped, nextByte, spliced) = (TimeSpan.Zero, 0, 0L, false);
        var length = TimeSpan.Zero;
        var (first, last) = (0, lines.FindLastIndex(IsAddress));
        for (var i = 0; i < last && _start > TimeSpan.Zero; i++)
        {
            var line = lines[i];
            spliced |= line == Discontinuity;
            if (Is(line, Segment))
            {
                var valid = double.TryParse(line[Segment.Length..].Split(',')[0], CultureInfo.InvariantCulture, out var seconds) && seconds is > 0 and < 1e6;
                length = TimeSpan.FromSeconds(valid ? seconds : 0);
            }
            else if (Is(line, ByteRange))
            {
                // A range with no offset follows the one before, which may be about to go.
                var range = line[ByteRange.Length..].Split('@');
                var offset = range.Length > 1 ? Integer(range[1]) : nextByte;
                lines[i] = FormattableString.Invariant($"{ByteRange}{range[0]}@{offset}");
                nextByte = offset + Integer(range[0]);
            }
            else if (IsAddress(line))
            {
                if (time + length > _start)
                {
                    break;
                }

                (time, dropped, first) = (time + length, dropped + 1, i + 1);
            }
        }

        if (dropped == 0)
        {
            return lines;
        }

        StartAfterDiscontinuity ??= spliced ? time : null;

        // A segment's number is also its default initial vector, so the numbering must not change.
        var sequence = Integer(lines.Find(line => Is(line, Sequence))?[Sequence.Length..]) + dropped;
        var gone = lines[..first];
        var (lastKey, lastMap) = (gone.FindLastIndex(line => Is(line, Key)), gone.FindLastIndex(line => Is(line, Map)));
        var mapKey = lastMap < 0 ? -1 : gone.FindLastIndex(lastMap, line => Is(line, Key));
        var kept = gone.Where((line, i) => i == lastKey || i == lastMap || i == mapKey || Is(line, "#EXT-X-TARGETDURATION:") || line == EndList);
        return ["#EXTM3U", FormattableString.Invariant($"{Sequence}{sequence}"), .. kept, .. lines[first..]];
    }
}
