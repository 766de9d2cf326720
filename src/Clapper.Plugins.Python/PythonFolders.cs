namespace Clapper.Plugins.Python;

/// <summary>Where Python code is kept. It names no type of IronPython's, so that the player never loads that.</summary>
internal static class PythonFolders
{
    /// <summary>The packages <c>clapper</c> and <c>gi</c>, which both Pythons import, and CPython's worker.</summary>
    public static string Host => Path.Join(AppContext.BaseDirectory, "python", "host");

    /// <summary>Our part of the standard library, for IronPython.</summary>
    public static string IronLibrary => Path.Join(AppContext.BaseDirectory, "python", "ironlib");

    /// <summary>Where the user keeps IronPython's complete standard library, if anywhere.</summary>
    public static string[] FullLibrary => Environment.GetEnvironmentVariable("IRONPYTHONPATH")?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>The two files that a module in a folder can be.</summary>
    /// <param name="module">With dots.</param>
    public static string[] FilesOf(string folder, string module) =>
        Path.Join(folder, module.Replace('.', '/')) is var stem ? [stem + ".py", Path.Join(stem, "__init__.py")] : [];
}
