using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using IronPython.Runtime;
using IronPython.Runtime.Operations;

namespace Clapper.Plugins.Python;

/// <summary>The text given to <c>re.sub</c> or <c>Match.expand</c>, split at its references to groups.</summary>
internal sealed class ReplacementTemplate
{
    private readonly List<(string Before, int Group)> _references = [];
    private readonly StringBuilder _tail = new();

    public ReplacementTemplate(CodeContext context, RePattern pattern, object? template)
    {
        var cursor = new PatternCursor(ReText.Read(template, pattern.IsBytes));
        try
        {
            while (!cursor.AtEnd)
            {
                ReadPart(cursor, pattern);
            }
        }
        catch (FormatException error)
        {
            throw ReModule.Error(context, error.Message);
        }
    }

    public void AppendTo(StringBuilder result, Match found)
    {
        foreach (var (before, group) in _references)
        {
            result.Append(before).Append(found.Groups[group].ValueSpan);
        }

        result.Append(_tail);
    }

    private static int ReadGroupName(PatternCursor cursor, RePattern pattern)
    {
        var name = cursor.TakeThrough('>');
        return int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number) || pattern.Translation.Names.TryGetValue(name, out number)
            ? number
            : throw PythonOps.IndexError("unknown group name '{0}'", name);
    }

    private void ReadPart(PatternCursor cursor, RePattern pattern)
    {
        if (!cursor.Take("\\"))
        {
            _tail.Append(cursor.Next());
        }
        else if ((cursor.Take("g<") ? ReadGroupName(cursor, pattern) : cursor.TakeGroupNumber()) is { } group)
        {
            _references.Add((_tail.ToString(), group <= pattern.groups ? group : throw cursor.Error($"invalid group reference {group}")));
            _tail.Clear();
        }
        else if (cursor.TakeSimpleEscape() is { } code)
        {
            _tail.Append((char)code);
        }
        else
        {
            // The full library is that of Python 3.4, which let unknown escapes through, and its strptime relies on that.
            var other = cursor.Next();
            var isRefused = char.IsAsciiLetter(other) && PythonFolders.FullLibrary.Length == 0;
            _tail.Append('\\').Append(isRefused ? throw cursor.Error($"bad escape \\{other}") : other);
        }
    }
}
