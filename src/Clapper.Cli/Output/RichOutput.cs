using Spectre.Console;

namespace Clapper.Cli;

/// <summary>Colour, fitted tables and progress, for an output that is a terminal. It alone names Spectre.Console, so that nothing else loads it.</summary>
internal sealed class RichOutput(TextWriter output)
{
    private readonly IAnsiConsole _console = AnsiConsole.Create(new()
    {
        Out = new Screen(output),
        Interactive = InteractionSupport.Yes,
        Ansi = AnsiSupport.Yes,
        ColorSystem = ColorSystemSupport.Legacy,
        Enrichment = new() { UseDefaultEnrichers = false },
    });

    /// <summary>Whether the user and the terminal allow escape sequences.</summary>
    public static bool IsWanted => Environment.GetEnvironmentVariable("NO_COLOR") is null or "" && Environment.GetEnvironmentVariable("TERM") is not (null or "" or "dumb");

    /// <summary>The terminal wraps the line, so that a path in it can still be copied whole.</summary>
    public void Print(string line, Tone tone)
    {
        var width = _console.Profile.Width;
        _console.Profile.Width = int.MaxValue / 2;
        _console.Write(new Text(line + "\n", StyleOf(tone)));
        _console.Profile.Width = width;
    }

    /// <summary>The last column wraps. A row with one cell goes there, as a note on the row above.</summary>
    public void Table(IReadOnlyList<string[]> rows, bool hasHeader)
    {
        var columns = rows.Max(row => row.Length);
        var grid = new Grid();
        for (var column = 0; column < columns; column++)
        {
            grid.AddColumn(new GridColumn { NoWrap = column < columns - 1 });
        }

        foreach (var (index, row) in rows.Index())
        {
            var cells = row is [var note] && columns > 1 ? [.. Enumerable.Repeat("", columns - 1), note.TrimStart()] : row;
            grid.AddRow([.. cells.Select(cell => new Text(cell, StyleOf(hasHeader && index == 0 ? Tone.Heading : ToneOf(cell))))]);
        }

        _console.Write(grid);
    }

    public Task<T> ShowProgressAsync<T>(string activity, Func<Task<T>> work) => _console.Status().StartAsync(Markup.Escape(activity), _ => work());

    private static Tone ToneOf(string cell) => cell switch
    {
        "ok" or "used" => Tone.Good,
        "broken" or "missing" or "failed" => Tone.Bad,
        "off" or "disabled" or "shadowed" or "unsupported" or "no match" => Tone.Faint,
        _ => Tone.Plain,
    };

    private static Style StyleOf(Tone tone) => tone switch
    {
        Tone.Heading => new(decoration: Decoration.Bold),
        Tone.Faint => new(decoration: Decoration.Dim),
        Tone.Good => new(Color.Green),
        Tone.Doubtful => new(Color.Olive),
        Tone.Bad => new(Color.Maroon),
        _ => Style.Plain,
    };

    // Spectre.Console takes no writer but the console's own for a terminal.
    private sealed class Screen(TextWriter writer) : IAnsiConsoleOutput
    {
        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => Console.WindowWidth is > 0 and var width ? width : 80;

        public int Height => Console.WindowHeight is > 0 and var height ? height : 24;

        public void SetEncoding(System.Text.Encoding encoding)
        {
        }
    }
}
