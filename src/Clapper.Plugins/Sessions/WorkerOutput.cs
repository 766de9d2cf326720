using System.Text;

namespace Clapper.Plugins;

/// <summary>Passes on, line by line, what a worker prints, and picks out the last words of a .NET runtime that is crashing.</summary>
internal sealed class WorkerOutput
{
    // Output with no line breaks must not pile up in the player.
    private const int MaxLineLength = 8192;

    private readonly Action<string> _print;
    private readonly EnhancerLimits _limits;

    public WorkerOutput(Action<string> print, EnhancerLimits limits, StreamReader output, StreamReader errors)
    {
        _print = print;
        _limits = limits;
        Ended = Task.WhenAll(Pump(output, print), Pump(errors, OnError));
    }

    public Task Ended { get; }

    /// <summary>The cause, if the worker's runtime has announced its own end.</summary>
    public ScriptException? Crash { get; private set; }

    private static Task Pump(StreamReader reader, Action<string> print) => Task.Factory.StartNew(
        () =>
        {
            var line = new StringBuilder();
            try
            {
                for (var c = reader.Read(); c >= 0; c = reader.Read())
                {
                    if (c == '\n' || line.Append((char)c).Length >= MaxLineLength)
                    {
                        print(line.ToString().TrimEnd('\r'));
                        line.Clear();
                    }
                }
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                // The worker has ended, and a child of it still held the pipe.
            }

            if (line.Length > 0)
            {
                print(line.ToString());
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    // What follows such a line is a .NET stack trace, which is of no use to the script's author.
    private void OnError(string line)
    {
        if (Crash is null && line is "Stack overflow." or "Process is terminating due to StackOverflowException.")
        {
            Crash = new ScriptException("stack overflow: its recursion went too deep, and ended its worker process");
        }
        else if (Crash is null && line is "Out of memory.")
        {
            Crash = new ScriptException(_limits.MemoryExceeded);
        }
        else if (Crash is null && line.StartsWith("Process terminated.", StringComparison.Ordinal))
        {
            Crash = new ScriptException($"its worker process was made to exit at once.{line["Process terminated.".Length..]}");
        }
        else if (Crash is null)
        {
            _print(line);
        }
    }
}
