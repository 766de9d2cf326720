using System.CommandLine;
using System.Diagnostics;
using Clapper.Plugins;

namespace Clapper.Cli;

internal sealed class TestCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string[]> _folders = new("DIR") { Description = "An enhancer's folder, a folder of those, or one test file.", DefaultValueFactory = _ => ["."] };
    private readonly Option<string> _filter = new("--filter") { HelpName = "TEXT", Description = "Run only the tests with this in their names." };
    private readonly Option<bool> _record = new("--record") { Description = "Ask the real servers for the replies that the test file lacks, and keep them for later runs." };
    private readonly Option<bool> _watch = new("--watch") { Description = "Run again whenever a file changes." };
    private readonly Option<double?> _timeout = EnhancerOptions.Timeout();

    public TestCommand(Terminal terminal)
        : base("test", "Run an enhancer's .test.json files, with no player, device or network.")
    {
        _terminal = terminal;
        Add(_folders);
        Array.ForEach<Option>([_filter, _record, _watch, _timeout], Options.Add);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var folders = parsed.GetValue(_folders)!.Select(folder => new EnhancerFolder(folder)).ToList();
        var limits = EnhancerOptions.WithTimeout(new(), parsed.GetValue(_timeout));
        using var interruption = new Interruption();
        using var edits = parsed.GetValue(_watch) ? new EditWatch(folders.Select(folder => folder.Path)) : null;
        var cache = Directory.CreateTempSubdirectory("clapper-test-");
        var passed = false;
        try
        {
            // Recording on every save would weary the servers.
            for (var records = parsed.GetValue(_record); ; records = false)
            {
                passed = await RunAllAsync(folders, new(limits, cache.FullName, records), parsed.GetValue(_filter) ?? "", interruption.Token).ConfigureAwait(false);
                if (edits is null)
                {
                    break;
                }

                _terminal.Print("Waiting for changes; Ctrl+C quits.", Tone.Faint);
                _terminal.Print("");
                _terminal.Output.Flush();
                await edits.WaitAsync(interruption.Token).ConfigureAwait(false);
            }
        }
        catch (OperationCanceledException)
        {
            _ = edits ?? throw new CommandException("interrupted");
        }
        finally
        {
            cache.Delete(recursive: true);
        }

        return passed ? ExitCodes.Success : ExitCodes.Failed;
    }

    private async Task<bool> RunAllAsync(List<EnhancerFolder> folders, TestRunner runner, string filter, CancellationToken cancellation)
    {
        List<bool> results = [];
        foreach (var folder in folders)
        {
            if (folder.TestFiles.Count == 0)
            {
                _terminal.Print($"{Finding.Shown(folder.Path)} has no NAME{EnhancerFolder.TestExtension}; `enhancers new` makes an enhancer with one to copy", Tone.Bad);
                results.Add(false);
            }

            foreach (var path in folder.TestFiles)
            {
                _terminal.Print(Finding.Shown(path), Tone.Heading);
                try
                {
                    await RunFileAsync(new TestFile(path), runner, filter, results, cancellation).ConfigureAwait(false);
                }
                catch (Exception error) when (error is FindingException or ManifestException || AtomicFile.IsFileError(error))
                {
                    _terminal.Print($"  FAIL  {error.Message}", Tone.Bad);
                    results.Add(false);
                }
            }
        }

        var failed = results.Count(passed => !passed);
        _terminal.Print(results.Count == 0 ? $"no test has '{filter}' in its name" : $"{results.Count - failed} passed, {failed} failed", results.Count > 0 && failed == 0 ? Tone.Good : Tone.Bad);
        return results.Count > 0 && failed == 0;
    }

    private async Task RunFileAsync(TestFile file, TestRunner runner, string filter, List<bool> results, CancellationToken cancellation)
    {
        var (manifest, recordings) = (file.FindManifest(new Discovery(ReferenceHost.Options(_terminal))), new Recordings(file));
        foreach (var test in file.Tests.Where(test => test.Name.Contains(filter, StringComparison.OrdinalIgnoreCase)))
        {
            var start = Stopwatch.GetTimestamp();
            var problems = await _terminal.ShowProgressAsync(test.Name, () => runner.RunAsync(test, manifest, recordings, cancellation)).ConfigureAwait(false);
            results.Add(problems.Count == 0);
            _terminal.Print(
                problems.Count == 0 ? $"  ok    {test.Name} ({Stopwatch.GetElapsedTime(start).TotalMilliseconds:0} ms)" : $"  FAIL  {test.Name} ({Finding.Shown(file.Path)}:{test.Fields.Line})",
                problems.Count == 0 ? Tone.Good : Tone.Bad);
            problems.ForEach(line => _terminal.Print($"        {line}", line switch { ['-', ' ', ..] => Tone.Bad, ['+', ' ', ..] => Tone.Good, _ => Tone.Plain }));
        }
    }
}
