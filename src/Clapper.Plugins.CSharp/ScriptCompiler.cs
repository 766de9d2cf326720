using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Clapper.Plugins.CSharp;

internal static class ScriptCompiler
{
    // Those of the .NET SDK, so that a file compiles the same here and in a project.
    private static readonly string[] s_implicitUsings =
        ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading", "System.Threading.Tasks"];

    // Roslyn keeps what it has read of a reference for as long as that lives. These are mapped, since
    // MetadataReference.CreateFromFile would copy the whole framework into memory that counts against the script's limit.
    private static readonly Lazy<List<PortableExecutableReference>> s_shared =
        new(() => [.. FrameworkAssemblies().Append(typeof(IEnhancer).Assembly.Location).Select(path => AssemblyMetadata.CreateFromFile(path).GetReference(filePath: path))]);

    /// <exception cref="ScriptException">It does not compile. The first error is given, with its file and line.</exception>
    public static CompiledScript Compile(ModuleSource source, IModuleHost host) => Compile(source, new ScriptFiles(source.CodeFile, host));

    /// <summary>Compiles a script with the usual ingredients, so that the next finds Roslyn loaded and the framework's symbols read.</summary>
    public static void WarmUp() => Compile(new("warm", "/", "/warm.cs", [], null, new()), new ScriptFiles("/warm.cs", """
        using Clapper;
        public sealed class Warm : IExtractable, IReactable
        {
            [EnhancerProperty] public string Name { get; set; } = "";
            public void PlayedItemChanged(MediaItem item) => this.Context.SetTimeout(TimeSpan.FromSeconds(1), () => this.Player.Volume = 1);
            public async Task ExtractAsync(Uri uri, Harvest harvest, CancellationToken cancellation)
            {
                foreach (var line in (await this.Http.GetAsync($"{uri}{Name}")).Text.Split('\n').Where(line => line.Length > 0)) harvest.AddTag("a", line);
            }
        }
        """));

    private static CompiledScript Compile(ModuleSource source, ScriptFiles files)
    {
        var asScript = !files.NeedsOrdinaryCSharp && (files.HasTopLevelCode || source.CodeFile.EndsWith(".csx", StringComparison.Ordinal));
        var dialect = ScriptFiles.Dialect.WithKind(asScript ? SourceCodeKind.Script : SourceCodeKind.Regular);
        var sources = asScript ? files.Sources : [.. files.Sources, ("implicit usings", string.Concat(s_implicitUsings.Select(name => $"global using {name};")))];
        var compilation = CSharpCompilation.Create(
            source.Module,
            sources.Select(file => CSharpSyntaxTree.ParseText(file.Text, dialect, file.Path, Encoding.UTF8)),
            s_shared.Value.Concat(files.References.Select(path => MetadataReference.CreateFromFile(path))),
            new CSharpCompilationOptions(
                asScript || files.HasTopLevelCode ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
                usings: asScript ? s_implicitUsings : null,

                // Optimised code loses lines and inlined calls from its stack, and takes longer to start.
                optimizationLevel: OptimizationLevel.Debug,
                allowUnsafe: true,
                nullableContextOptions: NullableContextOptions.Annotations));

        using MemoryStream image = new(), symbols = new();
        var result = compilation.Emit(image, symbols, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.PortablePdb));
        if (!result.Success)
        {
            var errors = result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).ToList();
            var place = errors[0].Location.GetMappedLineSpan();
            throw new ScriptException(
                $"error {errors[0].Id}: {errors[0].GetMessage(CultureInfo.InvariantCulture)}{(errors.Count > 1 ? $", the first of {errors.Count} errors" : "")}",
                [place.IsValid ? new(place.Path, place.StartLinePosition.Line + 1, null) : new(source.CodeFile, 0, null)]);
        }

        return new(image.ToArray(), symbols.ToArray(), files.References, files.Stamps);
    }

    private static IEnumerable<string> FrameworkAssemblies() => Directory.EnumerateFiles(RuntimeEnvironment.GetRuntimeDirectory(), "*.dll")
        .Where(path => Path.GetFileName(path) is var name && !name.Contains(".Native", StringComparison.Ordinal)
            && (name.StartsWith("System.", StringComparison.Ordinal) || name.StartsWith("Microsoft.", StringComparison.Ordinal) || name is "netstandard.dll" or "mscorlib.dll"));
}
