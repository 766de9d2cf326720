namespace Clapper.Playback.Pipeline;

// How the sinks pass from one session to the next: this one halts, its lanes let go one by one, and the last lets the next on.
internal sealed partial class Transport
{
    private readonly Handover? _arrival;
    private Handover? _successor;
    private bool _backstage;
    private bool _yielded;

    // The lanes that may still use a sink.
    private int _onStage;

    /// <summary>The way to the session that is to follow, which may still be opening. A new one withdraws the old.</summary>
    public Handover? Successor
    {
        get
        {
            lock (_gate)
            {
                return _successor;
            }
        }

        set
        {
            lock (_gate)
            {
                _successor = TryWithdrawSuccessor() ? value : throw new InvalidOperationException("Another session has followed this one already.");
            }
        }
    }

    /// <returns>False if the sinks have been given up to it already.</returns>
    public bool TryWithdrawSuccessor()
    {
        lock (_gate)
        {
            WakeLanes();
            return _successor?.TryWithdraw() ?? true;
        }
    }

    /// <summary>The next session is open. It gets the sinks now if this one has ended, or if <paramref name="atOnce"/>.</summary>
    public void Admit(Handover handover, bool atOnce)
    {
        lock (_gate)
        {
            if (handover == _successor && (atOnce || _ended))
            {
                TryYield();
            }

            WakeLanes();
        }
    }

    /// <summary>A lane will not touch its sink again.</summary>
    public void Leave(TrackKind lane)
    {
        lock (_gate)
        {
            _onStage &= ~Bit(lane);
            PassOnIfFree();
        }
    }

    /// <summary>The session before has let go of the sinks.</summary>
    public void Enter(bool playing)
    {
        lock (_gate)
        {
            (_backstage, _playing) = (false, playing);
            Reporter.Tell(listener => listener.Started());
            WakeAll();
        }
    }

    private bool TryYield()
    {
        if (_yielded || _successor?.TryCommit() != true)
        {
            return false;
        }

        _yielded = true;
        Halt();
        PassOnIfFree();
        return true;
    }

    private void PassOnIfFree()
    {
        if (_yielded && _onStage == 0)
        {
            _successor!.Complete(_playing);
        }
    }
}
