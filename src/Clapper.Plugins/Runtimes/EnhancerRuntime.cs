namespace Clapper.Plugins;

/// <summary>
/// A language that enhancers can be written in. Making one costs nothing: its engine is loaded with its first
/// enhancer, in whichever process runs that. To add a language from outside, see <see cref="ProcessRuntime"/>.
/// </summary>
public abstract class EnhancerRuntime
{
    private protected EnhancerRuntime()
    {
    }

    /// <summary>The values of a manifest's <c>Loader</c> that it serves, in lower case.</summary>
    public abstract IReadOnlyList<string> Loaders { get; }

    /// <summary>The names that a module's code file may have, relative to its manifest, best first.</summary>
    internal abstract IEnumerable<string> CodeFiles(string module);

    /// <summary>Checks the keys that only this runtime reads.</summary>
    /// <exception cref="ManifestException">One has a value that it does not know.</exception>
    internal virtual void Validate(Manifest manifest)
    {
    }

    /// <summary>Decides, in the player's process and without running or loading anything, how the code is to run.</summary>
    /// <param name="track">Takes each further file of the code, before it is read.</param>
    /// <exception cref="ScriptException">Nothing on this machine can run it.</exception>
    internal abstract LaunchPlan Plan(Manifest manifest, ModuleSource source, EnhancerHostOptions options, Action<string> track);

    /// <summary>In a spare worker: does what it can of <see cref="Prepare"/> before the code is known.</summary>
    internal virtual void WarmUp()
    {
    }

    /// <summary>Starts the engine and compiles the code, on the module's thread. None of the enhancer's code runs yet.</summary>
    /// <exception cref="ScriptException">The code does not compile.</exception>
    internal abstract IEnhancerModule Prepare(ModuleSource source, IModuleHost host);
}

/// <param name="Engine">What runs the code, for users to read.</param>
/// <param name="Isolated">Whether it runs in a worker process, unless the manifest or the application says otherwise.</param>
internal sealed record LaunchPlan(string Engine, bool Isolated)
{
    /// <summary>Why this engine, when the language has more than one.</summary>
    public string? Reason { get; init; }

    /// <summary>The program and arguments of a worker of the runtime's own. Such an enhancer is always isolated.</summary>
    public IReadOnlyList<string>? Command { get; init; }
}
