namespace Clapper.Plugins;

/// <summary>How loading went for one state of an enhancer's files.</summary>
/// <param name="Description">Null when it failed.</param>
/// <param name="Identity">Differs whenever the manifest or any of the files does.</param>
internal sealed record LoadOutcome(EnhancerDescription? Description, string? Failure, string Identity);

/// <summary>Remembers how an enhancer last loaded, so that its interfaces and properties are known without running it.</summary>
internal static class DescriptionCache
{
    /// <returns>Null when nothing is known of the files as they are now.</returns>
    public static LoadOutcome? Read(EnhancerHostOptions options, Manifest manifest) =>
        PathFor(options, manifest) is { } path
        && CacheFile.Read(path, KeyOf(manifest)) is List<object?> and [Dictionary<string, object?> packed, var outcome]
        && CacheFile.Unpack(packed) is var files && FileStamps.AreCurrent(files)
            ? new(outcome is string ? null : new EnhancerDescription(outcome), outcome as string, IdentityOf(manifest, files))
            : null;

    public static LoadOutcome Write(EnhancerHostOptions options, LoadedEnhancer code, EnhancerDescription? description, string? failure)
    {
        var files = code.Files.OrderBy(file => file.Key, StringComparer.Ordinal).ToList();
        if (PathFor(options, code.Manifest) is { } path)
        {
            CacheFile.Write(path, KeyOf(code.Manifest), new List<object?> { CacheFile.Pack(files), description?.Plain ?? (object?)failure });
        }

        return new(description, failure, IdentityOf(code.Manifest, files));
    }

    private static string? PathFor(EnhancerHostOptions options, Manifest manifest) =>
        options.CacheFolderOf(manifest.Module) is { } folder ? Path.Join(folder, "description") : null;

    private static string KeyOf(Manifest manifest) => $"{manifest.Path}\n{manifest.Checksum:x}";

    private static string IdentityOf(Manifest manifest, IEnumerable<KeyValuePair<string, string>> files) =>
        FileStamps.NameFor(KeyOf(manifest) + string.Concat(files.Select(file => $"\n{file.Key}\n{file.Value}")));
}
