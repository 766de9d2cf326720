using System.CommandLine;
using Clapper.Cli;
using Clapper.Plugins;

var terminal = new Terminal();
var verbose = new Option<bool>("--verbose", "-v") { Description = "Also show debugging messages, from enhancers and FFmpeg too.", Recursive = true };
var root = new RootCommand("Plays media through JavaScript, Python and C# enhancers. With no command, it plays.")
{
    verbose,
    new PlayCommand(terminal),
    new ResolveCommand(terminal),
    new ProbeCommand(terminal),
    new EnhancersCommand(terminal),
    new DoctorCommand(terminal),
};

var first = args.FirstOrDefault(argument => argument is not ("-v" or "--verbose"));
var isCommand = first is null or "-h" or "-?" or "--help" or "--version" || root.Subcommands.Any(command => command.Name == first);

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
catch (Exception error) when (error is CommandException or EnhancerException or IOException or UnauthorizedAccessException)
{
    terminal.Error(error.Message);
    return ExitCodes.Failed;
}
finally
{
    terminal.Output.Flush();
}
