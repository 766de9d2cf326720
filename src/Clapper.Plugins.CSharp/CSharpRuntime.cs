using System.Reflection;

namespace Clapper.Plugins.CSharp;

/// <summary>C# scripts. Each is compiled once, and Roslyn is not loaded again until one of its files changes.</summary>
public sealed class CSharpRuntime : EnhancerRuntime
{
    public override IReadOnlyList<string> Loaders { get; } = ["csharp"];

    internal override IEnumerable<string> CodeFiles(string module) => [module + ".cs", module + ".csx"];

    internal override LaunchPlan Plan(Manifest manifest, ModuleSource source, EnhancerHostOptions options, Action<string> track) => new("Roslyn", Isolated: true);

    internal override void WarmUp() => ScriptCompiler.WarmUp();

    internal override IEnhancerModule Prepare(ModuleSource source, IModuleHost host)
    {
        var script = CompiledScript.ReadCached(source, host) ?? ScriptCompiler.Compile(source, host).Cache(source);
        var loader = new EnhancerLoadContext(source, host, script.References);
        var assembly = loader.LoadImage(script.Image, script.Symbols);
        return new AssemblyModule(loader, assembly, source, assembly.EntryPoint is { } main ? () => RunTopLevel(main) : null);
    }

    // A script's entry point blocks on its statements, which would deadlock with an await that returns to this thread.
    private static Task RunTopLevel(MethodInfo main)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        if (main.DeclaringType!.GetMethod("<Initialize>", Any) is { } statements)
        {
            return (Task)statements.Invoke(Activator.CreateInstance(main.DeclaringType, nonPublic: true), null)!;
        }

        return Task.Run(() => main.Invoke(null, main.GetParameters().Length == 0 ? null : [Array.Empty<string>()]));
    }
}
