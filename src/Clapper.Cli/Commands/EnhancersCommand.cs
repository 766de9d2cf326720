using System.CommandLine;
using Clapper.Plugins;

namespace Clapper.Cli;

internal sealed class EnhancersCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _module = new("MODULE") { Description = "The Module of its manifest." };
    private readonly Argument<string?> _property = new("PROP") { Description = "A global property.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Argument<string?> _value = new("VALUE") { Description = "Its new value.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Argument<string> _folder = new("DIR") { Description = "Where to write them.", DefaultValueFactory = _ => "." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };
    private readonly Option<bool> _load = new("--load") { Description = "Load each enhancer's code, to find those that are broken." };
    private readonly Option<bool> _reset = new("--reset") { Description = "Remove the stored value of PROP, so that its default applies." };

    public EnhancersCommand(Terminal terminal)
        : base("enhancers", "List, configure and install enhancers, and write your own.")
    {
        _terminal = terminal;
        Add(new("list", "List every enhancer that was found, broken ones too. It runs none of them.") { _json, _load }, ListAsync);
        Add(new("info", "Load an enhancer, and show its interfaces, its properties and what runs it.") { _module, _json }, InfoAsync);
        Add(new("config", "Show or set an enhancer's global properties.") { _module, _property, _value, _reset, _json }, ConfigAsync);
        Add(new("enable", "Turn an enhancer on, from now on.") { _module }, (parsed, host) => Switch(parsed, host, enabled: true));
        Add(new("disable", "Turn an enhancer off, from now on.") { _module }, (parsed, host) => Switch(parsed, host, enabled: false));
        Add(new InstallCommand(terminal));
        Add(new("remove", "Remove an enhancer from your own folder. Its settings and stored values stay.") { _module }, Remove);
        Add(new NewCommand(terminal));
        Add(new CheckCommand(terminal));
        Add(new TestCommand(terminal));
        Add(new PackCommand(terminal));
        Add(new("typings", "Write the files that describe the script API to editors and type checkers.") { _folder }, WriteTypings);
    }

    private void Add(Command command, Func<ParseResult, EnhancerHost, Task<int>> run)
    {
        command.SetAction(async (parsed, _) =>
        {
            await using var host = ReferenceHost.Open(ReferenceHost.Options(_terminal));
            return await run(parsed, host).ConfigureAwait(false);
        });
        Add(command);
    }

    private async Task<int> ListAsync(ParseResult parsed, EnhancerHost host)
    {
        foreach (var proxy in parsed.GetValue(_load) ? host.Proxies.ToList() : [])
        {
            await ((Task)proxy.Enhancer.LoadAsync(CancellationToken.None)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        List<EnhancerReport> reports = [.. host.Proxies.Select(EnhancerReport.Of), .. host.Rejected.Select(EnhancerReport.Of)];
        if (parsed.GetValue(_json))
        {
            new JsonLines(_terminal.Results).Write(reports.Select(report => report.Fields));
        }
        else if (reports.Count == 0)
        {
            _terminal.Print($"No enhancers were found in {string.Join(", ", host.Discovery.Folders)}");
        }
        else
        {
            _terminal.Table([["MODULE", "LOADER", "STATUS", "NAME"], .. reports.SelectMany(report => report.Rows())], hasHeader: true);
        }

        return ExitCodes.Success;
    }

    private async Task<int> InfoAsync(ParseResult parsed, EnhancerHost host)
    {
        var proxy = ReferenceHost.Require(host.Proxies, parsed.GetValue(_module)!);
        var report = await EnhancerReport.InFullAsync(proxy).ConfigureAwait(false);
        if (parsed.GetValue(_json))
        {
            new JsonLines(_terminal.Results).Write(report.Fields);
        }
        else
        {
            _terminal.Table([.. report.Details()]);
        }

        return report.Reason is { } reason ? throw new CommandException($"{proxy.ModuleName}: {reason}") : ExitCodes.Success;
    }

    private async Task<int> ConfigAsync(ParseResult parsed, EnhancerHost host)
    {
        var (name, text) = (parsed.GetValue(_property), parsed.GetValue(_value));
        if (parsed.GetValue(_reset) && (name is null || text is not null))
        {
            throw new UsageException("--reset takes a property, and no value");
        }

        var proxy = ReferenceHost.Require(host.Proxies, parsed.GetValue(_module)!);
        var settings = await proxy.GetSettingsAsync().ConfigureAwait(false);
        try
        {
            var properties = name is null ? settings.Properties : [settings.Find(name)];
            if (parsed.GetValue(_reset))
            {
                settings.Reset(name!);
            }
            else if (text is not null)
            {
                settings.SetValue(name!, properties[0].Parse(text));
            }
            else if (parsed.GetValue(_json))
            {
                new JsonLines(_terminal.Results).Write(properties.ToDictionary(property => property.Name, property => EnhancerReport.Shown(property, settings.GetValue(property.Name))));
            }
            else
            {
                properties.ToList().ForEach(property => _terminal.Print($"{(name is null ? property.Name + "=" : "")}{property.Format(settings.GetValue(property.Name))}"));
            }
        }
        catch (ArgumentException error)
        {
            throw new CommandException(error.Message);
        }

        return ExitCodes.Success;
    }

    private Task<int> WriteTypings(ParseResult parsed, EnhancerHost host)
    {
        var folder = Directory.CreateDirectory(parsed.GetValue(_folder)!).FullName;
        EditorFiles.Write(folder, [EditorFiles.TypeScript, EditorFiles.Python, .. Directory.EnumerateFiles(folder, "*.csproj").Any() ? EditorFiles.CSharp : []]);
        return Task.FromResult(ExitCodes.Success);
    }

    private Task<int> Remove(ParseResult parsed, EnhancerHost host)
    {
        var module = parsed.GetValue(_module)!;
        using (var own = new UserEnhancers(host.Services.Options))
        {
            if (own.Remove(module) is { Count: > 0 } removed)
            {
                removed.ForEach(path => _terminal.Print($"Removed {path}"));
                foreach (var orphan in host.Proxies.Where(proxy => proxy.Enhancer.Manifest.Depends.Contains(module) && File.Exists(proxy.ManifestPath)))
                {
                    _terminal.Error($"warning: {orphan.ModuleName} depends on it");
                }

                return Task.FromResult(ExitCodes.Success);
            }
        }

        throw new CommandException(
            $"{module} is not in your own folder but in {ReferenceHost.Require(host.Proxies, module).ModuleDir}; `enhancers disable` turns it off");
    }

    private Task<int> Switch(ParseResult parsed, EnhancerHost host, bool enabled)
    {
        var module = ReferenceHost.Require(host.Proxies, parsed.GetValue(_module)!).ModuleName;
        ReferenceHost.Remember(host, module, enabled);
        _terminal.Print($"{module} is {(enabled ? "enabled" : "disabled")}");
        return Task.FromResult(ExitCodes.Success);
    }
}
