using System.Text;
using System.Text.RegularExpressions;

namespace Clapper.Plugins;

/// <summary>What a manifest says its enhancer can take. Matching runs none of the enhancer's code.</summary>
internal sealed class MatchRules(Manifest manifest, Reporter reporter)
{
    private static readonly TimeSpan s_regexTime = TimeSpan.FromMilliseconds(500);

    private readonly string[] _schemes = manifest.ExtraList("Schemes");
    private readonly string[] _extensions = manifest.ExtraList("Extensions");
    private readonly string? _prefix = NonEmpty(manifest.Extra("Data-Prefix"));
    private readonly string? _contains = NonEmpty(manifest.Extra("Data-Contains"));
    private readonly string? _excludes = NonEmpty(manifest.Extra("Data-Excludes"));
    private readonly string? _pattern = NonEmpty(manifest.Extra("Data-Regex"));
    private Regex? _regex;
    private bool _regexInvalid;

    public Manifest Manifest => manifest;

    /// <summary>Whether any URI or data can match at all.</summary>
    public bool TakesJobs => _schemes.Length > 0 || _extensions.Length > 0 || HasSignature;

    public bool UsesCache => !"false".Equals(manifest.Extra("Use-Cache"), StringComparison.OrdinalIgnoreCase);

    private bool HasSignature => (_prefix ?? _contains ?? _pattern) is not null;

    public bool Matches(UriText uri)
    {
        if (!_schemes.Contains(uri.Scheme, StringComparer.OrdinalIgnoreCase))
        {
            return false;
        }

        var host = uri.Host?.TrimEnd('.').ToLowerInvariant() ?? "";
        var bare = host.StartsWith("www.", StringComparison.Ordinal) ? host[4..] : host.StartsWith("m.", StringComparison.Ordinal) ? host[2..] : host;
        return !uri.IsHttp || manifest.ExtraList("Hosts").Select(listed => listed.ToLowerInvariant()).Any(listed =>
            listed == bare || listed == host || $"[{listed}]" == host || (listed is ['*', '.', ..] && host.EndsWith(listed[1..], StringComparison.Ordinal)));
    }

    /// <summary>Whether the data passes every <c>X-Data-*</c> test that the manifest has.</summary>
    public bool MatchesSignature(SniffWindow window) =>
        HasSignature
        && (_prefix is null ? !window.IsKnownMedia : window.StartsWith(Encoding.UTF8.GetBytes(_prefix)))
        && (_contains is null || window.Text.Contains(_contains, StringComparison.Ordinal))
        && !IsExcluded(window)
        && (_pattern is null || MatchesPattern(window.Text));

    public bool MatchesExtension(string path, SniffWindow window) => !window.IsKnownMedia && !IsExcluded(window)
        && _extensions.Any(extension => path.EndsWith("." + extension.TrimStart('*', '.'), StringComparison.OrdinalIgnoreCase));

    private static string? NonEmpty(string? text) => text == "" ? null : text;

    private bool IsExcluded(SniffWindow window) => _excludes is not null && window.Text.Contains(_excludes, StringComparison.Ordinal);

    private bool MatchesPattern(string text)
    {
        try
        {
            // PCRE's spelling of a named group is the one difference that manifests are likely to meet.
            return !_regexInvalid && (_regex ??= new Regex(_pattern!.Replace("(?P<", "(?<"), RegexOptions.CultureInvariant, s_regexTime)).IsMatch(text);
        }
        catch (Exception error) when (error is ArgumentException or RegexMatchTimeoutException)
        {
            _regexInvalid = error is ArgumentException;
            reporter.Warn(manifest.Error("X-Data-Regex", _regexInvalid
                ? $"X-Data-Regex is invalid, and never matches: {error.Message}"
                : $"X-Data-Regex ran past its time limit of {Sizes.Format(s_regexTime)}, and counts as no match").Message);
            return false;
        }
    }
}
