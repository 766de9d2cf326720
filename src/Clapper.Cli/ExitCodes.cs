namespace Clapper.Cli;

internal static class ExitCodes
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int Usage = 2;
}

/// <summary>The command line makes no sense.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>The command was understood, and cannot be carried out.</summary>
internal sealed class CommandException(string message) : Exception(message);
