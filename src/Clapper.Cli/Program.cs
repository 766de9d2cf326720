using System.CommandLine;
using System.CommandLine.Help;
using Clapper.Cli;
using Clapper.Plugins;

var terminal = new Terminal();
var verbose = new Option<bool>("--verbose", "-v") { Description = "Also show debugging messages, from enhancers and FFmpeg too.", Recursive = true };
var root = new RootCommand("Plays media through JavaScript, Python and C# enhancers. With no command, it plays.") { verbose, new PlayCommand(terminal) };
var help = root.Options.OfType<HelpOption>().Single();
help.Action = new HelpExamples((HelpAction)help.Action!);

// Playing is spared the making of every other command.
var first = args.FirstOrDefault(argument => argument is not ("-v" or "--verbose"));
var isCommand = first is null or "-h" or "-?" or "--help" or "--version" or "play" or "resolve" or "probe" or "enhancers" or "doctor";
if (isCommand && first != "play")
{
    AddOtherCommands();
}

// No response files: a path may well start with an @.
var parsed = root.Parse(args.Length == 0 ? ["--help"] : isCommand ? args : ["play", .. args], new() { ResponseFileTokenReplacer = null });
try
{
    if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
    {
        throw new UsageException(parsed.Errors[0].Message);
    }

    terminal.Verbose = parsed.GetValue(verbose);
    return await parsed.InvokeAsync(new() { Output = terminal.Output, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (UsageException error)
{
    terminal.Error($"{error.Message.TrimEnd('.')}. See --help.");
    return ExitCodes.Usage;
}
catch (OperationCanceledException)
{
    terminal.Error("interrupted");
    return ExitCodes.Failed;
}
catch (Exception error) when (error is CommandException or ManifestException or EnhancerException or IOException or UnauthorizedAccessException)
{
    terminal.Error(error.Message);
    return ExitCodes.Failed;
}
finally
{
    terminal.Output.Flush();
}

void AddOtherCommands() => Array.ForEach<Command>(
    [new ResolveCommand(terminal), new ProbeCommand(terminal), new EnhancersCommand(terminal), new DoctorCommand(terminal)], root.Subcommands.Add);
