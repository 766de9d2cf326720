namespace Clapper.Plugins.CSharp;

/// <summary>A script's assembly, and its place in the cache. It names no type of Roslyn's, so that a hit loads none.</summary>
/// <param name="References">The assemblies of its <c>#r</c> lines.</param>
/// <param name="Files">All that went into it, as it was before it was read.</param>
internal sealed record CompiledScript(byte[] Image, byte[] Symbols, IReadOnlyList<string> References, IReadOnlyDictionary<string, string> Files)
{
    public static CompiledScript? ReadCached(ModuleSource source, IModuleHost host)
    {
        if (PathFor(source) is not { } path
            || CacheFile.Read(path, KeyOf(source)) is not (List<object?> and [byte[] image, byte[] symbols, List<object?> references, Dictionary<string, object?> packed]))
        {
            return null;
        }

        var files = CacheFile.Unpack(packed);
        files.Keys.ToList().ForEach(host.Track);
        return FileStamps.AreCurrent(files) ? new(image, symbols, [.. references.Cast<string>()], files) : null;
    }

    public CompiledScript Cache(ModuleSource source)
    {
        if (PathFor(source) is { } path)
        {
            CacheFile.Write(path, KeyOf(source), new List<object?> { Image, Symbols, References.ToList<object?>(), CacheFile.Pack(Files) });
        }

        return this;
    }

    private static string? PathFor(ModuleSource source) => source.CacheFolder is null ? null : Path.Join(source.CacheFolder, "compiled");

    private static string KeyOf(ModuleSource source) => $"{source.CodeFile}\n{Environment.Version}\n{typeof(CompiledScript).Module.ModuleVersionId}";
}
