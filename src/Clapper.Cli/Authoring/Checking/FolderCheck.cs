using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>All that <c>enhancers check</c> finds in a folder.</summary>
internal static class FolderCheck
{
    public static async Task<List<Finding>> RunAsync(EnhancerFolder folder, EnhancerLimits limits, Terminal terminal, CancellationToken cancellation)
    {
        var options = ReferenceHost.Options(terminal);
        List<Finding> findings = [];
        List<Manifest> manifests = [.. folder.Manifests.Select(path => new ManifestCheck(path, options, findings).Run()).OfType<Manifest>()];
        if (folder.Manifests.Count == 0)
        {
            var near = Discovery.FilesIn(folder.Path).FirstOrDefault(file => Path.GetFileName(file).Split('.').Skip(1).Any(part => Spelling.Nearest(part, ["plugin"]) is not null));
            findings.Add(new(near ?? folder.Path, 1, $"there is no manifest, a file whose name ends in {Discovery.Extension}", near is null ? "`enhancers new` makes one" : "rename this file"));
        }

        foreach (var manifest in manifests)
        {
            if (manifests.Find(other => other.Module == manifest.Module) is { } first && first != manifest)
            {
                findings.Add(new(manifest.Path, manifest.LineOf("Module") ?? 1, $"{Finding.Shown(first.Path)} has the same Module, and hides this one", "rename or remove one"));
                continue;
            }

            var check = new CodeCheck(manifest, manifests.Exists(other => other.Depends.Contains(manifest.Module)), findings);
            await terminal.ShowProgressAsync($"Loading {manifest.Module}", async () =>
            {
                await check.RunAsync(limits, cancellation).ConfigureAwait(false);
                return 0;
            }).ConfigureAwait(false);
        }

        foreach (var path in folder.TestFiles)
        {
            try
            {
                var file = new TestFile(path);
                _ = new Recordings(file);
                _ = manifests.Count == folder.Manifests.Count ? file.FindManifest(new(options)) : null;
            }
            catch (FindingException error)
            {
                findings.Add(error.Finding);
            }
        }

        return [.. findings.Distinct().OrderBy(finding => finding.File, StringComparer.Ordinal).ThenBy(finding => finding.Line)];
    }

    public static void Print(Finding finding, Terminal terminal) =>
        terminal.Print($"{finding.Place}: {finding.Severity}: {finding.Message}; {finding.Remedy}", finding.IsError ? Tone.Bad : Tone.Doubtful);
}
