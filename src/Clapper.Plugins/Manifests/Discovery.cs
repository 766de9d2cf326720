using System.IO.Enumeration;

namespace Clapper.Plugins;

/// <summary>Finds the manifests in the search folders. It reads them and nothing else.</summary>
internal sealed class Discovery(EnhancerHostOptions options)
{
    public const string Extension = ".plugin";

    private readonly IReadOnlyList<string> _languages = Manifest.UserLanguages(options.Environment);

    public IReadOnlyList<string> Folders { get; } =
        [.. options.SearchPaths.Select(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))).Distinct()];

    /// <summary>The usable manifests, the first of each module, and every other file with the reason that it is not used.</summary>
    public (List<(Manifest Manifest, EnhancerRuntime Runtime)> Found, List<RejectedEnhancer> Rejected) Scan()
    {
        Dictionary<string, (Manifest Manifest, EnhancerRuntime Runtime)> found = [];
        List<RejectedEnhancer> rejected = [];
        foreach (var path in Folders.SelectMany(ManifestsUnder).Distinct())
        {
            Manifest? manifest = null;
            try
            {
                manifest = Read(path);
                if (WhyUnsupported(manifest) is { } reason)
                {
                    rejected.Add(new(path, EnhancerStatus.Unsupported, manifest.Error("Loader", reason).Message, manifest));
                }
                else if (!found.TryAdd(manifest.Module, (manifest, RuntimeFor(manifest))))
                {
                    rejected.Add(new(path, EnhancerStatus.Shadowed, $"{path}: {found[manifest.Module].Manifest.Path} has the same Module and comes first", manifest));
                }
            }
            catch (ManifestException error)
            {
                rejected.Add(new(path, EnhancerStatus.Broken, error.Message, manifest, error.Module));
            }
        }

        return ([.. found.Values], rejected);
    }

    /// <summary>A search folder's entries that are folders, in a fixed order so that duplicates always resolve alike.</summary>
    public static IEnumerable<string> SubfoldersOf(string folder) => List(folder, Directory.GetDirectories);

    public static IEnumerable<string> FilesIn(string folder) => List(folder, Directory.GetFiles);

    public static IEnumerable<string> ManifestsIn(string folder) => FilesIn(folder).Where(path => path.EndsWith(Extension, StringComparison.Ordinal));

    /// <summary>A folder's own manifests and then each subfolder's, in one pass: there may be a thousand.</summary>
    private static List<string> ManifestsUnder(string folder)
    {
        try
        {
            var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1, AttributesToSkip = 0 };
            List<string> paths = !Directory.Exists(folder) ? [] :
            [
                .. new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToFullPath(), options)
                {
                    ShouldIncludePredicate = (ref entry) => entry.FileName.EndsWith(Extension, StringComparison.Ordinal) && !entry.IsDirectory,
                },
            ];
            paths.Sort((a, b) => Path.GetDirectoryName(a.AsSpan()).SequenceCompareTo(Path.GetDirectoryName(b.AsSpan())) is not 0 and var order ? order : string.CompareOrdinal(a, b));
            return paths;
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            // One bad subfolder, such as a loop of links, must not hide the others.
            return [.. SubfoldersOf(folder).Prepend(folder).SelectMany(ManifestsIn)];
        }
    }

    private static IEnumerable<string> List(string folder, Func<string, string[]> list)
    {
        try
        {
            return Directory.Exists(folder) ? list(folder).Order(StringComparer.Ordinal) : [];
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            // Like a missing folder, one that cannot be read holds no enhancers; `doctor` shows which were searched.
            return [];
        }
    }

    public static string? WhyUnsupported(Manifest manifest) => manifest.Loader switch
    {
        "lua5.1" => "Lua enhancers are not supported; port it to JavaScript, Python or C#",
        var loader when loader == "c" || (string.IsNullOrEmpty(manifest.Text("Loader"))
            && File.Exists(Path.Join(manifest.Folder, $"lib{manifest.Module}.so"))
            && !File.Exists(Path.Join(manifest.Folder, $"{manifest.Module}.dll"))) =>
            "C enhancers are not supported, since they link against upstream's GObject library; port it to JavaScript, Python or C#",
        _ => null,
    };

    /// <exception cref="ManifestException">It cannot be read, or is not valid.</exception>
    public Manifest Read(string path)
    {
        Span<byte> small = stackalloc byte[2048];
        if (SmallFile.TryRead(path, small, out var size) && size <= options.Limits.ManifestBytes)
        {
            return new(path, small[..size], _languages);
        }

        try
        {
            // Measured before it is opened, since opening a pipe or reading a device would never end. Both measure zero.
            var info = new FileInfo(path);
            var length = (info.Attributes.HasFlag(FileAttributes.ReparsePoint) ? new FileInfo(Links.Resolve(path)) : info).Length;
            return length > options.Limits.ManifestBytes
                ? throw new ManifestException(path, null, $"the file is past the limit of {Sizes.Format(options.Limits.ManifestBytes)} for a manifest")
                : new Manifest(path, ReadStart(path, (int)length), _languages);
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            throw new ManifestException(path, null, $"it cannot be read: {error.Message}");
        }
    }

    private static ReadOnlySpan<byte> ReadStart(string path, int length)
    {
        using var file = length == 0 ? null : File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        var content = new byte[length];
        return content.AsSpan(0, file is null ? 0 : RandomAccess.Read(file, content, 0));
    }

    private EnhancerRuntime RuntimeFor(Manifest manifest)
    {
        var runtime = options.Runtimes.FirstOrDefault(runtime => runtime.Loaders.Contains(manifest.Loader)) ?? throw manifest.Error(
            "Loader",
            $"unknown Loader '{manifest.Text("Loader") ?? manifest.Loader}'. Use one of: {string.Join(", ", options.Runtimes.SelectMany(runtime => runtime.Loaders))}");
        runtime.Validate(manifest);
        return runtime;
    }
}
