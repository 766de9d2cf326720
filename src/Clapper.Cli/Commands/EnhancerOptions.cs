using System.CommandLine;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>The options with which <c>play</c> and <c>resolve</c> steer enhancers for one run.</summary>
internal sealed class EnhancerOptions
{
    private readonly Terminal _terminal;
    private readonly Option<string[]> _enable = Repeatable("--enable", "MODULE", "Turn an enhancer on. Reactables are off unless enabled.");
    private readonly Option<string[]> _disable = Repeatable("--disable", "MODULE", "Turn an enhancer off.");
    private readonly Option<string[]> _set = Repeatable("--set", "MODULE.PROP=VALUE", "Set a local property.");
    private readonly Option<double?> _timeout = Timeout();
    private readonly Option<double?> _memory = OptionValues.Of(
        "--enhancer-memory", "MIB", "The memory limit for each enhancer, in place of 1024.", "a number of mebibytes, 16 or more", text => OptionValues.Number(text, 16, 1e9));

    public EnhancerOptions(Command command, Terminal terminal)
    {
        _terminal = terminal;
        Array.ForEach<Option>([_enable, _disable, _set, _timeout, _memory], command.Options.Add);
    }

    public static Option<double?> Timeout() => OptionValues.Of(
        "--enhancer-timeout",
        "SECONDS",
        "The time limit for each call to an enhancer, in place of 60 for an extraction or a parse and 10 for a callback.",
        "a number of seconds above 0",
        text => OptionValues.Number(text, 0.001, 1e9));

    public static EnhancerLimits WithTimeout(EnhancerLimits limits, double? seconds) =>
        seconds is { } given ? limits with { CallTime = TimeSpan.FromSeconds(given), CallbackTime = TimeSpan.FromSeconds(given) } : limits;

    public EnhancerHost OpenHost(ParseResult parsed, bool watch)
    {
        var options = ReferenceHost.Options(_terminal);
        options.Watch = watch;
        options.Limits = WithTimeout(options.Limits, parsed.GetValue(_timeout));
        if (parsed.GetValue(_memory) is { } mebibytes)
        {
            options.Limits = options.Limits with { MemoryBytes = (long)mebibytes << 20 };
        }

        var host = ReferenceHost.Open(options);
        foreach (var file in host.Rejected.Where(file => file.Status == EnhancerStatus.Broken))
        {
            _terminal.Error($"warning: {file.Reason}");
        }

        return host;
    }

    public string[] Disabled(ParseResult parsed) => parsed.GetValue(_disable) ?? [];

    /// <param name="proxies">A player's own list.</param>
    public async Task ApplyAsync(ParseResult parsed, EnhancerProxyList proxies, CancellationToken cancellation)
    {
        foreach (var (option, allowed) in new[] { (_enable, true), (_disable, false) })
        {
            foreach (var module in parsed.GetValue(option) ?? [])
            {
                Find(proxies, module);
                proxies.SetAllowed(module, allowed);
            }
        }

        await Task.WhenAll((parsed.GetValue(_set) ?? []).Select(setting => SetAsync(proxies, setting, cancellation))).ConfigureAwait(false);
    }

    private static Option<string[]> Repeatable(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description + " May be repeated." };

    /// <returns>Null under <c>--watch</c> for an enhancer that is yet to be written, or mended.</returns>
    private EnhancerProxy? Find(EnhancerProxyList proxies, string module)
    {
        try
        {
            return ReferenceHost.Require(proxies, module);
        }
        catch (CommandException error) when (proxies.Host.Services.Options.Watch)
        {
            _terminal.Error($"warning: {error.Message}");
            return null;
        }
        catch (CommandException error) when (!proxies.Host.Rejected.Any(file => file.ModuleName == module))
        {
            throw new UsageException(error.Message);
        }
    }

    private async Task SetAsync(EnhancerProxyList proxies, string setting, CancellationToken cancellation)
    {
        // A module's name may have dots in it, and a property's may not. The value may be secret, so it is not shown.
        var target = setting.Split('=')[0];
        var dot = target.LastIndexOf('.');
        if (dot <= 0 || target == setting)
        {
            throw new UsageException($"--set takes MODULE.PROP=VALUE, and '{target}' is not the start of that");
        }

        var (module, name, text) = (target[..dot], target[(dot + 1)..], setting[(target.Length + 1)..]);
        proxies.SetLocal(module, name, new TypedText(text));
        try
        {
            if (Find(proxies, module) is { } proxy)
            {
                (await proxy.Enhancer.DescribeAsync(cancellation).ConfigureAwait(false)).Description!.Find(module, name, EnhancerParamFlags.Local).Parse(text);
            }
        }
        catch (ArgumentException error)
        {
            throw new UsageException($"--set {target}: {error.Message}");
        }
        catch (EnhancerException)
        {
            // An enhancer that does not load affects only itself, and is reported when it is needed.
        }
    }
}
