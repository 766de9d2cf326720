using System.CommandLine;
using System.Globalization;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Options and arguments that say what they expected when they are given something else.</summary>
internal static class OptionValues
{
    /// <param name="expected">What a valid value is, to follow "must be".</param>
    /// <param name="read">Gives null for text that is not valid.</param>
    public static Option<T?> Of<T>(string name, string helpName, string description, string expected, Func<string, T?> read)
        where T : struct => new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = result =>
            {
                var value = read(result.Tokens[^1].Value);
                if (value is null)
                {
                    result.AddError($"{name} must be {expected}, not '{result.Tokens[^1].Value}'");
                }

                return value;
            },
        };

    public static double? Number(string text, double least, double most) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number : null;

    public static T? Member<T>(string text)
        where T : struct, Enum => Enum.GetValues<T>().Cast<T?>().FirstOrDefault(member => Names.Match($"{member}", text));

    /// <summary>Seconds, or <c>[h:]m:s</c>.</summary>
    public static TimeSpan? Time(string text) => text.Split(':') is { Length: <= 3 } parts
        && parts.Aggregate((double?)0, (total, part) => (total * 60) + Number(part, 0, 1e7)) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;

    /// <summary>A word that names a file is that file, even if it looks like a URI.</summary>
    /// <exception cref="UsageException">It looks like an option, and no such file exists.</exception>
    public static MediaItem Item(string word) =>
        Path.Exists(word) ? MediaItem.FromFile(word)
        : word is "" or ['-', ..] ? throw new UsageException(word == "" ? "a URI cannot be empty" : $"the option '{word}' is unknown")
        : UriText.SchemeOf(word) is { } scheme && word.AsSpan(scheme.Length) is not [_, ' ', ..] ? new MediaItem(word)
        : MediaItem.FromFile(word);
}
