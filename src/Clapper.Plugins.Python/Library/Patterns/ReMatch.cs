using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using IronPython.Runtime;
using IronPython.Runtime.Operations;

namespace Clapper.Plugins.Python;

/// <summary>What a script searched: its own object, that as text cut at <c>endpos</c>, and <c>pos</c>.</summary>
internal sealed record ReSubject(object? Original, string Text, int Start);

/// <summary><c>re.Match</c>.</summary>
[PythonType("Match")]
[SuppressMessage("Naming", "CA1720", Justification = "Scripts read match.string.")]
public sealed class ReMatch : ICodeFormattable
{
    private readonly ReSubject _subject;

    internal ReMatch(RePattern pattern, ReSubject subject, Match found)
    {
        re = pattern;
        _subject = subject;
        Found = found;
    }

    public RePattern re { get; }

    public object? @string => _subject.Original;

    public int pos => _subject.Start;

    public int endpos => _subject.Text.Length;

    public object? lastindex => re.Translation.ClosingOrder.Where(number => Found.Groups[number].Success).OrderBy(number => end(number)).Cast<object>().LastOrDefault();

    public string? lastgroup => re.Translation.Names.FirstOrDefault(named => named.Value.Equals(lastindex)).Key;

    internal Match Found { get; }

    public object? this[object? group] => Value(Number(group));

    public object? group() => Value(0);

    public object? group(object? group) => this[group];

    public PythonTuple group(object? first, object? second, params object?[] rest) =>
        PythonOps.MakeTuple([this[first]!, this[second]!, .. rest.Select(other => this[other]!)]);

    public PythonTuple groups(object? @default = null)
    {
        var values = new object[re.groups];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Value(i + 1) ?? @default!;
        }

        return PythonOps.MakeTuple(values);
    }

    public PythonDictionary groupdict(object? @default = null) => re.ByGroupName(number => Value(number) ?? @default);

    public int start() => Found.Index;

    public int start(object? group) => Found.Groups[Number(group)] is { Success: true } part ? part.Index : -1;

    public int end() => Found.Index + Found.Length;

    public int end(object? group) => Found.Groups[Number(group)] is { Success: true } part ? part.Index + part.Length : -1;

    public PythonTuple span() => span(0);

    public PythonTuple span(object? group) => PythonOps.MakeTuple(start(group), end(group));

    public object expand(CodeContext context, object? template)
    {
        var result = new StringBuilder();
        new ReplacementTemplate(context, re, template).AppendTo(result, Found);
        return re.ToPython(result.ToString());
    }

    public string __repr__(CodeContext context) => $"<re.Match object; span=({start()}, {end()}), match={PythonOps.Repr(context, Value(0))}>";

    internal object? Value(int number) => Found.Groups[number] is { Success: true } part ? re.ToPython(part.Value) : null;

    private int Number(object? group) => group switch
    {
        int number when number >= 0 && number <= re.groups => number,
        BigInteger number when number >= 0 && number <= re.groups => (int)number,
        string name when re.Translation.Names.TryGetValue(name, out var number) => number,
        _ => throw PythonOps.IndexError("no such group"),
    };
}
