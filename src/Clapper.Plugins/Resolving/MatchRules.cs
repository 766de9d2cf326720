using System.Text;
using System.Text.RegularExpressions;

namespace Clapper.Plugins;

/// <summary>The first of a manifest's rules that an input fails.</summary>
internal enum Mismatch
{
    None,
    NoRule,
    Scheme,
    Host,
    KnownMedia,
    Prefix,
    Contains,
    Excludes,
    Regex,
    Extension,
}

/// <summary>What a manifest says its enhancer can take. Matching runs none of the enhancer's code.</summary>
internal sealed class MatchRules(Manifest manifest, Reporter reporter)
{
    /// <summary>Those of which a parser needs one.</summary>
    public static readonly string[] DataKeys = ["X-Data-Prefix", "X-Data-Contains", "X-Data-Regex", "X-Extensions"];

    private static readonly TimeSpan s_regexTime = TimeSpan.FromMilliseconds(500);

    private readonly string[] _schemes = manifest.ExtraList("X-Schemes");
    private readonly string[] _extensions = manifest.ExtraList("X-Extensions");
    private readonly string? _prefix = NonEmpty(manifest.Text("X-Data-Prefix"));
    private readonly string? _contains = NonEmpty(manifest.Text("X-Data-Contains"));
    private readonly string? _excludes = NonEmpty(manifest.Text("X-Data-Excludes"));
    private readonly string? _pattern = NonEmpty(manifest.Text("X-Data-Regex"));
    private Regex? _regex;
    private bool _regexInvalid;

    public Manifest Manifest => manifest;

    /// <summary>Whether any URI or data can match at all.</summary>
    public bool TakesJobs => TakesUris || TakesData;

    public bool TakesUris => _schemes.Length > 0;

    public bool TakesData => _extensions.Length > 0 || HasSignature;

    public bool UsesCache => !"false".Equals(manifest.Extra("Use-Cache"), StringComparison.OrdinalIgnoreCase);

    private bool HasSignature => (_prefix ?? _contains ?? _pattern) is not null;

    /// <summary>PCRE's spelling of a named group is the one difference that manifests are likely to meet.</summary>
    /// <exception cref="ArgumentException">The pattern is invalid.</exception>
    public static Regex Compile(string pattern) => new(pattern.Replace("(?P<", "(?<"), RegexOptions.CultureInvariant, s_regexTime);

    public bool Matches(UriText uri) => TestUri(uri) == Mismatch.None;

    public bool MatchesSignature(SniffWindow window) => TestSignature(window) == Mismatch.None;

    public bool MatchesExtension(string path, SniffWindow window) => TestExtension(path, window) == Mismatch.None;

    public Mismatch TestUri(UriText uri)
    {
        if (!_schemes.Contains(uri.Scheme, StringComparer.OrdinalIgnoreCase))
        {
            return TakesUris ? Mismatch.Scheme : Mismatch.NoRule;
        }

        var host = uri.Host?.TrimEnd('.').ToLowerInvariant() ?? "";
        var bare = host.StartsWith("www.", StringComparison.Ordinal) ? host[4..] : host.StartsWith("m.", StringComparison.Ordinal) ? host[2..] : host;
        return !uri.IsHttp || manifest.ExtraList("Hosts").Select(listed => listed.ToLowerInvariant()).Any(listed =>
            listed == bare || listed == host || $"[{listed}]" == host || (listed is ['*', '.', ..] && host.EndsWith(listed[1..], StringComparison.Ordinal)))
            ? Mismatch.None
            : Mismatch.Host;
    }

    /// <summary>The data must pass every <c>X-Data-*</c> test that the manifest has.</summary>
    public Mismatch TestSignature(SniffWindow window) =>
        !HasSignature ? Mismatch.NoRule
        : _prefix is null && window.IsKnownMedia ? Mismatch.KnownMedia
        : _prefix is not null && !window.StartsWith(Encoding.UTF8.GetBytes(_prefix)) ? Mismatch.Prefix
        : _contains is not null && !window.Text.Contains(_contains, StringComparison.Ordinal) ? Mismatch.Contains
        : IsExcluded(window) ? Mismatch.Excludes
        : _pattern is not null && !MatchesPattern(window.Text) ? Mismatch.Regex
        : Mismatch.None;

    public Mismatch TestExtension(string path, SniffWindow window) =>
        _extensions.Length == 0 ? Mismatch.NoRule
        : window.IsKnownMedia ? Mismatch.KnownMedia
        : IsExcluded(window) ? Mismatch.Excludes
        : _extensions.Any(extension => path.EndsWith("." + extension.TrimStart('*', '.'), StringComparison.OrdinalIgnoreCase)) ? Mismatch.None
        : Mismatch.Extension;

    private static string? NonEmpty(string? text) => text == "" ? null : text;

    private bool IsExcluded(SniffWindow window) => _excludes is not null && window.Text.Contains(_excludes, StringComparison.Ordinal);

    private bool MatchesPattern(string text)
    {
        try
        {
            return !_regexInvalid && (_regex ??= Compile(_pattern!)).IsMatch(text);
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
