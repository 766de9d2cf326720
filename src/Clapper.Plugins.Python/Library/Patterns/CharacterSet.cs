using System.Text;

namespace Clapper.Plugins.Python;

/// <summary>Translates Python's <c>[...]</c>, <c>\w</c> and their like, whose members differ a little from .NET's.</summary>
internal static class CharacterSet
{
    private const string AnyPair = @"[\uD800-\uDBFF][\uDC00-\uDFFF]";

    /// <summary>.NET cannot put the opposite of several categories inside a set, so it is spelt out as ranges.</summary>
    private static readonly Lazy<string> NotWord = new(() => Ranges(unit => !char.IsLetter(unit) && !char.IsNumber(unit) && unit != '_'));

    public static bool IsCategory(char letter) => "dDsSwW".Contains(letter);

    public static string Category(char letter, bool ascii) => $"[{(char.IsUpper(letter) ? "^" : "")}{Members(char.ToLowerInvariant(letter), ascii)}]";

    public static string Literal(int code) => code > char.MaxValue ? $"(?:{char.ConvertFromUtf32(code)})" : Unit(code);

    /// <summary>Reads from just after the opening bracket.</summary>
    public static string Read(PatternCursor cursor, bool ascii)
    {
        var negated = cursor.Take("^");
        var units = new StringBuilder();
        var pairs = new List<string>();
        do
        {
            if (cursor.Peek() == '\\' && IsCategory(cursor.Peek(1)))
            {
                cursor.Next();
                units.Append(Members(cursor.Next(), ascii));
                if (StartsRange(cursor))
                {
                    throw cursor.Error("bad character range");
                }

                continue;
            }

            var low = ReadMember(cursor);
            var high = StartsRange(cursor) && cursor.Take("-") ? ReadMember(cursor) : low;
            AddRange(units, pairs, low, high >= low ? high : throw cursor.Error("bad character range"));
        }
        while (!cursor.Take("]"));

        if (pairs.Count == 0)
        {
            return $"[{(negated ? "^" : "")}{units}]";
        }

        var members = string.Join('|', units.Length == 0 ? pairs : [.. pairs, $@"[{units}-[\uD800-\uDFFF]]"]);
        return negated ? $@"(?:(?!{members})(?:{AnyPair}|[^\uD800-\uDFFF]))" : $"(?:{members})";
    }

    private static bool StartsRange(PatternCursor cursor) => cursor.Peek() == '-' && cursor.Peek(1) != ']';

    private static int ReadMember(PatternCursor cursor) => cursor.Take("\\") ? cursor.TakeCharacterEscape() : cursor.Complete(cursor.Next());

    /// <summary>.NET matches UTF-16 units, so code points past U+FFFF become alternatives of two units each.</summary>
    private static void AddRange(StringBuilder units, List<string> pairs, int low, int high)
    {
        if (low <= char.MaxValue)
        {
            units.Append(Range(low, Math.Min(high, char.MaxValue)));
        }

        if (high <= char.MaxValue)
        {
            return;
        }

        var first = char.ConvertFromUtf32(Math.Max(low, char.MaxValue + 1));
        var last = char.ConvertFromUtf32(high);
        if (first[0] == last[0])
        {
            pairs.Add($"{first[0]}[{Range(first[1], last[1])}]");
            return;
        }

        pairs.Add($"{first[0]}[{Range(first[1], 0xDFFF)}]|{last[0]}[{Range(0xDC00, last[1])}]");
        if (last[0] - first[0] > 1)
        {
            pairs.Add($"[{Range(first[0] + 1, last[0] - 1)}][{Range(0xDC00, 0xDFFF)}]");
        }
    }

    private static string Members(char letter, bool ascii) => letter switch
    {
        'd' => ascii ? "0-9" : @"\d",
        'D' => ascii ? @"\0-/:-\uFFFF" : @"\D",
        's' => ascii ? @"\t-\r " : @"\s\x1C-\x1F",
        'S' => ascii ? @"\0-\x08\x0E-\x1F!-\uFFFF"
            : @"\0-\x08\x0E-\x1B!-\x84\x86-\x9F\xA1-\u167F\u1681-\u1FFF\u200B-\u2027\u202A-\u202E\u2030-\u205E\u2060-\u2FFF\u3001-\uFFFF",
        'w' => ascii ? "0-9A-Z_a-z" : @"\p{L}\p{N}_",
        _ => ascii ? @"\0-/:-@\x5B-\x5E`{-\uFFFF" : NotWord.Value,
    };

    private static string Ranges(Func<char, bool> includes)
    {
        var ranges = new StringBuilder();
        for (var unit = 0; unit <= char.MaxValue; unit++)
        {
            var low = unit;
            while (unit <= char.MaxValue && includes((char)unit))
            {
                unit++;
            }

            ranges.Append(unit > low ? Range(low, unit - 1) : "");
        }

        return ranges.ToString();
    }

    private static string Range(int low, int high) => low == high ? Unit(low) : $"{Unit(low)}-{Unit(high)}";

    private static string Unit(int code) => char.IsAsciiLetter((char)code) ? ((char)code).ToString() : $@"\u{code:X4}";
}
