using System.Drawing;

namespace Clapper.Window.Text;

/// <summary>A table of keys in the middle of the window, in as many columns as let its letters be largest.</summary>
/// <param name="Text">A row on each line, with a tab between the keys and what they do.</param>
internal readonly record struct HelpSheet(string Text, int Width, int Height)
{
    private const int MaxColumns = 4;
    private const int MaxRows = 400;
    private const int MinSize = 6;

    public string ToScript()
    {
        var rows = Text.ReplaceLineEndings("\n").Trim('\n').Split('\n').Take(MaxRows).Select(line => line.Split('\t', 2)).ToList();

        // Widths are in lines' heights. A row without a tab is a heading, and may run across both cells.
        var keys = (rows.Max(row => row.Length > 1 ? row[0].Length : 0) * AssScript.LetterWidth) + 0.8;
        var column = rows.Max(row => (row.Length > 1 ? keys : 0) + (row[^1].Length * AssScript.LetterWidth)) + 0.8;
        var (width, height) = (Width, Height);
        var (count, size) = Enumerable.Range(1, MaxColumns).Select(count => (Count: count, Size: Fit(count))).MaxBy(layout => layout.Size);
        var perColumn = (rows.Count + count - 1) / count;
        var sheet = new Size((int)(((count * column) + 1.2) * size), (perColumn + 2) * size);
        var corner = new Point((width - sheet.Width) / 2, (height - sheet.Height) / 2);

        var script = new AssScript(width, height, size);
        script.Box(new(corner, sheet), Color.FromArgb(230, Palette.Panel));
        foreach (var (i, row) in rows.Index())
        {
            var cell = new Rectangle(corner.X + size + (int)(i / perColumn * column * size), corner.Y + ((1 + (i % perColumn)) * size), (int)(column * size), size);
            script.Label(row[0], cell, 7, row.Length > 1 ? Palette.Marker : Palette.Accent);
            if (row.Length > 1)
            {
                script.Label(row[1], Rectangle.FromLTRB(cell.X + (int)(keys * size), cell.Top, cell.Right, cell.Bottom), 7, Palette.Text);
            }
        }

        return script.ToString();

        int Fit(int columns) => (int)Math.Clamp(
            Math.Min(width / ((columns * column) + 2), height / (Math.Ceiling((double)rows.Count / columns) + 3)), MinSize, AssScript.SizeFor(width, height));
    }
}
