namespace Clapper.Cli;

/// <summary>The files that describe the script API to editors. They come from this build, and are no part of an enhancer.</summary>
internal static class EditorFiles
{
    public const string TypeScript = "clapper.d.ts";
    public const string Python = "clapper.pyi";

    public static IReadOnlyList<string> CSharp { get; } = ["Clapper.Core.dll", "Clapper.Core.xml"];

    public static bool Includes(string name) => name is TypeScript or Python || CSharp.Contains(name);

    public static void Write(string folder, IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            File.WriteAllBytes(Path.Join(folder, name), name switch
            {
                TypeScript => System.Text.Encoding.UTF8.GetBytes(new TypeScriptTypings().Write()),
                Python => System.Text.Encoding.UTF8.GetBytes(new PythonTypings().Write()),
                _ => File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, name)),
            });
        }
    }
}
