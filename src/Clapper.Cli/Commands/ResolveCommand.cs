using System.CommandLine;
using Clapper.Plugins;

namespace Clapper.Cli;

internal sealed class ResolveCommand : Command
{
    private readonly Terminal _terminal;
    private readonly EnhancerOptions _enhancers;
    private readonly Argument<string[]> _uris = new("URI") { Description = "Paths, folders or URIs.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON, with durations, tags and markers." };
    private readonly Option<bool> _recursive = new("--recursive") { Description = "Open the entries too, until only media is left." };
    private readonly Option<bool> _explain = new("--explain") { Description = "Also say which enhancers were considered, why each matched or not, and how long it took." };

    public ResolveCommand(Terminal terminal)
        : base("resolve", "Run extractors and parsers, and print what would be played.")
    {
        _terminal = terminal;
        Add(_uris);
        Add(_json);
        Add(_recursive);
        Add(_explain);
        _enhancers = new(this, terminal);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var given = parsed.GetValue(_uris)!.Select(OptionValues.Item).ToList();
        using var interruption = new Interruption();
        await using var host = _enhancers.OpenHost(parsed, watch: false);
        var proxies = host.Proxies.Copy();
        var explanation = parsed.GetValue(_explain) ? new Explanation(proxies) : null;
        var resolver = new MediaResolver(proxies) { Observer = explanation };
        List<MediaItem> items = [];
        var failed = false;
        try
        {
            await _enhancers.ApplyAsync(parsed, proxies, interruption.Token).ConfigureAwait(false);
            foreach (var item in given)
            {
                try
                {
                    items.AddRange(await resolver.ResolveAsync(item, parsed.GetValue(_recursive), Report, interruption.Token).ConfigureAwait(false));
                }
                catch (MediaException error)
                {
                    Report(error);
                }
            }
        }
        catch (OperationCanceledException)
        {
            throw new CommandException("interrupted");
        }

        if (parsed.GetValue(_json))
        {
            Dictionary<string, object?> output = new() { ["items"] = new ItemList(items) };
            if (explanation is not null)
            {
                output["explain"] = explanation.Fields;
            }

            new JsonLines(_terminal.Results).Write(output);
        }
        else
        {
            explanation?.Print(_terminal);
            items.ForEach(item => _terminal.Print(item.GetTag(TagNames.Title) is string title ? $"{item.Uri}\t{title}" : item.Uri));
        }

        return failed ? ExitCodes.Failed : ExitCodes.Success;

        void Report(MediaException error)
        {
            failed = true;
            _terminal.Error(error.Message);
        }
    }
}
