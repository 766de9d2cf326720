using System.Drawing;

namespace Clapper.Window.Text;

internal static class Palette
{
    public static Color Panel => Color.FromArgb(200, 12, 12, 16);

    public static Color Text => Color.FromArgb(255, 255, 255);

    public static Color Rail => Color.FromArgb(96, 96, 104);

    public static Color Accent => Color.FromArgb(64, 160, 255);

    public static Color Marker => Color.FromArgb(255, 200, 48);
}
