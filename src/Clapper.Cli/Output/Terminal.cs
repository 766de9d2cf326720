using System.Text;
using Clapper.Plugins;
using Microsoft.Extensions.Logging;

namespace Clapper.Cli;

internal enum Tone
{
    Plain,
    Heading,
    Faint,
    Good,
    Doubtful,
    Bad,
}

/// <summary>The process's two outputs: results on the standard output, and the log on the standard error.</summary>
internal sealed class Terminal : ILoggerFactory
{
    private readonly Stream _errors = Console.OpenStandardError();

    public Terminal()
    {
        Output = new StreamWriter(Results, new UTF8Encoding(false));

        // What an enhancer in this process prints must not end up among the results.
        Console.SetOut(new StreamWriter(_errors, new UTF8Encoding(false)) { AutoFlush = true });
    }

    public Stream Results { get; } = Console.OpenStandardOutput();

    public TextWriter Output { get; }

    public bool Verbose { get; set; }

    /// <summary>Whether the last line of the standard error is kept for <see cref="Status"/>. Clearing it erases that line.</summary>
    public bool ShowsStatus
    {
        get;
        set
        {
            Status = "";
            field = value;
        }
    }

    /// <summary>Any thread may set it.</summary>
    public string Status
    {
        get;
        set
        {
            lock (_errors)
            {
                if (ShowsStatus && field != value)
                {
                    field = value;
                    Write("");
                }
            }
        }
    } = "";

    private RichOutput? Rich => field ??= !Console.IsOutputRedirected && RichOutput.IsWanted ? new(Output) : null;

    /// <summary>Spells out the characters with which a title or a script could steer the terminal.</summary>
    public static string Clean(string? text) => text is null ? "" : !text.Any(IsControl)
        ? text
        : string.Concat(text.Select(c => !IsControl(c) ? c.ToString() : c == '\n' ? @"\n" : c < 0x100 ? $@"\x{(int)c:x2}" : $@"\u{(int)c:x4}"));

    public void Print(string line, Tone tone = Tone.Plain)
    {
        if (tone != Tone.Plain && Rich is { } rich)
        {
            rich.Print(Clean(line), tone);
        }
        else
        {
            Output.WriteLine(Clean(line));
        }
    }

    /// <summary>Shows what is being done for as long as it takes, on a terminal alone. The work must print nothing.</summary>
    public Task<T> ShowProgressAsync<T>(string activity, Func<Task<T>> work)
    {
        Output.Flush();
        return Rich?.ShowProgressAsync(Clean(activity), work) ?? work();
    }

    /// <summary>Prints rows with their columns lined up. In a pipe each row is one line, however long.</summary>
    public void Table(IReadOnlyList<string?[]> rows, bool hasHeader = false)
    {
        if (rows.Count > 0 && Rich is { } rich)
        {
            rich.Table([.. rows.Select(row => Array.ConvertAll(row, Clean))], hasHeader);
            return;
        }

        var widths = Enumerable.Range(0, rows.Select(row => row.Length).DefaultIfEmpty().Max())
            .Select(column => rows.Where(row => column < row.Length - 1).Select(row => Clean(row[column]).Length).DefaultIfEmpty().Max()).ToList();
        foreach (var row in rows)
        {
            Output.WriteLine(string.Join("  ", row.Select((cell, column) => Clean(cell).PadRight(widths[column]))).TrimEnd());
        }
    }

    public void Error(string message) => Say($"clapper: {message}");

    /// <summary>Any thread may call it.</summary>
    public void Say(string line) => Write(Clean(line) + "\n");

    public ILogger CreateLogger(string categoryName) =>
        new Logger(this, categoryName.StartsWith(Reporter.EnhancerCategory, StringComparison.Ordinal) ? categoryName[Reporter.EnhancerCategory.Length..] : null);

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException("the terminal is the only log");

    public void Dispose() => Output.Flush();

    // The overrides of text direction can make one name look like another.
    private static bool IsControl(char c) => (char.IsControl(c) && c != '\t') || c is >= '\u202A' and <= '\u202E';

    private void Write(string lines)
    {
        // Wrapping is off for the status, which could not otherwise be erased.
        const string Erase = "\r\e[K", NoWrap = "\e[?7l", Wrap = "\e[?7h";
        lock (_errors)
        {
            try
            {
                _errors.Write(Encoding.UTF8.GetBytes(ShowsStatus ? $"{Erase}{lines}{NoWrap}{Clean(Status)}{Wrap}" : lines));
            }
            catch (Exception error) when (AtomicFile.IsFileError(error))
            {
                // A log on a full disk must not stop playback, and there is nowhere else to say so.
            }
        }
    }

    private sealed class Logger(Terminal terminal, string? module) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= (terminal.Verbose ? LogLevel.Debug : LogLevel.Information);

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (!IsEnabled(logLevel))
            {
                return;
            }

            var level = logLevel == LogLevel.Warning ? "warning: " : logLevel == LogLevel.Error && module is not null ? "error: " : "";
            var text = formatter(state, exception);
            foreach (var line in module is null ? [text] : text.Split('\n'))
            {
                terminal.Say($"{(module is null ? "clapper:" : $"[{module}]")} {level}{line}");
            }
        }
    }
}
