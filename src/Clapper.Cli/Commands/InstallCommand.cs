using System.CommandLine;
using Clapper.Plugins;

namespace Clapper.Cli;

internal sealed class InstallCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _source = new("DIR|ZIP") { Description = "An enhancer's folder, or a zip of one." };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Only say what it would be able to do." };

    public InstallCommand(Terminal terminal)
        : base("install", "Put an enhancer in your own folder, in place of any earlier version. It runs none of the code.")
    {
        _terminal = terminal;
        Add(_source);
        Add(_dryRun);
        SetAction((parsed, _) => RunAsync(parsed.GetValue(_source)!, parsed.GetValue(_dryRun)));
    }

    /// <summary>The folders with manifests that lie highest. Archivers and forges wrap them in folders of their own.</summary>
    private static List<string> EnhancersIn(string folder) =>
        Discovery.ManifestsIn(folder).Any() ? [folder] : [.. Discovery.SubfoldersOf(folder).SelectMany(EnhancersIn)];

    /// <exception cref="CommandException">The player could not use one of them.</exception>
    private List<Manifest> ManifestsOf(string unpacked, string scratch, string source, EnhancerHostOptions options)
    {
        List<Finding> findings = [];
        List<Manifest> manifests = [.. Discovery.ManifestsIn(unpacked).Select(path => new ManifestCheck(path, options, findings).Run()
            ?? throw new CommandException(Shown(findings.FindLast(finding => finding.IsError)!)))];

        // The player passes over these, and the rest of the enhancer may work.
        findings.FindAll(finding => finding.IsError).ForEach(finding => _terminal.Error($"warning: {Shown(finding)}"));
        return manifests;

        string Shown(Finding finding) => $"{finding with { File = Path.Join(source, Path.GetRelativePath(scratch, finding.File)) }}";
    }

    private async Task RunAsync(string source, bool isDry)
    {
        var options = ReferenceHost.Options(_terminal);
        using var bundle = new Bundle(source);
        if (!bundle.Names.Any(name => name.EndsWith(Discovery.Extension, StringComparison.Ordinal)))
        {
            throw new CommandException($"{source}: there is no manifest in it, a file whose name ends in {Discovery.Extension}");
        }

        using var own = new UserEnhancers(options);
        var scratch = own.NewScratch();
        await _terminal.ShowProgressAsync($"Unpacking {source}", () => Task.Run(() =>
        {
            bundle.Unpack(scratch);
            return 0;
        })).ConfigureAwait(false);

        // All is checked before anything is put in place.
        var parts = EnhancersIn(scratch).Select(folder => (Folder: folder, Manifests: ManifestsOf(folder, scratch, source, options))).ToList();
        var places = parts.ConvertAll(part => own.PlaceFor(part.Manifests));
        if (parts.SelectMany(part => part.Manifests).CountBy(manifest => manifest.Module).FirstOrDefault(module => module.Value > 1).Key is { } twice)
        {
            throw new CommandException($"{source}: it has the module '{twice}' twice");
        }

        var origin = Links.Resolve(source);
        if (places.Find(place => Links.IsInside(origin + "/", Links.Resolve(place)) || (Path.Exists(place) && Links.IsInside(Links.Resolve(place), origin))) is { } same)
        {
            throw new CommandException($"{source} has the installed copy, {same}, which would be replaced; install from another");
        }

        foreach (var ((folder, manifests), place) in parts.Zip(places))
        {
            var replaces = Discovery.ManifestsIn(place).Any();
            (isDry ? null : own)?.Put(folder, place);
            foreach (var manifest in manifests)
            {
                _terminal.Print(
                    $"{(isDry ? "Would install" : "Installed")} {$"{manifest.Module} {manifest.Version}".TrimEnd()} in {place}{(replaces ? ", in place of the earlier version" : "")}. It will be able to:",
                    Tone.Heading);
                Capabilities.Of(manifest).ToList().ForEach(line => _terminal.Print($"  - {line}"));
            }
        }

        _terminal.Output.Flush();
        if (!isDry)
        {
            await WarnAsync([.. parts.SelectMany(part => part.Manifests)], options).ConfigureAwait(false);
        }
    }

    private async Task WarnAsync(List<Manifest> installed, EnhancerHostOptions options)
    {
        await using var host = ReferenceHost.Open(options);
        foreach (var module in installed.Select(manifest => manifest.Module))
        {
            var proxy = host.Proxies.GetProxyByModule(module);
            var hidden = host.Rejected.FirstOrDefault(file => file.ModuleName == module && file.Status == EnhancerStatus.Shadowed);
            var warning = proxy is null || !host.Discovery.Folders.Contains(options.UserFolder) ? "CLAPPER_ENHANCERS_PATH is set, so your own folder is not searched"
                : !Links.IsInside(proxy.ManifestPath, options.UserFolder) ? $"{proxy.ManifestPath} comes first, and is used instead"
                : proxy.Enhancer.Manifest.Depends.FirstOrDefault(needed => host.Find(needed) is null) is { } missing ? $"it depends on '{missing}', which is not installed"
                : proxy.ExplicitlyAllowed == false ? "it is disabled; `enhancers enable` turns it on"
                : hidden is not null ? $"it takes the place of {hidden.ManifestPath}" : null;
            if (warning is not null)
            {
                _terminal.Error($"warning: {module}: {warning}");
            }
        }
    }
}
