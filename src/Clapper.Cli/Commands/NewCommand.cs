using System.CommandLine;

namespace Clapper.Cli;

internal sealed class NewCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _name = new("NAME") { Description = "The folder to make, which also names the enhancer." };

    private readonly Option<ScaffoldLanguage?> _language = OptionValues.Of<ScaffoldLanguage>(
        "--lang", "js|python|csharp", "Its language; js by default.", "js, python or csharp", text => text.ToLowerInvariant() switch
        {
            "js" or "javascript" => ScaffoldLanguage.Js,
            "python" or "py" => ScaffoldLanguage.Python,
            "csharp" or "cs" or "c#" => ScaffoldLanguage.CSharp,
            _ => null,
        });

    private readonly Option<ScaffoldKind?> _kind = OptionValues.Of(
        "--kind",
        "extractable|playlistable|reactable",
        "Whether it extracts URIs (the default), reads playlists, or reacts to the player.",
        "extractable, playlistable or reactable",
        OptionValues.Member<ScaffoldKind>);

    public NewCommand(Terminal terminal)
        : base("new", "Make a working enhancer, with its manifest, tests and editor set-up.")
    {
        _terminal = terminal;
        Add(_name);
        Add(_language);
        Add(_kind);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var kind = parsed.GetValue(_kind) ?? ScaffoldKind.Extractable;
        var scaffold = new Scaffold(parsed.GetValue(_name)!, parsed.GetValue(_language) ?? ScaffoldLanguage.Js, kind);
        scaffold.Write();

        var shown = Finding.Shown(scaffold.Folder);
        var folder = shown.All(c => char.IsLetterOrDigit(c) || "/._-".Contains(c)) ? shown : $"'{shown.Replace("'", @"'\''")}'";
        var input = kind switch
        {
            ScaffoldKind.Extractable => $"{scaffold.Scheme}://HOST/PATH",
            ScaffoldKind.Playlistable => "LIST",
            _ => $"--enable {scaffold.Module} FILE",
        };
        _terminal.Print($"Made {shown}. The code is in {scaffold.CodeFile}, and its tests are in {scaffold.TestFile}. Next:", Tone.Good);
        _terminal.Print($"  {HelpExamples.Program} enhancers test --watch {folder}");
        _terminal.Print($"  CLAPPER_ENHANCERS_EXTRA_PATH={folder} {HelpExamples.Program} play --watch {input}");
    }
}
