namespace Clapper.Plugins;

/// <summary>A thread that runs posted work in order. It is a background thread, so a stuck one holds up no exit.</summary>
internal sealed class EventLoop
{
    /// <summary>Interpreters take many native frames for one of the script's. Untouched stack costs no memory.</summary>
    public const int StackBytes = 16 << 20;

    // A monitor, since Lock cannot be waited on.
    private readonly Queue<Action> _work = new();
    private bool _stopping;

    public EventLoop(string name) => new Thread(Run, StackBytes) { Name = name, IsBackground = true }.UnsafeStart();

    /// <param name="work">Must not throw. It is dropped if the loop has been told to stop.</param>
    public void Post(Action work)
    {
        lock (_work)
        {
            if (!_stopping)
            {
                _work.Enqueue(work);
                Monitor.Pulse(_work);
            }
        }
    }

    /// <summary>Runs work once the loop has nothing else left to do.</summary>
    public void PostWhenIdle(Action work) => Post(() =>
    {
        bool idle;
        lock (_work)
        {
            idle = _work.Count == 0;
        }

        (idle ? work : () => PostWhenIdle(work))();
    });

    /// <summary>Ends the thread after the work that is already posted.</summary>
    public void Stop()
    {
        lock (_work)
        {
            _stopping = true;
            Monitor.Pulse(_work);
        }
    }

    private void Run()
    {
        while (RunNext())
        {
        }
    }

    // A method of its own, so that finished work is not kept alive by a local while the thread waits.
    private bool RunNext()
    {
        Action? work;
        lock (_work)
        {
            while (!_work.TryDequeue(out work))
            {
                if (_stopping)
                {
                    return false;
                }

                Monitor.Wait(_work);
            }
        }

        work();
        return true;
    }
}
