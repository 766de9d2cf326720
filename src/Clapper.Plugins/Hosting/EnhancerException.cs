namespace Clapper.Plugins;

internal enum FailureKind
{
    /// <summary>The code threw, or its process died.</summary>
    Fault,

    /// <summary>The code is missing or does not compile, so trying again is pointless.</summary>
    Unloadable,
    Timeout,

    /// <summary>Stopped along with another call that was stuck, through no fault of its own.</summary>
    Collateral,
}

/// <summary>An enhancer failed. The message is one line with its module, the cause, and the script's file, line and stack.</summary>
public sealed class EnhancerException : Exception
{
    private const int FramesInMessage = 6;
    private const int MaxCauseLength = 2000;

    internal EnhancerException(string moduleName, string cause, IReadOnlyList<ScriptFrame>? frames = null, FailureKind kind = FailureKind.Fault)
    {
        ModuleName = moduleName;
        Cause = string.Join(' ', cause[..Math.Min(cause.Length, MaxCauseLength)].Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
        Frames = frames ?? [];
        Kind = kind;
    }

    public string ModuleName { get; }

    /// <summary>What went wrong, without the module or the place.</summary>
    public string Cause { get; }

    /// <summary>The script's own stack, innermost first. Empty when no line is to blame.</summary>
    public IReadOnlyList<ScriptFrame> Frames { get; }

    public override string Message => $"{ModuleName}: {Detail}";

    /// <summary>The cause and the place.</summary>
    internal string Detail
    {
        get
        {
            // Callers are mostly in the same file, whose folder need not be repeated.
            var stack = Frames.Distinct().Take(FramesInMessage)
                .Select((frame, level) => level == 0 ? $"at {frame}" : $"from {frame with { File = Path.GetFileName(frame.File) }}");
            return $"{Cause}{(Frames.Count == 0 ? "" : $" ({string.Join(", ", stack)})")}";
        }
    }

    internal FailureKind Kind { get; }
}
