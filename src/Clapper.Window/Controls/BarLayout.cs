using System.Drawing;

namespace Clapper.Window.Controls;

/// <summary>Where the parts of the seek bar lie, in a window of this many pixels: a title above a button, two times and a rail.</summary>
/// <param name="HasHours">Whether the times need room for hours.</param>
internal readonly record struct BarLayout(int Width, int Height, bool HasHours)
{
    /// <summary>The height of a line of text.</summary>
    public int Unit => Math.Clamp(Math.Min(Width, Height) / 26, 14, 64);

    public Rectangle Panel => new(0, Height - (Unit * 7 / 2), Width, Unit * 7 / 2);

    public Rectangle Title => new(Unit * 3 / 4, Panel.Top + (Unit / 4), Width - (Unit * 3 / 2), Unit * 5 / 4);

    public Rectangle Button => Row(0, Unit * 2);

    public Rectangle Elapsed => Row(Button.Right, Button.Right + TimeWidth);

    public Rectangle Total => Row(Width - TimeWidth - (Unit / 4), Width - (Unit / 4));

    /// <summary>All that counts as a click on the rail, which is drawn much thinner.</summary>
    public Rectangle Rail => Row(Elapsed.Right + (Unit / 4), Math.Max(Total.Left - (Unit / 4), Elapsed.Right + Unit));

    private int TimeWidth => Unit * (HasHours ? 9 : 6) / 2;

    public int XOf(TimeSpan time, TimeSpan duration) => Rail.Left + (int)Math.Round(Rail.Width * Math.Clamp(time / duration, 0, 1));

    public TimeSpan TimeAt(int x, TimeSpan duration) => duration * Math.Clamp((double)(x - Rail.Left) / Rail.Width, 0, 1);

    private Rectangle Row(int left, int right) => Rectangle.FromLTRB(left, Title.Bottom, right, Height);
}
