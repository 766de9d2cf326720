using Jint;

namespace Clapper.Plugins.JavaScript;

/// <summary>ES modules, each enhancer in an engine of its own with no access to .NET.</summary>
public sealed class JavaScriptRuntime : EnhancerRuntime
{
    private static readonly Lazy<Task> s_warm = new(() => Task.Run(LoadAhead));

    public override IReadOnlyList<string> Loaders { get; } = ["js", "javascript", "gjs"];

    internal override IEnumerable<string> CodeFiles(string module) => [module + ".js", module + ".mjs"];

    internal override LaunchPlan Plan(Manifest manifest, ModuleSource source, EnhancerHostOptions options, Action<string> track) => new("Jint", Isolated: false);

    internal override IEnhancerModule Prepare(ModuleSource source, IModuleHost host)
    {
        // The first engine is slow to start. Meanwhile another core loads what it needs next.
        _ = s_warm.Value;
        return new ScriptModule(source, host);
    }

    private static void LoadAhead()
    {
        Engine.PrepareScript("class A { #a = [1].map((b) => ({ b, ...(b ?? new A()) })); get c() { for (const d of `${this.#a}`) { return /^[a-z]+|(?:d)$/gi.test(d) && !d ? 1 : 2; } } }");
        System.Text.RegularExpressions.Regex.Replace("a b", @"(?i)^([a-z][^?#]*)|[\t ]+", match => match.Groups[1].Value);
        _ = (ApiCatalog.Callbacks, ApiCatalog.Context.Members);
    }
}
