using System.Text;

namespace Clapper.Plugins;

/// <summary>Spells one name as each language does.</summary>
internal static class Names
{
    public static string Camel(string name) => char.ToLowerInvariant(name[0]) + name[1..];

    /// <summary>As Python and the worker protocol spell it.</summary>
    public static string Snake(string name) => Join(name, '_');

    /// <summary>As a property is known to users.</summary>
    public static string Dashed(string name) => Join(name, '-');

    /// <summary>Whether two spellings are of the same name.</summary>
    public static bool Match(string a, string b) => Bare(a).Equals(Bare(b), StringComparison.OrdinalIgnoreCase);

    private static string Bare(string name) => name.Replace("_", "").Replace("-", "");

    private static string Join(string name, char separator)
    {
        var joined = new StringBuilder(name.Length + 4);
        for (var i = 0; i < name.Length; i++)
        {
            var startsWord = i > 0 && char.IsUpper(name[i]) && char.IsLetterOrDigit(name[i - 1])
                && (!char.IsUpper(name[i - 1]) || (i + 1 < name.Length && char.IsLower(name[i + 1])));
            if (startsWord)
            {
                joined.Append(separator);
            }

            joined.Append(name[i] is '_' or '-' ? separator : char.ToLowerInvariant(name[i]));
        }

        return joined.ToString();
    }
}
