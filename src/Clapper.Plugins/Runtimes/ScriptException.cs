namespace Clapper.Plugins;

/// <summary>One level of a script's own stack.</summary>
/// <param name="Line">Zero when it is unknown.</param>
/// <param name="Function">Null at the top level of a file.</param>
public sealed record ScriptFrame(string File, int Line, string? Function)
{
    public override string ToString() => $"{File}{(Line > 0 ? $":{Line}" : "")}{(Function is null ? "" : $" in {Function}")}";
}

/// <summary>A failure of an enhancer's code as its runtime reports it. The supervisor adds the enhancer's name.</summary>
/// <param name="frames">Innermost first, and without the host's own.</param>
internal sealed class ScriptException(string message, IEnumerable<ScriptFrame>? frames = null) : Exception(message)
{
    private const int MaxFrames = 50;

    public IReadOnlyList<ScriptFrame> Frames { get; } = [.. frames?.Take(MaxFrames) ?? []];

    public static ScriptException FromPlain(Dictionary<string, object?> plain) => new(
        $"{plain.GetValueOrDefault("message")}",
        (plain.GetValueOrDefault("frames") as List<object?> ?? [])
            .Select(frame => frame is List<object?> and [string file, long line, var function] ? new ScriptFrame(file, (int)line, function as string) : null)
            .OfType<ScriptFrame>());

    public Dictionary<string, object?> ToPlain() => new()
    {
        ["kind"] = "script",
        ["message"] = Message,
        ["frames"] = Frames.Select(object? (frame) => new List<object?> { frame.File, (long)frame.Line, frame.Function }).ToList(),
    };
}
