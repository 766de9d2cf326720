using System.CommandLine;
using Clapper.Plugins;

namespace Clapper.Cli;

internal sealed class PackCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _folder = new("DIR") { Description = "An enhancer's folder.", DefaultValueFactory = _ => "." };
    private readonly Option<string> _output = new("--output", "-o") { HelpName = "PATH", Description = "The zip, or a folder for it; MODULE-VERSION.zip by default." };
    private readonly Option<bool> _force = new("--force") { Description = "Pack it without checking its code." };

    public PackCommand(Terminal terminal)
        : base("pack", "Check an enhancer, and make a zip of it to share.")
    {
        _terminal = terminal;
        Add(_folder);
        Add(_output);
        Add(_force);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task RunAsync(ParseResult parsed)
    {
        using var interruption = new Interruption();
        var folder = new EnhancerFolder(parsed.GetValue(_folder)!);
        var findings = parsed.GetValue(_force) ? [] : await FolderCheck.RunAsync(folder, new(), _terminal, interruption.Token).ConfigureAwait(false);
        findings.ForEach(finding => FolderCheck.Print(finding, _terminal));
        if (findings.Exists(finding => finding.IsError) || folder.Manifests.Count == 0)
        {
            _terminal.Output.Flush();
            throw new CommandException($"{Finding.Shown(folder.Path)} is not packed, since it has {(folder.Manifests.Count == 0 ? "no manifest" : "errors; --force packs it anyway")}");
        }

        if (!parsed.GetValue(_force) && Discovery.ManifestsIn(folder.Path).Any() && folder.Manifests.Find(path => Path.GetDirectoryName(path) != folder.Path) is { } nested)
        {
            throw new CommandException($"{Finding.Shown(nested)} lies inside another enhancer, where no player would find it once installed; put their folders side by side");
        }

        var manifest = new Discovery(ReferenceHost.Options(_terminal)).Read(folder.Manifests[0]);
        var version = string.Concat((manifest.Version ?? "").Where(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '+'));
        var (name, given) = ($"{manifest.Module}{(version == "" ? "" : "-" + version)}.zip", parsed.GetValue(_output) ?? ".");
        var path = Path.GetFullPath(given == "" || Directory.Exists(given) || Path.EndsInDirectorySeparator(given) ? Path.Join(given, name) : given);
        if (File.Exists(path) && !path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
        {
            throw new CommandException($"{given} exists and is no zip, so it is not overwritten");
        }

        using var bundle = new Bundle(folder.Path);
        var zip = new MemoryStream();
        bundle.WriteZip(zip, manifest.Module);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        AtomicFile.Write(path, zip.WriteTo, durable: true);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.GroupRead | UnixFileMode.OtherRead);
        }

        bundle.Names.ToList().ForEach(file => _terminal.Print($"  {file}", Tone.Faint));
        _terminal.Print($"Packed {Finding.Shown(path)} ({Sizes.Format(zip.Length)})", Tone.Good);
    }
}
