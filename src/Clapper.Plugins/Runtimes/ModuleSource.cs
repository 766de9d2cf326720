namespace Clapper.Plugins;

/// <summary>All that a runtime needs to know of an enhancer. It crosses to a worker as a map.</summary>
/// <param name="DependencyFolders">Of the enhancers that it depends on, whose files it may import.</param>
/// <param name="CacheFolder">This enhancer's own; null when caches are off.</param>
internal sealed record ModuleSource(string Module, string Folder, string CodeFile, IReadOnlyList<string> DependencyFolders, string? CacheFolder, EnhancerLimits Limits)
{
    /// <summary>Whether its files may be overwritten while it runs. A worker always takes it that they may.</summary>
    public bool IsWatched { get; init; } = true;

    public static ModuleSource FromPlain(Dictionary<string, object?> plain) => new(
        (string)plain["module"]!,
        (string)plain["folder"]!,
        (string)plain["file"]!,
        [.. ((List<object?>)plain["dependency_folders"]!).Cast<string>()],
        (string?)plain["cache_folder"],
        new EnhancerLimits
        {
            CallTime = TimeSpan.FromSeconds((double)plain["call_seconds"]!),
            CallbackTime = TimeSpan.FromSeconds((double)plain["callback_seconds"]!),
            MemoryBytes = (long)plain["memory_bytes"]!,
            PlaylistEntries = (int)(long)plain["playlist_entries"]!,
        });

    public Dictionary<string, object?> ToPlain() => new()
    {
        ["module"] = Module,
        ["folder"] = Folder,
        ["file"] = CodeFile,
        ["dependency_folders"] = DependencyFolders.ToList<object?>(),
        ["cache_folder"] = CacheFolder,
        ["call_seconds"] = Limits.CallTime.TotalSeconds,
        ["callback_seconds"] = Limits.CallbackTime.TotalSeconds,
        ["memory_bytes"] = Limits.MemoryBytes,
        ["playlist_entries"] = (long)Limits.PlaylistEntries,
    };
}
