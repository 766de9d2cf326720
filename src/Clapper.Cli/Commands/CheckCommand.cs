using System.CommandLine;

namespace Clapper.Cli;

internal sealed class CheckCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string[]> _folders = new("DIR") { Description = "An enhancer's folder, or a folder of those.", DefaultValueFactory = _ => ["."] };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };
    private readonly Option<double?> _timeout = EnhancerOptions.Timeout();

    public CheckCommand(Terminal terminal)
        : base("check", "Find mistakes in an enhancer's manifest, callbacks, properties and test files. It loads the code.")
    {
        _terminal = terminal;
        Add(_folders);
        Add(_json);
        Add(_timeout);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static string Count(int number, string noun) => $"{number} {noun}{(number == 1 ? "" : "s")}";

    private async Task<int> RunAsync(ParseResult parsed)
    {
        using var interruption = new Interruption();
        var folders = parsed.GetValue(_folders)!.Select(folder => new EnhancerFolder(folder)).ToList();
        List<Finding> findings = [];
        foreach (var folder in folders)
        {
            findings.AddRange(await FolderCheck.RunAsync(folder, EnhancerOptions.WithTimeout(new(), parsed.GetValue(_timeout)), _terminal, interruption.Token).ConfigureAwait(false));
        }

        var errors = findings.Count(finding => finding.IsError);
        if (parsed.GetValue(_json))
        {
            new JsonLines(_terminal.Results).Write(findings.Select(finding => new Dictionary<string, object?>
            {
                ["file"] = finding.File,
                ["line"] = finding.Line,
                ["severity"] = finding.Severity,
                ["message"] = finding.Message,
                ["remedy"] = finding.Remedy,
            }));
        }
        else
        {
            findings.ForEach(finding => FolderCheck.Print(finding, _terminal));
            _terminal.Print(
                $"{Count(folders.Sum(folder => folder.Manifests.Count), "enhancer")} checked: "
                + (findings.Count == 0 ? "all is well" : $"{Count(errors, "error")}, {Count(findings.Count - errors, "warning")}"),
                errors == 0 ? Tone.Good : Tone.Bad);
        }

        return errors == 0 ? ExitCodes.Success : ExitCodes.Failed;
    }
}
