using System.Reflection;
using System.Runtime.Loader;

namespace Clapper.Plugins;

/// <summary>
/// Holds a stock assembly for the life of the process. The runtime uses code that was compiled ahead of time only where it
/// can never be unloaded.
/// </summary>
internal sealed class StockLoadContext(string file) : AssemblyLoadContext($"stock {Path.GetFileName(file)}")
{
    private static readonly Dictionary<string, (DateTime Written, Assembly Assembly)> s_loaded = [];

    /// <returns>Null for a file that is not stock, or has been replaced since it was loaded.</returns>
    public static Assembly? Find(string file)
    {
        if (!Links.IsInside(file, EnhancerHostOptions.StockFolder) || !Path.GetFileName(file).StartsWith("clapper-", StringComparison.Ordinal))
        {
            return null;
        }

        lock (s_loaded)
        {
            var written = File.GetLastWriteTimeUtc(file);
            var known = s_loaded.TryGetValue(file, out var earlier) ? earlier : s_loaded[file] = (written, new StockLoadContext(file).LoadFromAssemblyPath(file));
            return known.Written == written ? known.Assembly : null;
        }
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        Path.Join(Path.GetDirectoryName(file), assemblyName.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
}
