using System.Security.Cryptography;

namespace Clapper.Plugins;

/// <summary>The place in the cache of one URI's harvest, by one state of an enhancer's files with one configuration.</summary>
internal sealed class HarvestCache(EnhancerHostOptions options, string module, string identity, string uri, IDictionary<string, object?> configuration)
{
    private static readonly TimeSpan s_sweepInterval = TimeSpan.FromHours(3);

    private readonly string? _folder = FolderOf(options, module);

    // A digest, since the configuration may hold secrets. Made on first use, since that loads OpenSSL.
    private string Key => field ??= Convert.ToHexStringLower(SHA256.HashData(
        Frames.Encode(new List<object?> { identity, uri, configuration.ToDictionary(value => value.Key, value => PlainValues.From(value.Value)) })[0].Span));

    private string File => Path.Join(_folder, Key);

    public static bool MayHold(EnhancerHostOptions options, string module) => Directory.Exists(FolderOf(options, module));

    public static void Clear(EnhancerHostOptions options, string module)
    {
        if (FolderOf(options, module) is { } folder && Directory.Exists(folder))
        {
            CacheFile.Attempt(() => Directory.Delete(folder, recursive: true));
        }
    }

    /// <returns>Null unless there is one that has not expired.</returns>
    public Harvest? Read()
    {
        if (!Directory.Exists(_folder) || CacheFile.Read(File, Key) is not { } snapshot)
        {
            return null;
        }

        var harvest = new Harvest();
        Snapshots.Restore(harvest, snapshot);
        return harvest.Expiration > DateTimeOffset.UtcNow ? harvest : null;
    }

    /// <summary>Keeps a harvest that has asked for it, and otherwise drops the one that it supersedes.</summary>
    public void Write(Harvest harvest)
    {
        if (_folder is null || !(harvest.Expiration > DateTimeOffset.UtcNow))
        {
            Evict();
        }
        else if (CacheFile.Write(File, Key, Snapshots.Of(harvest)))
        {
            // The file's time is its expiry, so that sweeping reads none of them.
            CacheFile.Attempt(() => System.IO.File.SetLastWriteTimeUtc(File, harvest.Expiration.Value.UtcDateTime));
            CacheFile.Attempt(Sweep);
        }
    }

    public void Evict()
    {
        if (Directory.Exists(_folder))
        {
            CacheFile.Attempt(() => System.IO.File.Delete(File));
        }
    }

    private static string? FolderOf(EnhancerHostOptions options, string module) => options.CacheFolderOf(module) is { } folder ? Path.Join(folder, "harvests") : null;

    private void Sweep()
    {
        var stamp = Path.Join(options.CacheFolder, "swept");
        if (DateTime.UtcNow - System.IO.File.GetLastWriteTimeUtc(stamp) < s_sweepInterval)
        {
            return;
        }

        AtomicFile.Write(stamp, _ => { }, durable: false);

        // The minute's slack spares a file that another process has written and not yet dated.
        var expired = DateTime.UtcNow.AddMinutes(-1);
        var folders = new DirectoryInfo(Path.Join(options.CacheFolder, "enhancers")).EnumerateDirectories().SelectMany(enhancer => enhancer.EnumerateDirectories("harvests"));
        foreach (var file in folders.SelectMany(folder => folder.EnumerateFiles()).Where(file => file.LastWriteTimeUtc < expired))
        {
            file.Delete();
        }
    }
}
