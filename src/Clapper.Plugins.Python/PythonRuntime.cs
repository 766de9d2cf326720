namespace Clapper.Plugins.Python;

/// <summary>Python modules: on IronPython where it can serve them, and otherwise on the system's CPython.</summary>
public sealed class PythonRuntime : EnhancerRuntime
{
    private const string Key = "X-Python";

    // Only a worker warms one, and it lasts until that process ends.
    private static IronModule? s_warm;

    public override IReadOnlyList<string> Loaders { get; } = ["python", "python3"];

    internal override IEnumerable<string> CodeFiles(string module) => [module + ".py", Path.Join(module, "__init__.py")];

    internal override void Validate(Manifest manifest) => PinOf(manifest);

    internal override LaunchPlan Plan(Manifest manifest, ModuleSource source, EnhancerHostOptions options, Action<string> track)
    {
        if (!Directory.Exists(PythonFolders.Host))
        {
            throw new ScriptException($"it needs {PythonFolders.Host}, which is missing: the application must ship the python folder of Clapper.Plugins.Python");
        }

        // Scanned even when it is pinned, since that is also how its files are found.
        var scan = new SourceScan(source, track);
        var (onCPython, reason) = (PinOf(manifest), scan.NeedsClr, scan.NeedsCPython) switch
        {
            ({ } pin, _, _) => (pin == "cpython", $"its manifest has {Key}={pin}"),
            (_, { } clr, _) => (false, $"{clr}, which only IronPython has"),
            (_, _, { } need) => (true, $"{need}, which IronPython cannot serve"),
            _ => (false, "it uses no syntax or module that IronPython lacks"),
        };
        return onCPython
            ? new("CPython", Isolated: true) { Reason = reason, Command = CPython.WorkerCommand(options, reason) }
            : new("IronPython", Isolated: true) { Reason = reason };
    }

    internal override void WarmUp() => s_warm = new IronModule();

    internal override IEnhancerModule Prepare(ModuleSource source, IModuleHost host) => (Interlocked.Exchange(ref s_warm, null) ?? new()).Prepare(source, host);

    private static string? PinOf(Manifest manifest) => manifest.Choice(Key, "ironpython", "cpython");
}
