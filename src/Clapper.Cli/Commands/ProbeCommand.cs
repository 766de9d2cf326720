using System.CommandLine;
using Clapper.Plugins;

namespace Clapper.Cli;

internal sealed class ProbeCommand : Command
{
    private readonly Terminal _terminal;
    private readonly EnhancerOptions _enhancers;
    private readonly Argument<string> _uri = new("URI") { Description = "A path or a URI." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };
    private readonly Option<bool> _preferId3v1 = new("--prefer-id3v1") { Description = "Let ID3v1 tags win over ID3v2." };

    public ProbeCommand(Terminal terminal)
        : base("probe", "Show the tags, chapters and streams of media, without playing it.")
    {
        _terminal = terminal;
        Add(_uri);
        Add(_json);
        Add(_preferId3v1);
        _enhancers = new(this, terminal);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static Dictionary<string, object?> FieldsOf(MediaStream stream) =>
        ApiCatalog.Find(stream.GetType())!.FieldsOf(stream).Prepend(new("type", stream.StreamType)).ToDictionary();

    private static string Show(object? value) => value switch
    {
        TagImage image => image.Uri ?? $"{image.MediaType}, {Sizes.Format(image.Data.Length)}",
        TimeSpan time => Display.Clock(time),
        _ => $"{value}",
    };

    private async Task<int> RunAsync(ParseResult parsed)
    {
        using var interruption = new Interruption();
        await using var host = _enhancers.OpenHost(parsed, watch: false);
        var proxies = host.Proxies.Copy();
        MediaDescription media;
        try
        {
            await _enhancers.ApplyAsync(parsed, proxies, interruption.Token).ConfigureAwait(false);
            media = await MediaDescription.ProbeAsync(OptionValues.Item(parsed.GetValue(_uri)!), proxies, parsed.GetValue(_preferId3v1), interruption.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is MediaException or OperationCanceledException)
        {
            throw new CommandException(error is MediaException ? error.Message : "interrupted");
        }

        if (parsed.GetValue(_json))
        {
            new JsonLines(_terminal.Results).Write(new Dictionary<string, object?>
            {
                ["title"] = media.Title,
                ["duration"] = media.Duration,
                ["seekable"] = media.Seekable,
                ["tags"] = media.Tags,
                ["markers"] = media.Markers,
                ["streams"] = media.Streams.Select(FieldsOf),
            });
        }
        else
        {
            _terminal.Table(
            [
                ["length", media.Duration is { } length ? Show(length) : "unknown"],
                .. media.Tags.SelectMany(tag => tag.Value.Select(value => new[] { tag.Key, Show(value) })),
                .. media.Markers.Select(marker => new[] { Names.Snake($"{marker.MarkerType}"), $"{Show(marker.Start)} {marker.Title}" }),
                .. media.Streams.Select(stream => new[]
                {
                    $"{Names.Snake($"{stream.StreamType}")} {stream.Index}",
                    string.Join(' ', FieldsOf(stream).Skip(2).Where(field => field.Value is not (null or 0L or 0.0)).Select(field => $"{field.Key}={field.Value}")),
                }),
            ]);
        }

        return ExitCodes.Success;
    }
}
