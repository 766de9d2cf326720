namespace Clapper.Plugins;

/// <summary>An item cannot be resolved or played. The message is one line for users.</summary>
public sealed class MediaException : Exception
{
    internal MediaException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>The failure of each enhancer that was tried, in order.</summary>
    public IReadOnlyList<EnhancerException> Attempts { get; internal init; } = [];

    /// <summary>This failure as that of a URI, which comes first in the message, with secrets taken out.</summary>
    internal static MediaException About(string uri, Exception error, Reporter? reporter = null) =>
        new(reporter?.Redact($"{UriText.Display(uri)}: {error.Message}") ?? $"{UriText.Display(uri)}: {error.Message}", error)
        {
            Attempts = (error as MediaException)?.Attempts ?? [],
        };

    internal static MediaException OfAttempts(List<EnhancerException> attempts) =>
        new(string.Join("; then ", attempts.Select(attempt => attempt.Message)), attempts[^1]) { Attempts = attempts };
}
