namespace Clapper.Playback.Pipeline;

/// <summary>
/// The link between a session and the one that is to follow it. For a gapless join, the first one's audio lane goes on to
/// write the beginning of the second one's sound, through the same converter, and hands the converter over when the joint
/// is heard. So one thread drives the sink at any time, and pausing or seeking just before the end needs no special case.
/// </summary>
internal sealed class Handover(Transport previous)
{
    private const int Opening = 0;
    private const int Open = 1;
    private const int Committed = 2;
    private const int Withdrawn = 3;

    // Guards the feed and the fields after it. The state has no lock, since both transports change it under their own.
    private readonly Lock _gate = new();
    private AudioFeed? _feed;
    private AudioConverter? _passed;
    private bool _written;
    private Transport? _previous = previous;
    private Transport? _next;
    private int _state;

    /// <param name="feed">The next session's sound; null if it has none.</param>
    public void Connect(Transport next, AudioFeed? feed)
    {
        lock (_gate)
        {
            (_next, _feed) = (next, feed);
        }

        Interlocked.CompareExchange(ref _state, Open, Opening);
    }

    /// <inheritdoc cref="Transport.Admit"/>
    public void Offer(bool atOnce) => Volatile.Read(ref _previous)?.Admit(this, atOnce);

    public bool TryCommit() => Interlocked.CompareExchange(ref _state, Committed, Open) == Open;

    /// <returns>False if it is too late.</returns>
    public bool TryWithdraw() =>
        Interlocked.CompareExchange(ref _state, Withdrawn, Opening) == Opening || Interlocked.CompareExchange(ref _state, Withdrawn, Open) != Committed;

    public void Complete(bool playing)
    {
        // Otherwise each session of a long queue would keep all those before it alive.
        Volatile.Write(ref _previous, null);
        _next!.Enter(playing);
    }

    /// <summary>Has the next session's sound carry on from what the converter has taken so far.</summary>
    /// <returns>False if it is not there yet, or needs the sink to be set up anew.</returns>
    public bool TryJoin(AudioConverter converter)
    {
        lock (_gate)
        {
            if (Volatile.Read(ref _state) != Open || _feed?.Offered != converter.Output.Offered)
            {
                return false;
            }

            _feed.Follow(_next!.Cue);
            _feed.Join(converter);
            return true;
        }
    }

    /// <summary>Writes the next session's sound, as far as it is there, until the output holds <paramref name="goal"/>.</summary>
    /// <returns>False if what has been written since the joint is no longer to be heard.</returns>
    public bool Fill(AudioConverter converter, TimeSpan goal)
    {
        lock (_gate)
        {
            if (_feed is null || Volatile.Read(ref _state) == Withdrawn || _feed.Serial != _next!.Cue.Serial)
            {
                return false;
            }

            try
            {
                _written |= goal > converter.Output.Written;
                _feed.Fill(converter, goal);
                return true;
            }
            catch (PlaybackException failure)
            {
                _next.Fail(failure);
                return false;
            }
        }
    }

    /// <summary>The sound that was written has been thrown away, so the next session must go back for it.</summary>
    public void Unjoin()
    {
        lock (_gate)
        {
            if (_written)
            {
                _written = false;
                _next!.Resync();
            }
        }
    }

    /// <returns>Whether the converter, and the sink as it plays, are the next session's now.</returns>
    public bool TryPass(AudioConverter converter)
    {
        lock (_gate)
        {
            _passed = _feed is not null && Volatile.Read(ref _state) == Committed ? converter : null;
            return _passed is not null;
        }
    }

    /// <summary>Gives the next session's audio lane its feed back, and the converter if one was passed.</summary>
    public AudioConverter? Close()
    {
        lock (_gate)
        {
            (var passed, _passed, _feed) = (_passed, null, null);
            return passed;
        }
    }
}
