using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Finds the mistakes in a manifest, those too that the player passes over in silence. It runs no code.</summary>
internal sealed class ManifestCheck(string path, EnhancerHostOptions options, List<Finding> findings)
{
    private const string Group = "Plugin";

    // The last ones are libpeas's, which mean nothing here and do no harm.
    private static readonly string[] s_keys =
    [
        "Module", "Name", "Loader", "Description", "Version", "Authors", "Website", "Depends", "X-Schemes", "X-Hosts", "X-Use-Cache", "X-Data-Prefix",
        "X-Data-Contains", "X-Data-Excludes", "X-Data-Regex", "X-Extensions", "X-Assembly", "X-Isolation", "X-Python",
        "Copyright", "Icon", "Help", "Help-GNOME", "Help-Windows", "Help-MacOS-X", "Builtin", "Hidden", "Embedded", "Encoding", "IAge",
    ];

    /// <returns>Null when the player would not get as far as its code.</returns>
    public Manifest? Run()
    {
        var before = findings.Count;
        try
        {
            if (new FileInfo(Links.Resolve(path)) is { Exists: true, Length: > 0 } file && file.Length <= options.Limits.ManifestBytes)
            {
                CheckKeys(new KeyFile(File.ReadAllBytes(path)));
            }

            var manifest = new Discovery(options).Read(path);
            CheckValues(manifest);
            return HasCode(manifest) ? manifest : null;
        }
        catch (ManifestException error)
        {
            // A key that is missing is mostly one that has been reported as misspelt.
            if (!findings.Skip(before).Any(finding => finding.IsError && (error.Line is null || finding.Line == error.Line)))
            {
                var parts = error.Cause.Split("; ", 2);
                Report(error.Line, parts[0], parts.ElementAtOrDefault(1) ?? (error.Line is null ? "a manifest needs [Plugin], Module and Name, and a script also Loader" : "correct it"));
            }

            return null;
        }
    }

    private void Report(int? line, string message, string remedy, bool isError = true) => findings.Add(new(path, line ?? 1, message, remedy) { IsError = isError });

    private void CheckKeys(KeyFile file)
    {
        foreach (var (line, cause) in file.Errors)
        {
            Report(line, cause, "correct the line, or start it with '#'");
        }

        foreach (var stray in file.Entries.Where(entry => entry.Group != Group).DistinctBy(entry => entry.Group))
        {
            if (!file.HasGroup(Group))
            {
                Report(file.LineOf(stray.Group), $"the group [{stray.Group}] is not read", $"did you mean '[{Group}]'?");
            }
        }

        var keys = file.Group(Group);
        foreach (var entry in file.Entries.Where(entry => entry.Group == Group))
        {
            var key = entry.Key.Split('[')[0];
            if (keys[entry.Key] != entry)
            {
                Report(entry.Line, $"{entry.Key} is given again on line {keys[entry.Key].Line}, and only that counts", "remove one, or join a list with ';'", isError: false);
            }
            else if (entry.Raw is null)
            {
                Report(entry.Line, $"the value of {entry.Key} is not valid UTF-8", "save the file as UTF-8");
            }
            else if (s_keys.Contains(key))
            {
                if (entry.Raw.Contains(" #", StringComparison.Ordinal) && key is "Module" or "Loader" or "Version" or "Depends" or "X-Schemes" or "X-Hosts" or "X-Extensions")
                {
                    Report(entry.Line, $"the '#' and what follows it are part of the value of {key}", "put the comment on a line of its own");
                }
            }
            else if (Spelling.Nearest(key, s_keys) is { } near)
            {
                Report(entry.Line, $"the key '{key}' is unknown", $"did you mean '{near}'?", isError: !keys.ContainsKey(near));
            }
            else if (!key.StartsWith("X-", StringComparison.Ordinal))
            {
                Report(entry.Line, $"the key '{key}' is unknown", "start a key of your own with 'X-'", isError: false);
            }
        }
    }

    private void CheckValues(Manifest manifest)
    {
        var (schemes, hosts) = (manifest.ExtraList("Schemes"), manifest.ExtraList("Hosts"));
        Each("X-Schemes", scheme => UriText.SchemeOf(scheme + "://")?.Length != scheme.Length, "a URI scheme", "write it bare, and part several with ';', as in http;https");
        Each("X-Hosts", host => host.TrimStart('*').AsSpan().ContainsAny("/, *") || (host.Count(':') == 1), "a host", "write it bare, and part several with ';', as in example.org;*.example.net");
        Each("X-Extensions", extension => extension.AsSpan().ContainsAny("/, "), "an extension", "part several with ';', as in m3u;m3u8");

        var isWeb = schemes.Any(scheme => scheme.ToLowerInvariant() is "http" or "https");
        if (isWeb && hosts.Length == 0)
        {
            Report(manifest.LineOf("X-Schemes"), "http and https match nothing without X-Hosts", "list the sites, as in X-Hosts=example.org");
        }
        else if (!isWeb && hosts.Length > 0)
        {
            Report(manifest.LineOf("X-Hosts"), "X-Hosts counts only for http and https", "add them to X-Schemes, or remove this key", isError: false);
        }

        if (manifest.Text("X-Use-Cache")?.ToLowerInvariant() is not (null or "true" or "false"))
        {
            Report(manifest.LineOf("X-Use-Cache"), $"X-Use-Cache is '{manifest.Text("X-Use-Cache")}', which counts as true", "write true or false");
        }

        try
        {
            MatchRules.Compile(manifest.Text("X-Data-Regex") ?? "");
        }
        catch (ArgumentException error)
        {
            Report(manifest.LineOf("X-Data-Regex"), $"X-Data-Regex is invalid: {error.Message.TrimEnd('.')}", "correct it, and double its backslashes");
        }

        void Each(string key, Func<string, bool> isWrong, string what, string remedy)
        {
            if (manifest.ExtraList(key).FirstOrDefault(value => isWrong(value) && !value.Contains(" #", StringComparison.Ordinal)) is { } wrong)
            {
                Report(manifest.LineOf(key), $"'{wrong}' in {key} is not {what}", remedy);
            }
        }
    }

    /// <exception cref="ManifestException">A key of its runtime's is wrong.</exception>
    private bool HasCode(Manifest manifest)
    {
        var runtime = options.Runtimes.FirstOrDefault(runtime => runtime.Loaders.Contains(manifest.Loader));
        var fitting = options.Runtimes.FirstOrDefault(other => Launcher.Candidates(manifest, other).Any(File.Exists));
        runtime?.Validate(manifest);
        if (Discovery.WhyUnsupported(manifest)?.Split("; ") is [var cause, var remedy])
        {
            Report(manifest.LineOf("Loader"), cause, remedy);
        }
        else if (runtime is null)
        {
            string[] loaders = [.. options.Runtimes.SelectMany(known => known.Loaders)];
            Report(
                manifest.LineOf("Loader"),
                $"the Loader '{manifest.Text("Loader")}' is unknown",
                Spelling.Nearest(manifest.Loader, loaders) is null && fitting is not null ? $"did you mean '{fitting.Loaders[0]}'?" : Spelling.Suggest(manifest.Loader, loaders));
        }
        else if (Launcher.WhyMissing(manifest, runtime) is null)
        {
            return true;
        }
        else
        {
            var wanted = Launcher.Candidates(manifest, runtime).Select(file => Path.GetRelativePath(manifest.Folder, file)).ToList();
            var others = Discovery.FilesIn(manifest.Folder).Where(file => Path.GetExtension(file) == Path.GetExtension(wanted[0])).Select(file => Path.GetFileNameWithoutExtension(file)).ToList();
            Report(
                manifest.LineOf(fitting is null ? "Module" : "Loader"),
                $"there is no {string.Join(" or ", wanted)} beside the manifest",
                fitting is not null ? $"did you mean 'Loader={fitting.Loaders[0]}'?"
                : (others is [var only] ? only : Spelling.Nearest(manifest.Module, others)) is { } near ? $"did you mean 'Module={near}'?" : "Module is the code file's name without its extension");
        }

        return false;
    }
}
