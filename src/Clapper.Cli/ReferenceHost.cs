using Clapper.Plugins;
using Clapper.Plugins.CSharp;
using Clapper.Plugins.JavaScript;
using Clapper.Plugins.Python;
using Microsoft.Extensions.Logging;

namespace Clapper.Cli;

/// <summary>The reference player's enhancer host: every language, and the user's remembered choices of what is on.</summary>
internal static class ReferenceHost
{
    private const string Group = "Enabled";

    public static EnhancerHostOptions Options(ILoggerFactory log) =>
        new() { LoggerFactory = log, Runtimes = { new JavaScriptRuntime(), new PythonRuntime(), new CSharpRuntime() } };

    public static EnhancerHost Open(EnhancerHostOptions options)
    {
        var host = new EnhancerHost(options);
        using var file = Choices(host);
        foreach (var (module, entry) in file.Read(Group))
        {
            if (entry.Raw?.ToLowerInvariant() is "true" or "false")
            {
                host.Proxies.SetAllowed(Uri.UnescapeDataString(module), bool.Parse(entry.Raw));
            }
            else
            {
                file.Warn($"{file.Path}:{entry.Line}: the value must be true or false; the line is ignored");
            }
        }

        return host;
    }

    /// <exception cref="IOException">The choice cannot be saved.</exception>
    public static void Remember(EnhancerHost host, string module, bool enabled)
    {
        using var file = Choices(host);
        file.Write(Group, Uri.EscapeDataString(module), enabled ? "true" : "false");
    }

    /// <exception cref="CommandException">It is not installed, or its manifest was rejected.</exception>
    public static EnhancerProxy Require(EnhancerProxyList proxies, string module) => proxies.GetProxyByModule(module) ?? throw new CommandException(
        proxies.Host.Rejected.FirstOrDefault(file => file.ModuleName == module) is { } rejected ? $"{module} cannot be used: {rejected.Reason}"
        : (proxies.FirstOrDefault(proxy => Names.Match(proxy.FriendlyName, module))?.ModuleName ?? Spelling.Nearest(module, proxies.Select(proxy => proxy.ModuleName))) is { } near
            ? $"no enhancer has the module '{module}'; did you mean '{near}'?"
        : $"no enhancer has the module '{module}'; `enhancers list` shows those that are installed");

    private static SettingsFile Choices(EnhancerHost host) =>
        new(Path.Join(host.Services.Options.ConfigFolder, "clapper-net", "player.conf"), host.Services.Reporter.Logger);
}
