using Clapper.Playback;

namespace Clapper.Window.Text;

/// <summary>
/// Keeps one overlay in step with what it should show. It is drawn off the display thread, because typesetting can take
/// longer than a frame, and the first search for fonts on a machine can take seconds.
/// </summary>
/// <param name="draw">Must not throw.</param>
internal sealed class OverlayLayer<T>(Func<T, Overlay?> draw)
    where T : struct, IEquatable<T>
{
    private Task<Overlay?>? _drawing;
    private T? _asked;

    /// <returns>The newest that is ready. The display thread is woken when there is a newer one.</returns>
    public Overlay? Update(T? wanted, Overlay? shown)
    {
        if (_drawing is { IsCompleted: true })
        {
            (shown, _drawing) = (_asked is null ? null : _drawing.Result, null);
        }

        if (wanted is not { } content)
        {
            _asked = null;
            return null;
        }

        if (_drawing is null && !(_asked is { } asked && asked.Equals(content)))
        {
            Begin(content);
        }

        return shown;
    }

    private void Begin(T content)
    {
        (_asked, _drawing) = (content, Task.Run(() => draw(content)));
        _drawing.ContinueWith(_ => DisplayThread.Wake(), TaskScheduler.Default);
    }
}
