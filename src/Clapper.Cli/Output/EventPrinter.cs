using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>The <c>--events</c> stream. A Reactable's events are named, with their fields, after its callbacks and their parameters.</summary>
internal sealed class EventPrinter(Stream output)
{
    private readonly JsonLines _lines = new(output);

    public void Follow(EnhancerHost host)
    {
        host.EnhancerReloaded += (_, change) => Print("enhancer_reloaded", [("module", change.ModuleName)]);
        host.EnhancerRemoved += (_, change) => Print("enhancer_removed", [("module", change.ModuleName)]);
        host.EnhancerFailed += (_, failure) => Print("enhancer_failed", [("message", failure.Message), .. Blame(failure.Error)]);
    }

    public void Follow(Player player)
    {
        player.Published += change =>
            Print(change.WireName, ApiCatalog.Callbacks[change.WireName].Parameters.Select(parameter => parameter.Name!).Zip(change.Arguments));
        player.Error += (_, failure) =>
            Print("error", [("message", failure.Error.Message), ("item", failure.Item), .. failure.Error.Attempts is [.., var last] ? Blame(last) : []]);
        player.MessageReceived += (_, message) => Print("message", [("message", message.Value)]);
        player.TextRequested += (_, text) => Print("text", [("text", text.Text), ("duration", text.Duration)]);
    }

    private static (string, object?)[] Blame(EnhancerException error) =>
    [
        ("module", error.ModuleName),
        ("file", error.Frames is [var top, ..] ? top.File : null),
        ("line", error.Frames is [{ Line: > 0 and var line }, ..] ? line : null),
        ("stack", error.Frames.Select(frame => frame.ToString())),
    ];

    private void Print(string name, IEnumerable<(string, object?)> fields) => _lines.Write(fields.Prepend<(string, object?)>(("event", name)).ToDictionary());
}
