using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>What <c>enhancers list</c> and <c>info</c> say of one manifest, as JSON fields or as text.</summary>
internal sealed class EnhancerReport
{
    private readonly Manifest? _manifest;
    private List<(EnhancerProperty Property, object? Value)> _properties = [];

    private EnhancerReport(string module, string path, Manifest? manifest, string status, string? reason)
    {
        _manifest = manifest;
        Reason = reason;
        Fields = new()
        {
            ["module"] = module,
            ["name"] = manifest?.Name,
            ["loader"] = manifest?.Loader,
            ["status"] = status,
            ["reason"] = reason,
            ["enabled"] = false,
            ["version"] = manifest?.Version,
            ["description"] = manifest?.Description,
            ["path"] = path,
            ["interfaces"] = null,
        };
    }

    public Dictionary<string, object?> Fields { get; }

    /// <summary>Why it cannot be used.</summary>
    public string? Reason { get; }

    public static EnhancerReport Of(RejectedEnhancer file) => new(file.ModuleName, file.ManifestPath, file.Manifest, Names.Snake($"{file.Status}"), file.Reason);

    /// <summary>Runs no code, so the interfaces are there only if it has been loaded before.</summary>
    public static EnhancerReport Of(EnhancerProxy proxy) => Of(proxy, proxy.Problem);

    public static async Task<EnhancerReport> InFullAsync(EnhancerProxy proxy)
    {
        EnhancerReport report;
        try
        {
            var settings = await proxy.GetSettingsAsync().ConfigureAwait(false);
            var properties = await proxy.GetTargetPropertiesAsync().ConfigureAwait(false);
            report = Of(proxy);
            report._properties = [.. properties.Select(property => (property, settings.Properties.Any(global => global.Name == property.Name) ? settings.GetValue(property.Name) : property.DefaultValue))];
        }
        catch (EnhancerException error)
        {
            report = Of(proxy, error.Detail);
        }

        var plan = PlanOf(proxy);
        report.Fields["runtime"] = plan?.Engine;
        report.Fields["runtime_reason"] = plan?.Reason;
        report.Fields["isolation"] = plan is null ? null : plan.Isolated ? "process" : "none";
        report.Fields["depends"] = proxy.Enhancer.Manifest.Depends;
        report.Fields["extra"] = proxy.Enhancer.Manifest.ExtraKeys.ToDictionary(key => key, object? (key) => proxy.GetExtraData(key));
        report.Fields["properties"] = report._properties.Select(entry => Describe(entry.Property, entry.Value));
        return report;
    }

    public static object? Shown(EnhancerProperty property, object? value) => property.IsSecret && value is not null ? property.Format(value) : value;

    public IEnumerable<string?[]> Rows()
    {
        yield return [Text("module"), Text("loader"), Fields["status"] is "ok" && Fields["enabled"] is false ? "off" : Text("status"), Text("name")];
        if (Reason is not null)
        {
            yield return [$"  {Reason}"];
        }
    }

    public IEnumerable<string?[]> Details()
    {
        string?[][] rows =
        [
            ["Module", Text("module")],
            ["Name", Text("name")],
            ["Description", Text("description")],
            ["Version", Text("version")],
            ["Authors", string.Join(", ", _manifest!.List("Authors"))],
            ["Website", _manifest.Text("Website")],
            ["Manifest", Text("path")],
            ["Loader", Text("loader")],
            ["Runtime", Text("runtime") is { } engine ? $"{engine}, in {(Fields["isolation"] is "process" ? "a worker process" : "the player")}" : null],
            ["Why", Text("runtime_reason")],
            ["Status", Text("status")],
            ["Enabled", Fields["enabled"] is true ? "yes" : "no"],
            ["Interfaces", string.Join(", ", Fields["interfaces"] as IEnumerable<string> ?? [])],
            ["Depends", string.Join(", ", _manifest.Depends)],
            .. _manifest.ExtraKeys.Select(key => new[] { key, _manifest.Text(key) }),
            .. _properties.Select((entry, index) => new[] { index == 0 ? "Properties" : "", Summarize(entry.Property, entry.Value) }),
        ];
        return rows.Where(row => !string.IsNullOrEmpty(row[1]));
    }

    private static EnhancerReport Of(EnhancerProxy proxy, string? problem)
    {
        var status = problem is not null ? "broken" : proxy.ExplicitlyAllowed == false ? "disabled" : "ok";
        var report = new EnhancerReport(proxy.ModuleName, proxy.ManifestPath, proxy.Enhancer.Manifest, status, problem);
        report.Fields["enabled"] = proxy.TargetCreationAllowed;
        report.Fields["interfaces"] = proxy.Enhancer.Known?.Description is { } description ? NamesOf(description.Interfaces) : null;
        return report;
    }

    private static LaunchPlan? PlanOf(EnhancerProxy proxy)
    {
        try
        {
            return proxy.Enhancer.Plan();
        }
        catch (ScriptException)
        {
            // Loading has failed for the same reason, which the report gives.
            return null;
        }
    }

    private static List<string> NamesOf<T>(T flags)
        where T : struct, Enum =>
        [.. Enum.GetValues<T>().Where(flag => !flag.Equals(default(T)) && flags.HasFlag(flag)).Select(flag => flag.ToString().ToLowerInvariant())];

    private static Dictionary<string, object?> Describe(EnhancerProperty property, object? value) => new()
    {
        ["name"] = property.Name,
        ["type"] = property.Type.ToString().ToLowerInvariant(),
        ["flags"] = NamesOf(property.Flags),
        ["default"] = Shown(property, property.DefaultValue),
        ["value"] = Shown(property, value),
        ["minimum"] = property.Minimum,
        ["maximum"] = property.Maximum,
        ["values"] = property.Type == EnhancerPropertyType.Enum ? property.Values : null,
        ["nick"] = property.Nick,
        ["blurb"] = property.Blurb,
    };

    private static string Summarize(EnhancerProperty property, object? value) =>
        $"{property.Name}={property.Format(value)}  ({property.Type.ToString().ToLowerInvariant()}: {property.Expected}; {string.Join(", ", NamesOf(property.Flags))}"
        + $"{(Equals(value, property.DefaultValue) || property.IsSecret ? "" : $"; default '{property.Format(property.DefaultValue)}'")})  {property.Blurb ?? property.Nick}";

    private string? Text(string field) => Fields.GetValueOrDefault(field) as string;
}
