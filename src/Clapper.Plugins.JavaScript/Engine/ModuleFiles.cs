using Jint;
using Jint.Runtime;
using Jint.Runtime.Modules;

namespace Clapper.Plugins.JavaScript;

/// <summary>Serves <c>import</c>: files of the enhancer's own folder and its dependencies', <c>clapper</c>, and <c>gi://</c>.</summary>
internal sealed class ModuleFiles(ModuleSource source, IModuleHost host) : IModuleLoader
{
    private const string Api = "clapper";
    private const string ApiObject = "clapper:api";
    private const string Introspection = "gi://";

    private Module? _main;

    /// <summary>Set once the engine exists, before anything is imported.</summary>
    public Builtins Builtins { get; set; } = null!;

    /// <summary>Whether a file is the enhancer's to read. A link in its folder may lead anywhere: its author put it there.</summary>
    public bool IsOwn(string path) => source.DependencyFolders.Prepend(source.Folder).Any(folder => Links.IsInside(path, folder));

    // A refusal is left to LoadModule, where it can be an error that the script may catch.
    public ResolvedSpecifier Resolve(string? referencingModuleLocation, ModuleRequest moduleRequest)
    {
        var name = moduleRequest.Specifier;
        var path = name.Contains('\0') ? null
            : name is ['/', ..] || name.StartsWith("./", StringComparison.Ordinal) || name.StartsWith("../", StringComparison.Ordinal)
                ? Path.GetFullPath(name, referencingModuleLocation is ['/', ..] ? Path.GetDirectoryName(referencingModuleLocation)! : source.Folder)
            : FileUri.ToPath(name) is { } named ? Path.GetFullPath(named)
            : source.DependencyFolders.Select(folder => Path.GetFullPath(name.EndsWith(".js", StringComparison.Ordinal) ? name : name + ".js", folder)).FirstOrDefault(File.Exists);
        return new(moduleRequest, name is Api ? name : path ?? name, null, SpecifierType.Bare);
    }

    public Module LoadModule(Engine engine, ResolvedSpecifier resolved)
    {
        var key = resolved.Key;
        return key switch
        {
            Api => ModuleFactory.BuildSourceTextModule(
                engine, resolved, $"import api from '{ApiObject}'; export default api; export const {{ {string.Join(", ", Builtins.Api.GetOwnPropertyKeys(Types.String))} }} = api;"),
            ApiObject => ModuleFactory.BuildJsonModule(engine, Builtins.Api, key),
            _ when key.StartsWith(Introspection, StringComparison.Ordinal) =>
                ModuleFactory.BuildJsonModule(engine, Builtins.Require("gi/repository").Get("load").Call(key[Introspection.Length..]), key),
            ['/', ..] when !IsOwn(key) => throw Refusal($"it is outside the enhancer's own folder, {source.Folder}"),
            ['/', ..] => LoadFile(),
            _ => throw Refusal("only \"clapper\", \"gi://…\" and files of the enhancer's own folder, as in \"./helper.js\", can be imported"),
        };

        Module LoadFile()
        {
            host.Track(key);
            string text;
            try
            {
                text = TextDetection.Decode(File.ReadAllBytes(key));
            }
            catch (Exception error) when (AtomicFile.IsFileError(error))
            {
                throw Refusal(error is FileNotFoundException or DirectoryNotFoundException ? $"there is no file {key}" : error.Message);
            }

            return key.EndsWith(".json", StringComparison.Ordinal) ? ModuleFactory.BuildJsonModule(engine, resolved, text) : Parse(engine, key, text);
        }

        JavaScriptException Refusal(string cause) => new(engine.Intrinsics.Error, $"cannot import \"{resolved.ModuleRequest.Specifier}\": {cause}");
    }

    /// <summary>Compiles the main file, so that a syntax error is known before any code has run.</summary>
    /// <exception cref="ScriptException">It does not compile.</exception>
    public void Check(Engine engine)
    {
        try
        {
            var request = new ModuleRequest(source.CodeFile, []);
            _main = LoadModule(engine, Resolve(null, request));
        }
        catch (JavaScriptException error)
        {
            throw new ScriptException($"{error.Error}", Errors.FramesOf(error.Error.Get("stack").ToString()));
        }
    }

    private Module Parse(Engine engine, string path, string text)
    {
        if (path == source.CodeFile && _main is not null)
        {
            return _main;
        }

        try
        {
            var options = new ModulePreparationOptions { ParsingOptions = new() { Tolerant = false, RegexTimeout = source.Limits.ShortestTime } };
            return ModuleFactory.BuildSourceTextModule(engine, Engine.PrepareModule(text, path, options));
        }
        catch (ScriptPreparationException failure)
        {
            var syntax = (failure.InnerException as Acornima.ParseErrorException)?.Error;
            var error = engine.Construct("SyntaxError", syntax?.Description ?? "it is nested too deeply");
            error.Set("stack", $"    at {path}:{syntax?.LineNumber ?? 0}:{syntax?.Column + 1 ?? 0}");
            throw new JavaScriptException(error);
        }
    }
}
