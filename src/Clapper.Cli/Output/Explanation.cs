using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>What <c>resolve --explain</c> says: at each step, every enhancer that could have taken it, and what became of each.</summary>
internal sealed class Explanation(EnhancerProxyList proxies) : IResolveObserver
{
    private readonly List<(string Stage, string Uri, List<Verdict> Verdicts)> _steps = [];

    public IEnumerable<object> Fields => _steps.Select(step => new Dictionary<string, object?>
    {
        ["stage"] = step.Stage,
        ["uri"] = step.Uri,
        ["enhancers"] = step.Verdicts.Select(verdict => new Dictionary<string, object?>
        {
            ["module"] = verdict.Module,
            ["matched"] = verdict.Match is not null,
            ["outcome"] = verdict.Outcome,
            ["reason"] = verdict.Reason,
            ["cache"] = verdict.Cache,
            ["seconds"] = verdict.Elapsed,
        }),
    });

    private Reporter Reporter => proxies.Host.Services.Reporter;

    public void Extracting(string uri) => Begin("extract", uri, rules => rules.TakesUris, rules => MatchReasons.WhyNot(rules, UriText.Parse(uri)), _ => UriText.Parse(uri).IsHttp ? "X-Hosts" : "X-Schemes");

    public void Sniffed(string uri, string[] paths, SniffWindow window) =>
        Begin("parse", uri, rules => rules.TakesData, rules => MatchReasons.WhyNot(rules, paths, window), rules => rules.MatchesSignature(window) ? "its X-Data keys" : "X-Extensions");

    public void Tried(EnhancerProxy proxy, object? outcome, TimeSpan elapsed)
    {
        // An extractor that parses its own harvest has a second turn in the same step.
        var verdicts = _steps[^1].Verdicts;
        if (verdicts.Find(known => known.Module == proxy.ModuleName && known.Elapsed is null) is not { } verdict)
        {
            verdicts.Add(verdict = new(proxy.ModuleName) { Match = "its own harvest" });
        }

        verdict.Elapsed = elapsed;
        verdict.Cache = outcome is not Extraction extraction ? null : extraction.FromCache ? "hit" : proxy.Enhancer.Rules.UsesCache && proxy.Enhancer.Services.Options.CacheFolder is not null ? "miss" : "off";
        (verdict.Outcome, verdict.Detail) = outcome switch
        {
            Extraction { Harvest: var harvest } => ("used", $"gave {harvest.MediaType}{Lifetime(harvest)}"),
            Playlist playlist => ("used", $"gave {playlist.Count:N0} {(playlist.Count == 1 ? "entry" : "entries")}"),
            EnhancerException error => ("failed", error.Detail),
            _ => ("disabled", "it is not enabled"),
        };
    }

    public void Print(Terminal terminal)
    {
        foreach (var (stage, uri, verdicts) in _steps)
        {
            terminal.Print($"{stage} {UriText.Display(uri)}", Tone.Heading);
            terminal.Table(verdicts.Count == 0 ? [["  no enhancer is installed for this"]] : [.. verdicts.OrderBy(verdict => verdict.Match is null).Select(verdict => new[]
            {
                "  " + verdict.Module,
                verdict.Outcome.Replace('_', ' '),
                verdict.Elapsed is { } elapsed ? FormattableString.Invariant($"{elapsed.TotalMilliseconds:0} ms") : "",
                verdict.Cache is null ? verdict.Reason : $"cache {verdict.Cache}; {verdict.Reason}",
            })]);
            terminal.Print("");
        }
    }

    private static string Lifetime(Harvest harvest) =>
        harvest.Expiration - DateTimeOffset.UtcNow is { Ticks: > 0 } left ? FormattableString.Invariant($", which expires in {left.TotalSeconds:0} s") : ", which has no expiry and so is not kept";

    private void Begin(string stage, string uri, Func<MatchRules, bool> concerns, Func<MatchRules, string?> whyNot, Func<MatchRules, string> key)
    {
        var usable = proxies.Select(proxy => (proxy.Enhancer.Rules, Obstacle: proxy.ExplicitlyAllowed == false ? ("disabled", "it is not enabled") : ("not_tried", "another came first")));
        var rejected = proxies.Host.Rejected.Where(file => file.Manifest is not null)
            .Select(file => (Rules: new MatchRules(file.Manifest!, Reporter), Obstacle: (Names.Snake($"{file.Status}"), file.Reason)));
        _steps.Add((stage, Reporter.Redact(uri),
        [
            .. usable.Concat(rejected).Where(candidate => concerns(candidate.Rules)).Select(candidate => whyNot(candidate.Rules) is { } mismatch
                ? new Verdict(candidate.Rules.Manifest.Module) { Detail = mismatch }
                : new Verdict(candidate.Rules.Manifest.Module) { Match = key(candidate.Rules), Outcome = candidate.Obstacle.Item1, Detail = candidate.Obstacle.Item2 }),
            .. proxies.Host.Rejected.Where(file => file.Manifest is null).Select(file => new Verdict(file.ModuleName) { Outcome = "broken", Detail = file.Reason }),
        ]));
    }

    private sealed record Verdict(string Module)
    {
        /// <summary>What it matched by; null if it did not.</summary>
        public string? Match { get; init; }

        public string Outcome { get; set; } = "no_match";

        public string Detail { get; set; } = "";

        public string? Cache { get; set; }

        public TimeSpan? Elapsed { get; set; }

        public string Reason => Match is null ? Detail : $"matched by {Match}; {Detail}";
    }
}
