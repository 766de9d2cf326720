namespace Clapper.Plugins;

/// <summary>Finds an enhancer's code, decides where it runs, and starts a session there.</summary>
internal static class Launcher
{
    public static IEnumerable<string> Candidates(Manifest manifest, EnhancerRuntime runtime) =>
        runtime.CodeFiles(CodeName(manifest)).Select(name => Path.Join(manifest.Folder, name));

    /// <returns>Null when the code file is there.</returns>
    public static string? WhyMissing(Manifest manifest, EnhancerRuntime runtime) => Candidates(manifest, runtime).Any(File.Exists) ? null : manifest.Error(
        "Module",
        $"its code is missing: there is no {string.Join(" or ", runtime.CodeFiles(CodeName(manifest)))} beside the manifest"
        + (manifest.Text("Loader") is null ? ". For a script, add Loader=js, Loader=python or Loader=csharp" : "")).Message;

    /// <param name="track">Gets each file that the outcome rests on.</param>
    /// <exception cref="ScriptException">The code or a dependency is missing, or nothing can run it.</exception>
    public static (ModuleSource Source, LaunchPlan Plan) Plan(
        Manifest manifest, EnhancerRuntime runtime, Dependencies dependencies, EnhancerHostOptions options, Action<string> track)
    {
        var candidates = Candidates(manifest, runtime).ToList();
        candidates.ForEach(track);
        if ((WhyMissing(manifest, runtime) ?? dependencies.Problem) is { } problem)
        {
            throw new ScriptException(problem);
        }

        var source = new ModuleSource(
            manifest.Module, manifest.Folder, candidates.First(File.Exists), dependencies.Folders, options.CacheFolderOf(manifest.Module), options.Limits)
        {
            IsWatched = options.Watch,
        };
        var plan = runtime.Plan(manifest, source, options, track);
        return (source, plan with
        {
            Isolated = plan.Command is not null || options.Isolation switch
            {
                EnhancerIsolation.Process => true,
                EnhancerIsolation.None => false,
                _ => manifest.Isolated ?? plan.Isolated,
            },
        });
    }

    /// <exception cref="ScriptException">A worker could not be started.</exception>
    public static IEnhancerSession Start(EnhancerRuntime runtime, ModuleSource source, LaunchPlan plan, SharedServices services, IModuleHost host) =>
        plan.Isolated ? services.Workers.Take(plan.Command ?? WorkerProcess.CommandFor(runtime, services.Options.WorkerFolder), source, host) : new LocalSession(runtime, source, host);

    // Only an assembly can hold the classes of several modules.
    private static string CodeName(Manifest manifest) =>
        manifest.Loader == "dotnet" && manifest.Extra("Assembly") is { Length: > 0 } assembly ? Path.GetFileName(assembly) : manifest.Module;
}
