using System.Collections.Immutable;
using Microsoft.Extensions.Logging;

namespace Clapper.Plugins;

/// <summary>The one way out for what enhancers say and suffer, so that no secret property's value leaves with it.</summary>
internal sealed class Reporter(ILoggerFactory loggers, Action<EnhancerFailedEventArgs> failed)
{
    public const string EnhancerCategory = "Clapper.Enhancers.";

    // Hiding a shorter one would garble every message, and protect nothing.
    private const int MinSecretLength = 3;

    // By .NET, URLSearchParams, Python's quote, encodeURIComponent, and a URL that is only parsed.
    private static readonly string[] s_leftUnescaped = ["", "*", "/", "!'()*", "!#$&'()*+,/:;=?@[]"];

    private ImmutableArray<string> _secrets = [];

    public ILogger Logger { get; } = loggers.CreateLogger("Clapper.Plugins");

    public ILogger LoggerOf(string module) => loggers.CreateLogger(EnhancerCategory + module);

    public void Hide(object? value)
    {
        if (Convert.ToString(value, System.Globalization.CultureInfo.InvariantCulture) is { Length: >= MinSecretLength } secret && value is not bool)
        {
            // Longest first, in case one holds another. Output is redacted line by line, so lines count as well.
            var escaped = Array.ConvertAll(s_leftUnescaped, kept => kept.Aggregate(Uri.EscapeDataString(secret), (text, c) => text.Replace($"%{(int)c:X2}", $"{c}")));
            var inJson = secret.Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("\n", @"\n");
            string[] forms = [secret, inJson, .. escaped, .. escaped.Select(form => form.Replace("%20", "+").Replace("~", "%7E")), .. escaped.Select(form => form.Replace("%20", "+")), .. secret.Split('\n')];
            ImmutableInterlocked.Update(ref _secrets, known => [.. known.Union(forms.Where(form => form.Length >= MinSecretLength)).OrderByDescending(form => form.Length)]);
        }
    }

    public string Redact(string text)
    {
        foreach (var secret in _secrets)
        {
            text = text.Replace(secret, EnhancerProperty.Hidden, StringComparison.Ordinal);
        }

        return text;
    }

    public void Warn(string message) => Logger.LogWarning("{Message}", Redact(message));

    /// <summary>Logs a failure that no caller will hear of, and tells the application.</summary>
    /// <param name="consequence">What the host does about it.</param>
    public void Fail(EnhancerException error, string? consequence = null)
    {
        var message = consequence is null ? error.Message : $"{error.Message}; {consequence}";
        Logger.LogError("{Message}", message);
        failed(new(error, message));
    }

    /// <summary>Tells the application of a failure that also reaches a caller, who decides whether to show it.</summary>
    public void Announce(EnhancerException error) => failed(new(error, error.Message));
}
