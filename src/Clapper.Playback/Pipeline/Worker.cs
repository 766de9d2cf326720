namespace Clapper.Playback.Pipeline;

/// <summary>
/// One of a session's threads. It takes short steps, each towards what the <see cref="Transport"/> then asks for, and
/// sleeps when it can do nothing. It alone uses its native objects, and frees them when it ends.
/// </summary>
internal abstract class Worker : IDisposable
{
    protected static readonly TimeSpan UntilWoken = Timeout.InfiniteTimeSpan;

    private readonly Thread _thread;
    private readonly Signal _wake;
    private bool _released;

    protected Worker(string name, Transport transport, Signal wake)
    {
        Transport = transport;
        _wake = wake;
        _thread = new Thread(Run) { Name = name, IsBackground = true };
    }

    protected Transport Transport { get; }

    public void Start() => _thread.Start();

    /// <summary>Waits, after the transport has stopped, until this worker has let go of everything.</summary>
    public void Join(TimeSpan patience)
    {
        if (Thread.CurrentThread == _thread)
        {
            // The listener is disposing the session. It is only ever called between steps, so this is safe.
            Release();
        }
        else
        {
            _thread.Join(patience);
        }
    }

    /// <summary>Called once, on the worker's thread.</summary>
    public abstract void Dispose();

    /// <returns>How long to sleep before the next step, unless woken.</returns>
    protected abstract TimeSpan Step(Cue cue);

    private void Run()
    {
        try
        {
            while (Transport.Cue is { Stopped: false } cue)
            {
                var sleep = Step(cue);
                Transport.Reporter.Deliver();
                if (sleep != TimeSpan.Zero)
                {
                    _wake.Wait(sleep);
                }
            }
        }
        catch (Exception failure)
        {
            Transport.Fail(PlaybackException.From(failure));
        }

        Release();
        Transport.Reporter.Deliver();
    }

    private void Release()
    {
        if (_released)
        {
            return;
        }

        _released = true;
        try
        {
            Dispose();
        }
        catch (Exception failure)
        {
            Transport.Fail(PlaybackException.From(failure));
        }
    }
}
