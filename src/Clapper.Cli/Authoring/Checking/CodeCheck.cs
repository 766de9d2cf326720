using System.Text.RegularExpressions;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Loads and constructs an enhancer on a workbench, and holds what it finds against the manifest.</summary>
/// <param name="isNeeded">Whether another enhancer depends on it, so that it need have no class.</param>
internal sealed class CodeCheck(Manifest manifest, bool isNeeded, List<Finding> findings)
{
    private static readonly string[] s_types = ["bool", "int", "uint", "double", "string", "enum"];

    private SourceText _source = new([]);

    public async Task RunAsync(EnhancerLimits limits, CancellationToken cancellation)
    {
        await using var bench = new Workbench(manifest, new([]), new VirtualClock(), limits);
        if (manifest.Depends.FirstOrDefault(module => bench.Host.Find(module) is null) is { } missing)
        {
            var near = Spelling.Nearest(missing, bench.Host.Proxies.Select(proxy => proxy.ModuleName));
            AtKey("Depends", $"it depends on '{missing}', which is neither beside it nor installed", near is null ? "install that, or remove it from Depends" : $"did you mean '{near}'?");
            return;
        }

        var enhancer = bench.Host.Find(manifest.Module)!;
        var instance = new RunningInstance(enhancer.Acquire(), limits.CallbackTime, bench.Failures.Enqueue) { Context = { IsTrial = true } };
        try
        {
            await ((Task)instance.Code.WaitLoadedAsync(limits.CallbackTime, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            _source = new(Launcher.Candidates(manifest, enhancer.Runtime).Union(instance.Code.Files.Keys.Where(file => Links.IsInside(file, manifest.Folder)).Order(StringComparer.Ordinal)));
            var description = await instance.Code.Loaded.ConfigureAwait(false);
            Compare(description, enhancer.Rules);
            if (description.Interfaces != EnhancerInterfaces.None)
            {
                await instance.CreateAsync(EnhancerDescription.AnyInterface, cancellation).ConfigureAwait(false);
            }
        }
        catch (EnhancerException error)
        {
            bench.Failures.Enqueue(error);
        }

        await instance.ReleaseAsync().ConfigureAwait(false);
        foreach (var failure in bench.Failures.DistinctBy(failure => failure.Detail))
        {
            Blame(failure.Cause, failure.Frames);
        }
    }

    private void AtKey(string key, string message, string remedy, bool isError = true) =>
        findings.Add(new(manifest.Path, manifest.LineOf(key) ?? 1, message, remedy) { IsError = isError });

    private void InCode((string File, int Line)? place, string message, string remedy)
    {
        var (file, line) = place ?? _source.Find(@"\bclass\b") ?? _source.Find("") ?? (manifest.Path, manifest.LineOf("Module") ?? 1);
        findings.Add(new(file, line, message, remedy));
    }

    private void Compare(EnhancerDescription description, MatchRules rules)
    {
        var before = findings.Count;
        findings.AddRange(CallbackCheck.Run(_source, description, rules));
        var hasMisspelt = findings.Skip(before).Any(finding => finding.IsError);
        description.Warnings.ForEach(warning => Blame(warning, []));

        var (extracts, parses) = (description.Interfaces.HasFlag(EnhancerInterfaces.Extractable), description.Interfaces.HasFlag(EnhancerInterfaces.Playlistable));
        if (description.Interfaces == EnhancerInterfaces.None && !rules.TakesJobs)
        {
            if (!isNeeded && !hasMisspelt)
            {
                InCode(null, description.WhyNot(EnhancerDescription.AnyInterface)!.Replace(manifest.Folder + "/", ""), "`enhancers new` makes a class to compare with");
            }

            return;
        }

        var hint = description.Interfaces == EnhancerInterfaces.None && !hasMisspelt ? $" ({description.WhyNot(EnhancerDescription.AnyInterface)!.Replace(manifest.Folder + "/", "")})" : "";
        if (rules.TakesUris != extracts)
        {
            AtKey(
                extracts ? "Module" : "X-Schemes",
                extracts ? "the class is Extractable, but without X-Schemes it gets no URI" : $"there is X-Schemes, but the class is not Extractable{hint}",
                extracts ? "list its schemes, as in X-Schemes=radio" : "give it an extract method, or remove the key");
        }

        // An extractor may have parse for its own harvests alone.
        if (rules.TakesData != parses && !(parses && extracts))
        {
            var key = Array.Find(MatchRules.DataKeys, key => !string.IsNullOrEmpty(manifest.Text(key))) ?? "Module";
            AtKey(
                key,
                parses ? "the class is Playlistable, but no key says which data it reads" : $"there is {key}, but the class is not Playlistable{hint}",
                parses ? $"add one of {string.Join(", ", MatchRules.DataKeys)}" : "give it a parse method, or remove the key");
        }
    }

    private void Blame(string cause, IReadOnlyList<ScriptFrame> frames)
    {
        var property = Regex.Match(cause, @"the property '?(?<name>[\w-]+)(?:.*?its type '(?<type>[^']*)')?");
        var own = frames.FirstOrDefault(frame => Links.IsInside(frame.File, manifest.Folder) && frame.Line > 0);
        var parts = cause.TrimEnd('.').Split("; ", 2);
        InCode(
            own is not null ? (own.File, own.Line) : property.Success ? _source.FindProperty(Names.Dashed(property.Groups["name"].Value)) : null,
            parts[0],
            property.Groups["type"].Success ? Spelling.Suggest(property.Groups["type"].Value, s_types)
            : parts.ElementAtOrDefault(1) ?? (property.Success ? "correct its declaration" : "correct the code, which must load and construct with no player or network"));
    }
}
