using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.RegularExpressions;
using IronPython.Runtime;
using IronPython.Runtime.Operations;

namespace Clapper.Plugins.Python;

/// <summary><c>re.Pattern</c>.</summary>
[PythonType("Pattern")]
[SuppressMessage("Naming", "CA1720", Justification = "Scripts pass string= by keyword.")]
public sealed class RePattern : ICodeFormattable
{
    private static readonly (int Flag, string Name)[] FlagNames =
    [
        (ReModule.I, "IGNORECASE"), (ReModule.L, "LOCALE"), (ReModule.M, "MULTILINE"),
        (ReModule.S, "DOTALL"), (ReModule.X, "VERBOSE"), (ReModule.A, "ASCII"),
    ];

    private readonly Regex _anywhere;
    private Regex? _atStart;
    private Regex? _whole;
    private Regex? _notEmpty;

    internal RePattern(CodeContext context, string source, bool isBytes, int flags)
    {
        IsBytes = isBytes;
        pattern = ToPython(source);
        try
        {
            Translation = PatternTranslator.Translate(source, isBytes, flags);
            _anywhere = Build("", "");
        }
        catch (FormatException error)
        {
            throw ReModule.Error(context, error.Message);
        }
        catch (RegexParseException error)
        {
            throw ReModule.Error(context, $"invalid pattern: {error.Error}");
        }
    }

    public object pattern { get; }

    public int flags => Translation.Flags | (IsBytes || (Translation.Flags & ReModule.A) != 0 ? 0 : ReModule.U);

    public int groups => Translation.ClosingOrder.Count;

    public PythonDictionary groupindex => ByGroupName(number => number);

    internal TranslatedPattern Translation { get; }

    internal bool IsBytes { get; }

    public ReMatch? search(object? @string, int pos = 0, long endpos = long.MaxValue) => Run(_anywhere, @string, pos, endpos);

    public ReMatch? match(object? @string, int pos = 0, long endpos = long.MaxValue) => Run(_atStart ??= Build(@"\G", ""), @string, pos, endpos);

    public ReMatch? fullmatch(object? @string, int pos = 0, long endpos = long.MaxValue) => Run(_whole ??= Build(@"\G", @"\z"), @string, pos, endpos);

    public object finditer(object? @string, int pos = 0, long endpos = long.MaxValue) => Scan(Prepare(@string, pos, endpos)).GetEnumerator();

    public PythonList findall(object? @string, int pos = 0, long endpos = long.MaxValue)
    {
        var found = new PythonList();
        var empty = ToPython("");
        foreach (var next in Scan(Prepare(@string, pos, endpos)))
        {
            found.append(groups > 1 ? next.groups(empty) : next.Value(groups) ?? empty);
        }

        return found;
    }

    public PythonList split(object? @string, int maxsplit = 0)
    {
        var subject = Prepare(@string);
        var parts = new PythonList();
        var copied = 0;
        foreach (var next in Scan(subject, maxsplit))
        {
            parts.append(ToPython(subject.Text[copied..next.Found.Index]));
            for (var number = 1; number <= groups; number++)
            {
                parts.append(next.Value(number));
            }

            copied = next.Found.Index + next.Found.Length;
        }

        parts.append(ToPython(subject.Text[copied..]));
        return parts;
    }

    public object sub(CodeContext context, object? repl, object? @string, int count = 0) => subn(context, repl, @string, count)[0]!;

    public PythonTuple subn(CodeContext context, object? repl, object? @string, int count = 0)
    {
        var template = repl is string || !PythonOps.IsCallable(context, repl) ? new ReplacementTemplate(context, this, repl) : null;
        var subject = Prepare(@string);
        var result = new StringBuilder();
        var (copied, replaced) = (0, 0);
        foreach (var next in Scan(subject, count))
        {
            result.Append(subject.Text, copied, next.Found.Index - copied);
            if (template is not null)
            {
                template.AppendTo(result, next.Found);
            }
            else if (PythonCalls.Call(context, repl, next) is { } replacement)
            {
                result.Append(ReText.Read(replacement, IsBytes));
            }

            copied = next.Found.Index + next.Found.Length;
            replaced++;
        }

        return PythonOps.MakeTuple(ToPython(result.Append(subject.Text.AsSpan(copied)).ToString()), replaced);
    }

    [SuppressMessage("Naming", "CA1707", Justification = "The name is Python's.")]
    public RePattern __deepcopy__(object? memo) => this;

    public string __repr__(CodeContext context)
    {
        var names = string.Join('|', FlagNames.Where(known => (flags & known.Flag) != 0).Select(known => "re." + known.Name));
        return $"re.compile({PythonOps.Repr(context, pattern)}{(names.Length > 0 ? ", " : "")}{names})";
    }

    internal object ToPython(string text) => ReText.ToPython(text, IsBytes);

    internal PythonDictionary ByGroupName(Func<int, object?> valueOf)
    {
        var dict = new PythonDictionary();
        var table = OrderedStorage.Attach(dict);
        foreach (var (name, number) in Translation.Names)
        {
            table.Add(name, valueOf(number));
        }

        return dict;
    }

    // Interpreted: compiling costs milliseconds for each pattern, which a script's few matches never repay.
    private Regex Build(string before, string after) => new(
        $"{before}(?:{Translation.Text}){after}",
        RegexOptions.CultureInvariant
            | ((flags & ReModule.I) != 0 ? RegexOptions.IgnoreCase : 0)
            | ((flags & ReModule.M) != 0 ? RegexOptions.Multiline : 0)
            | ((flags & ReModule.S) != 0 ? RegexOptions.Singleline : 0));

    private ReSubject Prepare(object? value, int start = 0, long end = long.MaxValue)
    {
        var text = ReText.Read(value, IsBytes);
        return new ReSubject(value, text[..(int)Math.Clamp(end, 0, text.Length)], Math.Clamp(start, 0, text.Length));
    }

    private ReMatch? Run(Regex regex, object? value, int start, long end)
    {
        var subject = Prepare(value, start, end);
        return subject.Start <= subject.Text.Length && regex.Match(subject.Text, subject.Start) is { Success: true } found
            ? new ReMatch(this, subject, found)
            : null;
    }

    /// <summary>Successive matches: all of them for a limit of 0, none for a negative one.</summary>
    private IEnumerable<ReMatch> Scan(ReSubject subject, int limit = 0)
    {
        var position = subject.Start;
        var afterEmpty = false;
        for (var left = limit == 0 ? int.MaxValue : limit; left > 0 && position <= subject.Text.Length;)
        {
            // After an empty match Python looks for a longer one at the same place, where .NET would move on.
            var found = (afterEmpty ? _notEmpty ??= Build(@"\G", @"(?!\G)") : _anywhere).Match(subject.Text, position);
            if (found.Success)
            {
                yield return new ReMatch(this, subject, found);
                (position, afterEmpty, left) = (found.Index + found.Length, found.Length == 0, left - 1);
            }
            else if (afterEmpty)
            {
                position += position < subject.Text.Length && char.IsSurrogatePair(subject.Text, position) ? 2 : 1;
                afterEmpty = false;
            }
            else
            {
                yield break;
            }
        }
    }
}
