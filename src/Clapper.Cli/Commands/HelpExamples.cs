using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Clapper.Cli;

/// <summary>The usual help, followed by examples of the command.</summary>
internal sealed class HelpExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    /// <summary>What the user types to start it: the checkout's script says so itself.</summary>
    public static string Program => Environment.GetEnvironmentVariable("CLAPPER_COMMAND") ?? "dotnet clapper";

    public static string[] Of(Command command) => command is RootCommand ? ["film.mkv", "enhancers new radio", "doctor"] : command.Name switch
    {
        "play" => ["play --start 1:30 film.mkv", "play --gapless album.cue", "play --watch --enable clapper-recall ~/Music"],
        "resolve" => ["resolve --json stations.m3u", "resolve --explain https://example.org/watch/1"],
        "probe" => ["probe --json song.mp3"],
        "doctor" => ["doctor"],
        "enhancers" => ["enhancers list", "enhancers new radio --lang python", "enhancers install radio-0.1.zip"],
        "list" => ["enhancers list --load"],
        "info" or "enable" or "disable" => [$"enhancers {command.Name} clapper-mpris"],
        "config" => ["enhancers config clapper-sponsorblock", "enhancers config clapper-sponsorblock categories sponsor,intro"],
        "new" => ["enhancers new radio", "enhancers new announcer --lang csharp --kind reactable"],
        "test" => ["enhancers test radio", "enhancers test --watch radio", "enhancers test --record radio"],
        "install" => ["enhancers install radio", "enhancers install --dry-run radio-0.1.zip"],
        var name => [$"enhancers {name} radio"],
    };

    public override int Invoke(ParseResult parseResult)
    {
        var code = usual.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        Array.ForEach(Of(parseResult.CommandResult.Command), example => output.WriteLine($"  {Program} {example}"));
        return code;
    }
}
