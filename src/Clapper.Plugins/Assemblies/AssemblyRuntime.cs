namespace Clapper.Plugins;

/// <summary>Compiled enhancers. It needs no compiler, so every host has it.</summary>
internal sealed class AssemblyRuntime : EnhancerRuntime
{
    public override IReadOnlyList<string> Loaders { get; } = ["dotnet"];

    internal override IEnumerable<string> CodeFiles(string module) => [module + ".dll"];

    internal override LaunchPlan Plan(Manifest manifest, ModuleSource source, EnhancerHostOptions options, Action<string> track) => new(".NET", Isolated: false);

    internal override IEnhancerModule Prepare(ModuleSource source, IModuleHost host)
    {
        var context = new EnhancerLoadContext(source, host, []);
        try
        {
            return new AssemblyModule(context, (source.IsWatched ? null : StockLoadContext.Find(source.CodeFile)) ?? context.LoadFile(source.CodeFile), source);
        }
        catch (BadImageFormatException)
        {
            context.Unload();
            throw new ScriptException($"{source.CodeFile} is not a .NET assembly, or is damaged");
        }
    }
}
