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
        Add(new PlayCommand(terminal));
        var help = Options.OfType<HelpOption>().Single();
        help.Action = new HelpExamples((HelpAction)help.Action!);
    }

    public Option<bool> Verbose { get; } = new("--verbose", "-v") { Description = "Also show debugging messages, from enhancers and FFmpeg too.", Recursive = true };

    /// <summary>Call it once. Playing is spared the making of every other command.</summary>
    public ParseResult Read(string[] words)
    {
        var first = Array.Find(words, word => word is not ("-v" or "--verbose"));
        var isOther = first is null or "-h" or "-?" or "--help" or "--version" or "resolve" or "probe" or "enhancers" or "doctor";
        if (isOther)
        {
            AddOthers();
        }

        // No response files: a path may well start with an @.
        return Parse(words.Length == 0 ? ["--help"] : isOther || first == "play" ? words : ["play", .. words], new() { ResponseFileTokenReplacer = null });
    }

    private void AddOthers() => Array.ForEach<Command>(
        [new ResolveCommand(_terminal), new ProbeCommand(_terminal), new EnhancersCommand(_terminal), new DoctorCommand(_terminal)], Subcommands.Add);
}
