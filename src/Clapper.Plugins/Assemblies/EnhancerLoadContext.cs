using System.Reflection;
using System.Runtime.Loader;

namespace Clapper.Plugins;

/// <summary>
/// Holds one version of a C# enhancer with the libraries that it carries, which win over the host's. Only
/// Clapper.Core is always the host's, since its types cross the boundary.
/// </summary>
/// <param name="references">The files that a script named with <c>#r</c>.</param>
internal sealed class EnhancerLoadContext(ModuleSource source, IModuleHost host, IReadOnlyList<string> references)
    : AssemblyLoadContext($"enhancer {source.Module}", isCollectible: true)
{
    private readonly AssemblyDependencyResolver? _manifest = ReadDependencyManifest(source.CodeFile);

    public IModuleHost Host => host;

    /// <summary>Loads a copy, so that the file can be overwritten while its code runs.</summary>
    public Assembly LoadFile(string path)
    {
        host.Track(path);
        return LoadImage(File.ReadAllBytes(path), AtomicFile.ReadOrNull(Path.ChangeExtension(path, ".pdb")));
    }

    public Assembly LoadImage(byte[] image, byte[]? symbols) => LoadFromStream(new MemoryStream(image), symbols is null ? null : new MemoryStream(symbols));

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == typeof(IEnhancer).Assembly.GetName().Name)
        {
            return typeof(IEnhancer).Assembly;
        }

        var folders = references.Select(Path.GetDirectoryName).Append(source.Folder).Concat(source.DependencyFolders);
        var path = _manifest?.ResolveAssemblyToPath(assemblyName)
            ?? folders.Select(folder => Path.Join(folder, assemblyName.Name + ".dll")).FirstOrDefault(File.Exists)
            ?? references.FirstOrDefault(file => AssemblyName.GetAssemblyName(file).Name == assemblyName.Name);
        return path is null ? null : LoadFile(path);
    }

    protected override IntPtr LoadUnmanagedDll(string unmanagedDllName)
    {
        string[] names = [unmanagedDllName, $"{unmanagedDllName}.so", $"lib{unmanagedDllName}.so"];
        var path = _manifest?.ResolveUnmanagedDllToPath(unmanagedDllName) ?? names.Select(name => Path.Join(source.Folder, name)).FirstOrDefault(File.Exists);
        return path is null ? IntPtr.Zero : LoadUnmanagedDllFromPath(path);
    }

    private static AssemblyDependencyResolver? ReadDependencyManifest(string codeFile) =>
        codeFile.EndsWith(".dll", StringComparison.Ordinal) && File.Exists(Path.ChangeExtension(codeFile, ".deps.json")) ? new(codeFile) : null;
}
