using System.CommandLine;
using System.CommandLine.Help;

namespace Clapper.Cli;

internal sealed class ClapperCommand : RootCommand
{
    private readonly Terminal _terminal;

    public ClapperCommand(Terminal terminal)
        : base("Plays media through JavaScript, Python and C# enhancers. With no command, it plays.")
    {
        _terminal = terminal;
        Add(Verbose);
        var help = Options.OfType<HelpOption>().Single();
        help.Action = new HelpExamples((HelpAction)help.Action!);
    }

    public Option<bool> Verbose { get; } = new("--verbose", "-v") { Description = "Also show debugging messages, from enhancers and FFmpeg too.", Recursive = true };

    /// <summary>The command that a line asks for; null for help or the version.</summary>
    public static string? NameIn(string[] words) => FirstOf(words) switch
    {
        null or "-h" or "-?" or "--help" or "--version" => null,
        "resolve" or "probe" or "enhancers" or "doctor" => FirstOf(words),
        _ => "play",
    };

    /// <summary>Call it once. Playing and resolving are spared the making of every other command.</summary>
    public ParseResult Read(string[] words)
    {
        var name = NameIn(words);
        if (name is null or "play")
        {
            Add(new PlayCommand(_terminal));
        }

        if (name is null or "resolve")
        {
            Add(new ResolveCommand(_terminal));
        }

        if (name is not ("play" or "resolve"))
        {
            AddOthers();
        }

        // No response files: a path may well start with an @.
        return Parse(words.Length == 0 ? ["--help"] : name is null || name == FirstOf(words) ? words : [name, .. words], new() { ResponseFileTokenReplacer = null });
    }

    private static string? FirstOf(string[] words) => Array.Find(words, word => word is not ("-v" or "--verbose"));

    private void AddOthers() => Array.ForEach<Command>([new ProbeCommand(_terminal), new EnhancersCommand(_terminal), new DoctorCommand(_terminal)], Subcommands.Add);
}
