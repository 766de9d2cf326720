namespace Clapper.Plugins;

/// <summary>A language that is served by a program which speaks the worker protocol of docs/protocol.md.</summary>
/// <param name="loader">The manifest's <c>Loader</c>.</param>
/// <param name="extension">Of a module's code file, with its dot.</param>
/// <param name="command">The program and its first arguments.</param>
public sealed class ProcessRuntime(string loader, string extension, params IReadOnlyList<string> command) : EnhancerRuntime
{
    private readonly string[] _command = command.Count > 0 ? [.. command] : throw new ArgumentException("the command needs a program", nameof(command));

    public override IReadOnlyList<string> Loaders { get; } = [loader.ToLowerInvariant()];

    internal override IEnumerable<string> CodeFiles(string module) => [module + extension];

    internal override LaunchPlan Plan(Manifest manifest, ModuleSource source, EnhancerHostOptions options, Action<string> track) =>
        new(Path.GetFileName(_command[0]), Isolated: true) { Command = _command };

    internal override IEnhancerModule Prepare(ModuleSource source, IModuleHost host) =>
        throw new InvalidOperationException("a plan with a command is always run by that command");
}
