using Microsoft.Extensions.Logging;

namespace Clapper.Playback;

/// <summary>
/// Queues a session's news, so that it can be written under any lock and told under none. The session's threads deliver
/// it between their steps; whoever writes from another thread wakes one of them.
/// </summary>
/// <param name="listener">Null if only the log is to hear.</param>
internal sealed class Reporter(IPlaybackListener? listener, ILogger logger)
{
    private readonly Lock _gate = new();
    private readonly Queue<Action<IPlaybackListener>> _news = new();
    private bool _begun;
    private bool _delivering;
    private bool _closed;

    /// <param name="last">Whether nothing may follow it.</param>
    public void Tell(Action<IPlaybackListener> news, bool last = false)
    {
        lock (_gate)
        {
            if (!_closed && listener is not null)
            {
                _news.Enqueue(news);
                _closed = last;
            }
        }
    }

    public void Debug(string message) => logger.LogDebug("{Message}", message);

    public void Warn(string message)
    {
        logger.LogWarning("{Message}", message);
        Tell(listener => listener.Warning(message));
    }

    /// <summary>News is held back until the session has been handed to its user.</summary>
    public void Begin()
    {
        lock (_gate)
        {
            _begun = true;
        }

        Deliver();
    }

    /// <summary>Drops what has not been told, and all that follows.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _closed = true;
            _news.Clear();
        }
    }

    /// <summary>Tells the listener what has happened, unless another thread is doing so already.</summary>
    public void Deliver()
    {
        while (true)
        {
            Action<IPlaybackListener>? tell;
            lock (_gate)
            {
                if (!_begun || _delivering || !_news.TryDequeue(out tell))
                {
                    return;
                }

                _delivering = true;
            }

            try
            {
                tell(listener!);
            }
            finally
            {
                lock (_gate)
                {
                    _delivering = false;
                }
            }
        }
    }
}
