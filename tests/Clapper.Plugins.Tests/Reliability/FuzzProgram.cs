using SharpFuzz;

namespace Clapper.Plugins.Tests;

/// <summary>The steps of tests/fuzz.</summary>
internal static class FuzzProgram
{
    private static int Main(string[] arguments)
    {
        switch (arguments)
        {
            case ["targets"]:
                Console.WriteLine(string.Join(' ', FuzzTargets.Names));
                return 0;
            case ["instrument", var assembly]:
                return Fuzzer.Instrument(assembly, _ => true, Options.Value).Any() ? 0 : 1;
            case ["seed", var target, var folder]:
                FuzzTargets.SeedsOf(target).Index().ToList().ForEach(seed => File.WriteAllBytes(Path.Join(folder, $"{seed.Index}"), seed.Item));
                return 0;
            case ["run", var target]:
                Fuzzer.OutOfProcess.Run(input =>
                {
                    var data = new MemoryStream();
                    input.CopyTo(data);
                    FuzzTargets.Run(target, data.ToArray());
                });
                return 0;
            case ["replay", var target, .. var files]:
                var failures = files.Select(file => (file, Error: Record.Exception(() => FuzzTargets.Run(target, File.ReadAllBytes(file))))).Where(run => run.Error is not null).ToList();
                failures.DistinctBy(run => run.Error!.StackTrace).ToList().ForEach(run => Console.WriteLine($"{run.file}: {run.Error}"));
                return failures.Count == 0 ? 0 : 1;
            default:
                return 2;
        }
    }
}
