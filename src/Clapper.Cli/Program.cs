using Clapper.Cli;
using Clapper.Plugins;

HeadStart.Begin(ClapperCommand.NameIn(args));
var terminal = new Terminal();
var root = new ClapperCommand(terminal);
var parsed = root.Read(args);
try
{
    if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
    {
        throw new UsageException(parsed.Errors[0].Message);
    }

    terminal.Verbose = parsed.GetValue(root.Verbose);
    try
    {
        return await parsed.InvokeAsync(new() { Output = terminal.Output, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }
    finally
    {
        // This too can meet a full disk.
        terminal.Output.Flush();
    }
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
