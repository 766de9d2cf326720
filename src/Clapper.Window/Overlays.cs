using System.Drawing;
using Clapper.Playback;
using Clapper.Window.Controls;
using Clapper.Window.Rendering;
using Clapper.Window.Text;
using Microsoft.Extensions.Logging;

namespace Clapper.Window;

/// <summary>All that lies over the picture, from back to front: subtitles, the seek bar, on-screen text and the help.</summary>
internal sealed class Overlays : IDisposable
{
    private readonly Painter _painter;
    private readonly OverlayLayer<(Subtitles Subtitles, Size Size)> _subtitles;
    private readonly OverlayLayer<BarView> _bar;
    private readonly OverlayLayer<(string Text, int Width, int Height)> _notice;
    private readonly OverlayLayer<HelpSheet> _help;
    private readonly Overlay?[] _shown = new Overlay?[Renderer.OverlayCount];

    public Overlays(ILogger logger)
    {
        _painter = new(logger);
        _subtitles = new(content => _painter.Draw(content.Subtitles, content.Size.Width, content.Size.Height));
        _bar = new(view => _painter.Draw(view.ToScript, view.Layout.Width, view.Layout.Height));
        _notice = new(content => _painter.Draw(() => AssScript.ForNotice(content.Text, content.Width, content.Height), content.Width, content.Height));
        _help = new(sheet => _painter.Draw(sheet.ToScript, sheet.Width, sheet.Height));
    }

    /// <summary>Gives the renderer whatever has changed and is ready.</summary>
    /// <returns>Whether anything has.</returns>
    public bool Update(Scene scene, string? notice, BarView? bar, Renderer renderer, int width, int height)
    {
        var picture = renderer.PictureArea(width, height);
        _shown[0] = _subtitles.Update(scene.Subtitles is { } subtitles && !picture.IsEmpty ? (subtitles, picture.Size) : null, _shown[0]);
        _shown[1] = _bar.Update(bar, _shown[1]);
        _shown[2] = _notice.Update(notice is null ? null : (notice, width, height), _shown[2]);
        _shown[3] = _help.Update(scene.Help is { } help ? new HelpSheet(help, width, height) : null, _shown[3]);

        // Subtitles make way for the bar, unless they have a part so high up that it would leave the window.
        var shift = picture.Location;
        if (_shown is [{ } text, { } panel, ..])
        {
            shift.Y -= Math.Clamp(shift.Y + text.Y + text.Height + (panel.Height / 8) - panel.Y, 0, Math.Max(0, shift.Y + text.Y));
        }

        var changed = false;
        for (var i = 0; i < _shown.Length; i++)
        {
            changed |= renderer.SetOverlay(i, _shown[i], i == 0 ? shift : default);
        }

        return changed;
    }

    public void Dispose() => _painter.Dispose();
}
