using Clapper.Playback;
using Clapper.Playback.Subtitling;
using Microsoft.Extensions.Logging;

namespace Clapper.Window.Text;

/// <summary>Draws a window's overlays, one at a time, on whichever thread asks. libass is loaded for the first text.</summary>
internal sealed class Painter(ILogger logger) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly SubtitleRenderer _subtitles = new();
    private TextRasterizer? _text;
    private bool _complained;
    private bool _disposed;

    public Overlay? Draw(Func<string> script, int width, int height) => Guarded(() =>
    {
        (_text ??= new([])).Load(script());
        return _text.Draw(TimeSpan.Zero, width, height, (width, height));
    });

    public Overlay? Draw(Subtitles subtitles, int width, int height) => Guarded(() => _subtitles.Render(subtitles, width, height));

    /// <summary>Returns at once. What is being drawn is finished first.</summary>
    public void Dispose() => _ = Task.Run(() =>
    {
        lock (_gate)
        {
            _disposed = true;
            _subtitles.Dispose();
            _text?.Dispose();
            _text = null;
        }
    });

    private Overlay? Guarded(Func<Overlay?> draw)
    {
        lock (_gate)
        {
            try
            {
                return _disposed ? null : draw();
            }
            catch (Exception problem)
            {
                if (!_complained)
                {
                    _complained = true;
                    logger.LogWarning("text cannot be shown over the picture: {Reason}", problem.Message);
                }

                return null;
            }
        }
    }
}
