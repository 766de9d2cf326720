namespace Clapper.Plugins;

/// <summary>Chooses the error that a script sees, in its own language.</summary>
internal enum ApiErrorKind
{
    Failed,
    Type,
    Range,
    Io,
    Cancelled,
}

/// <summary>A call from a script was refused, or failed. The binding puts the call's name before the message.</summary>
internal sealed class ApiException(ApiErrorKind kind, string message) : Exception(message)
{
    public ApiErrorKind Kind { get; } = kind;

    public static ApiException From(Exception error) => error switch
    {
        ApiException api => api,
        { InnerException: ApiException remote } => remote,
        ArgumentException { ParamName: { } name } => new(ApiErrorKind.Range, error.Message.Replace($" (Parameter '{name}')", "")),
        ArgumentException => new(ApiErrorKind.Range, error.Message),
        OperationCanceledException => new(ApiErrorKind.Cancelled, "the call was cancelled"),
        IOException or UnauthorizedAccessException => new(ApiErrorKind.Io, error.Message),
        _ => new(ApiErrorKind.Failed, error.Message),
    };

    /// <summary>The exception that C# in the player's own process would have got.</summary>
    public Exception ToClr(string call) => Kind switch
    {
        ApiErrorKind.Type or ApiErrorKind.Range => new ArgumentException($"{call}: {Message}", this),
        ApiErrorKind.Io => new IOException(Message, this),
        ApiErrorKind.Cancelled => new OperationCanceledException(),
        _ => new InvalidOperationException($"{call}: {Message}", this),
    };
}
