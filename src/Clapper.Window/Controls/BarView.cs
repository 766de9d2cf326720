using System.Drawing;
using System.Globalization;
using Clapper.Window.Text;

namespace Clapper.Window.Controls;

/// <summary>All that the seek bar's look depends on, rounded to what can be seen, so that an equal one need not be drawn again.</summary>
/// <param name="Duration">Null for media with no known end, which has no rail.</param>
/// <param name="Head">Where on the rail the position lies.</param>
/// <param name="Pointer">Where on the rail the mouse is, if it is.</param>
internal readonly record struct BarView(
    BarLayout Layout, string Title, bool Playing, long Seconds, TimeSpan? Duration, int Head, int? Pointer, IReadOnlyList<Marker> Markers)
{
    // More than there are pixels to tell apart.
    private const int MaxMarkers = 2000;

    public string ToScript()
    {
        var script = new AssScript(Layout.Width, Layout.Height, Layout.Unit);
        script.Box(Layout.Panel, Palette.Panel);
        script.Label(Heading().ReplaceLineEndings(" "), Layout.Title, 4, Palette.Text);
        script.Label(Clock(Seconds), Layout.Elapsed, 5, Palette.Text);
        DrawButton(script);
        if (Duration is { } duration)
        {
            script.Label(Clock((long)duration.TotalSeconds), Layout.Total, 5, Palette.Text);
            DrawRail(script, duration);
        }

        return script.ToString();
    }

    private string Clock(long seconds) => Layout.HasHours
        ? string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600}:{seconds / 60 % 60:00}:{seconds % 60:00}")
        : string.Create(CultureInfo.InvariantCulture, $"{seconds / 60}:{seconds % 60:00}");

    /// <summary>The title or, under the mouse, where a click would lead.</summary>
    private string Heading()
    {
        if (Pointer is not { } x || Duration is not { } duration)
        {
            return Title;
        }

        var time = Layout.TimeAt(x, duration);
        var marker = Markers.Where(marker => marker.Start <= time && !(marker.End < time) && marker.Title is not null).MaxBy(marker => marker.Start);
        return $"{Clock((long)time.TotalSeconds)}  {marker?.Title}";
    }

    private void DrawButton(AssScript script)
    {
        var (half, box) = (Layout.Unit * 2 / 5, Layout.Button);
        var (x, y) = (box.X + (box.Width * 3 / 5), box.Y + (box.Height / 2));
        if (Playing)
        {
            script.Box(new(x - half, y - half, half * 2 / 3, 2 * half), Palette.Text);
            script.Box(new(x + (half / 3), y - half, half * 2 / 3, 2 * half), Palette.Text);
        }
        else
        {
            script.Shape(Palette.Text, new(x - half, y - half), new(x + half, y), new(x - half, y + half));
        }
    }

    private void DrawRail(AssScript script, TimeSpan duration)
    {
        var (rail, thickness) = (Layout.Rail, Math.Max(4, Layout.Unit / 4));
        var top = rail.Y + ((rail.Height - thickness) / 2);
        script.Box(new(rail.X, top, rail.Width, thickness), Palette.Rail);
        script.Box(new(rail.X, top, Head - rail.X, thickness), Palette.Accent);
        foreach (var marker in Markers.Take(MaxMarkers).Where(marker => marker.Start <= duration))
        {
            // Chapters and the like follow one another, so their ends say nothing. Other spans are underlined.
            var x = Layout.XOf(marker.Start, duration);
            script.Box(new(x - (thickness / 4), top - thickness, thickness / 2, 2 * thickness), Palette.Marker);
            if (marker is { End: { } end, MarkerType: not (MarkerType.Chapter or MarkerType.Title or MarkerType.Track) })
            {
                script.Box(new(x, top + thickness, Math.Max(0, Layout.XOf(end, duration) - x), thickness / 2), Palette.Marker);
            }
        }

        script.Box(new(Head - (thickness / 2), top - thickness, thickness, 3 * thickness), Palette.Text);
    }
}
