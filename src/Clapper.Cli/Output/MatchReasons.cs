using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Says which rule of a manifest an input fails.</summary>
internal static class MatchReasons
{
    /// <returns>Null when it matches.</returns>
    public static string? WhyNot(MatchRules rules, UriText uri) => rules.TestUri(uri) switch
    {
        Mismatch.None => null,
        Mismatch.Scheme => $"the scheme '{uri.Scheme}' is not in {Pair(rules, "X-Schemes")}",
        Mismatch.Host => rules.Manifest.Text("X-Hosts") is null ? $"it has no X-Hosts, which {uri.Scheme} needs" : $"the host '{uri.Host}' is not in {Pair(rules, "X-Hosts")}",
        _ => "it has no X-Schemes",
    };

    /// <param name="paths">Whose extensions count.</param>
    /// <returns>Null when it matches.</returns>
    public static string? WhyNot(MatchRules rules, string[] paths, SniffWindow window)
    {
        Mismatch[] tests = [rules.TestSignature(window), paths.Min(path => rules.TestExtension(path, window))];
        return window.IsHls ? "HLS always goes to the engine"
            : tests.Contains(Mismatch.None) ? null
            : !rules.TakesData ? "it has no X-Data-Prefix, X-Data-Contains, X-Data-Regex or X-Extensions"
            : string.Join(", and ", tests.Where(test => test != Mismatch.NoRule).Distinct().Select(test => test switch
            {
                Mismatch.KnownMedia => "the data is known media",
                Mismatch.Prefix => $"the data does not start with {Pair(rules, "X-Data-Prefix")}",
                Mismatch.Contains => $"the data lacks {Pair(rules, "X-Data-Contains")}",
                Mismatch.Excludes => $"the data has {Pair(rules, "X-Data-Excludes")}",
                Mismatch.Regex => "the data does not match X-Data-Regex",
                _ => $"the extension is not in {Pair(rules, "X-Extensions")}",
            }));
    }

    private static string Pair(MatchRules rules, string key) => $"{key}={rules.Manifest.Text(key)}";
}
