namespace Clapper.Plugins;

/// <summary>What a manifest's <c>Depends</c> comes to, with the dependencies' own dependencies.</summary>
internal sealed class Dependencies
{
    private readonly List<InstalledEnhancer> _all;
    private readonly Manifest _manifest;
    private readonly Func<string, InstalledEnhancer?> _find;

    public Dependencies(Manifest manifest, Func<string, InstalledEnhancer?> find)
    {
        _manifest = manifest;
        _find = find;
        var names = Closure(manifest).Where(name => name != manifest.Module).ToList();
        _all = [.. names.Select(find).OfType<InstalledEnhancer>()];
        Problem = names.Find(name => find(name) is null) is { } missing
            ? manifest.Error("Depends", $"it depends on '{missing}', which is not installed").Message
            : null;
    }

    /// <summary>Null when all are installed.</summary>
    public string? Problem { get; }

    public IReadOnlyList<string> Folders => [.. _all.Select(enhancer => enhancer.Manifest.Folder).Distinct()];

    /// <exception cref="ScriptException">One of them failed to load.</exception>
    public async Task LoadAsync()
    {
        // In a cycle each would wait for the other, and neither can come first.
        foreach (var dependency in _all.Where(enhancer => !Closure(enhancer.Manifest).Contains(_manifest.Module)))
        {
            try
            {
                await dependency.LoadAsync(CancellationToken.None).ConfigureAwait(false);
            }
            catch (EnhancerException error)
            {
                throw new ScriptException($"it depends on '{error.ModuleName}', which failed to load: {error.Cause}", error.Frames);
            }
        }
    }

    private List<string> Closure(Manifest start)
    {
        var names = start.Depends.Distinct().ToList();
        for (var i = 0; i < names.Count; i++)
        {
            names.AddRange([.. (_find(names[i])?.Manifest.Depends ?? []).Except(names)]);
        }

        return names;
    }
}
