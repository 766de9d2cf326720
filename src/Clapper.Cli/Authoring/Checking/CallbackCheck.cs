using System.Reflection;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Finds methods that are meant as callbacks, and that the host would never call, or could not.</summary>
internal static class CallbackCheck
{
    // Those of upstream's two bindings.
    private static readonly string[] s_prefixes = ["do_", "vfunc_"];

    public static IEnumerable<Finding> Run(SourceText source, EnhancerDescription description, MatchRules rules) =>
        source.Methods.Select(method => Judge(method, source, description, rules)).OfType<Finding>()

            // An imported file's classes are mostly not the enhancer's.
            .Select(finding => finding with { IsError = finding.File == source.MainFile });

    private static Finding? Judge(Definition method, SourceText source, EnhancerDescription description, MatchRules rules)
    {
        var prefix = Array.Find(s_prefixes, prefix => method.Name.StartsWith(prefix, StringComparison.Ordinal)) ?? "";
        var stem = method.Name[prefix.Length..];
        stem = stem.EndsWith("Async", StringComparison.Ordinal) ? stem[..^"Async".Length] : stem;

        // One that the script calls or passes on itself is its own helper, whatever it is called.
        if (stem is "" or ['_', ..] || source.CountOf(method.Name) > 1
            || (Spelling.Nearest(stem, ApiCatalog.Callbacks.Keys) ?? (stem is ['o' or 'O', 'n', .. var rest] ? Spelling.Nearest(rest, ApiCatalog.Callbacks.Keys) : null)) is not { } wireName)
        {
            return null;
        }

        var (callback, extension) = (ApiCatalog.Callbacks[wireName], Path.GetExtension(method.File));

        // Everyday words such as "pause" are near these two, and are typing slips only where the manifest asks for that kind.
        if (callback.IsAsync && !stem.Equals(wireName, StringComparison.OrdinalIgnoreCase) && !(callback.Info.DeclaringType == typeof(IExtractable) ? rules.TakesUris : rules.TakesData))
        {
            return null;
        }

        var right = extension switch
        {
            ".cs" or ".csx" => callback.Info.Name,
            ".py" => (prefix == "" && source.Find(@"gi\.repository") is null ? "" : "do_") + wireName,
            _ => prefix == "" && source.Find("registerClass") is null ? Names.Camel(callback.Name) : "vfunc_" + wireName,
        };
        var kind = callback.Info.DeclaringType!.Name;
        return (IsCalled: description.Methods.Contains(wireName), IsRight: method.Name == right) switch
        {
            (true, true) when extension == ".py" && right == wireName => JudgeParameters(method, callback),
            (true, _) => null,
            (_, false) => new(method.File, method.Line, $"'{method.Name}' is no callback, and is never called", $"did you mean '{right}'?"),
            _ => new(method.File, method.Line, $"'{method.Name}' is never called", extension switch
            {
                ".cs" or ".csx" => $"the class must implement {kind}, and the method be public and take ({string.Join(", ", ((MethodInfo)callback.Info).GetParameters().Select(Describe))})",
                ".py" => $"it must be a method of the enhancer's class, and that must derive from {(right == wireName ? "clapper" : "Clapper")}.{kind[1..]}",
                _ => "it must be a method of the class that the file exports, as in `export default class`",
            }),
        };
    }

    private static string Describe(ParameterInfo parameter) => $"{parameter.ParameterType.Name.Split('`')[0]} {parameter.Name}";

    private static Finding? JudgeParameters(Definition method, ApiMember callback)
    {
        string[] wanted = ["self", .. callback.Parameters.Select(parameter => Names.Snake(parameter.Name!)), .. callback.IsAsync ? ["cancellable"] : Array.Empty<string>()];
        var given = method.Parameters?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return given is null || given.Any(name => name[0] is '*' or '/') || (given.Length >= wanted.Length && given.Count(name => !name.Contains('=')) <= wanted.Length)
            ? null
            : new(method.File, method.Line, $"'{method.Name}' has {given.Length} parameters, and is called with {wanted.Length}", $"write def {method.Name}({string.Join(", ", wanted)})");
    }
}
