using Clapper.Window.Rendering;
using Microsoft.Extensions.Logging;

namespace Clapper.Window.Text;

/// <summary>Keeps the bitmap of a window's on-screen text in step with the text and the window's size.</summary>
/// <param name="loaded">Called on another thread once text can be drawn.</param>
internal sealed class CaptionLayer(ILogger logger, Action loaded) : IDisposable
{
    // Off the display thread, because the first search for fonts on a machine can take seconds.
    private Task<TextRasterizer?>? _rasterizer;
    private (Caption? Caption, int Width, int Height) _drawn;

    public Overlay? Bitmap { get; private set; }

    /// <returns>Whether <see cref="Bitmap"/> has changed.</returns>
    public bool Update(Caption? caption, int width, int height)
    {
        var wanted = caption is null ? default : (caption, width, height);
        if (wanted == _drawn)
        {
            return false;
        }

        if (_rasterizer is null)
        {
            _rasterizer = Task.Run(Load);
            _rasterizer.ContinueWith(_ => loaded(), TaskScheduler.Default);
        }

        if (_rasterizer is not { IsCompletedSuccessfully: true, Result: { } rasterizer })
        {
            return false;
        }

        _drawn = wanted;
        Bitmap = caption is null ? null : rasterizer.Draw(AssScript.ForText(caption.Text, width, height), width, height);
        return true;
    }

    public void Dispose()
    {
        _rasterizer?.ContinueWith(task => task.Result?.Dispose(), TaskScheduler.Default);
        _rasterizer = null;
    }

    private TextRasterizer? Load()
    {
        try
        {
            return new();
        }
        catch (WindowException problem)
        {
            logger.LogWarning("on-screen text cannot be shown: {Reason}", problem.Message);
            return null;
        }
    }
}
