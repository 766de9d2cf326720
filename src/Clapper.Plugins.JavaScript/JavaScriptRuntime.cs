namespace Clapper.Plugins.JavaScript;

/// <summary>ES modules, each enhancer in an engine of its own with no access to .NET.</summary>
public sealed class JavaScriptRuntime : EnhancerRuntime
{
    public override IReadOnlyList<string> Loaders { get; } = ["js", "javascript", "gjs"];

    internal override IEnumerable<string> CodeFiles(string module) => [module + ".js", module + ".mjs"];

    internal override LaunchPlan Plan(Manifest manifest, ModuleSource source, EnhancerHostOptions options, Action<string> track) => new("Jint", Isolated: false);

    internal override IEnhancerModule Prepare(ModuleSource source, IModuleHost host) => new ScriptModule(source, host);
}
