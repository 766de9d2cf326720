namespace Clapper.Playback.Pipeline;

/// <summary>What a session's threads should be doing.</summary>
/// <param name="Serial">Counts the seeks. Packets and news that carry an older number are dropped.</param>
/// <param name="Target">Where this serial begins; null for the media's own start.</param>
/// <param name="Running">Playing is wanted, and every lane is ready to begin.</param>
internal readonly record struct Cue(int Serial, TimeSpan? Target, bool Running, bool Stopped);

/// <summary>
/// All the state that a session's threads share with its user: the wish to play, the newest seek, the clock, and the
/// news for the listener. One lock guards it, and nothing slow happens under that lock.
/// </summary>
internal sealed class Transport
{
    // Encoders pad, and headers round, so the real end is seldom exactly the stated duration.
    private static readonly TimeSpan EndTolerance = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan FurthestTarget = TimeSpan.FromDays(36500);

    private readonly Lock _gate = new();
    private readonly MediaInfo _info;
    private readonly IPlaybackListener _listener;
    private readonly MediaClock _clock = new(TimeProvider.System);
    private readonly Signal[] _lanes = [new(), new()];
    private readonly Queue<Action<IPlaybackListener>> _news = new();

    // Sets of lanes, a bit for each kind.
    private readonly int _present;
    private int _ready;
    private int _finished;

    private int _serial;
    private TimeSpan? _target;
    private TimeSpan? _end;
    private PlaybackException? _endError;
    private bool _playing;
    private bool _seeking;
    private bool _ended;
    private bool _stopped;
    private bool _mayReport;
    private bool _reporting;

    public Transport(MediaInfo info, IPlaybackListener listener, TimeSpan? start)
    {
        _info = info;
        _listener = listener;
        _present = (info.HasAudio ? Bit(TrackKind.Audio) : 0) | (info.HasVideo ? Bit(TrackKind.Video) : 0);
        if (start is { } position)
        {
            Aim(position);
        }
    }

    public Signal DemuxerSignal { get; } = new();

    public Cue Cue
    {
        get
        {
            lock (_gate)
            {
                return new(_serial, _target, Running, _stopped);
            }
        }
    }

    public TimeSpan Position
    {
        get
        {
            lock (_gate)
            {
                var now = Times.Max(_clock.Now, TimeSpan.Zero);
                return _info.Duration is { } duration && now > duration && now - duration < EndTolerance ? duration : now;
            }
        }
    }

    private bool Running => _playing && _ready == _present && !_ended && !_stopped;

    public Signal SignalOf(TrackKind lane) => _lanes[(int)lane];

    public void WakeLanes()
    {
        foreach (var lane in _lanes)
        {
            lane.Set();
        }
    }

    public void SetPlaying(bool playing)
    {
        lock (_gate)
        {
            _playing = playing;
            if (!playing)
            {
                _clock.Hold(_clock.Now);
            }

            EndIfFinished();
        }

        WakeLanes();
    }

    public void Seek(TimeSpan position)
    {
        lock (_gate)
        {
            if (_info.Seekable)
            {
                _serial++;
                (_ready, _finished, _end, _endError, _ended, _seeking) = (0, 0, null, null, false, true);
                Aim(position);
            }
            else if (!_stopped)
            {
                _news.Enqueue(listener => listener.SeekDone());
            }
        }

        WakeAll();
    }

    /// <summary>Ends the threads, and the news with them.</summary>
    public void Stop()
    {
        lock (_gate)
        {
            Halt();
            _news.Clear();
        }
    }

    public void Fail(PlaybackException error)
    {
        lock (_gate)
        {
            if (!_stopped)
            {
                _news.Enqueue(listener => listener.Failed(error));
                Halt();
            }
        }
    }

    /// <summary>The input broke off. What was read is played first, and the error takes the place of the end.</summary>
    public void FailAtEnd(int serial, PlaybackException error)
    {
        lock (_gate)
        {
            if (serial == _serial)
            {
                _endError = error;
            }
        }
    }

    /// <summary>A lane has reached the target, or knows that it has nothing there.</summary>
    public void Ready(TrackKind lane, int serial)
    {
        lock (_gate)
        {
            if (serial != _serial || _stopped || (_ready & Bit(lane)) != 0)
            {
                return;
            }

            _ready |= Bit(lane);
            if (_ready == _present && _seeking)
            {
                _seeking = false;
                _news.Enqueue(listener => listener.SeekDone());
            }
        }

        WakeLanes();
    }

    /// <summary>A lane has played all that it had.</summary>
    /// <param name="end">Where its last frame ended; null if it decoded none.</param>
    public void Finished(TrackKind lane, int serial, TimeSpan? end)
    {
        lock (_gate)
        {
            if (serial != _serial)
            {
                return;
            }

            _finished |= Bit(lane);
            _end = _end is null || end > _end ? end : _end;
            EndIfFinished();
        }

        WakeLanes();
    }

    /// <summary>The sound leads the clock while there is any.</summary>
    public void FollowAudio(int serial, TimeSpan heard, double rate, TimeSpan written)
    {
        lock (_gate)
        {
            if (serial == _serial && Running)
            {
                _clock.Follow(heard, rate, written);
            }
        }

        SignalOf(TrackKind.Video).Set();
    }

    /// <summary>Without sound, lets the clock run by itself as far as there are pictures. A rate of 0 puts it there.</summary>
    public void FollowVideo(int serial, double rate, TimeSpan limit)
    {
        lock (_gate)
        {
            if (serial != _serial || !Running || (_present & ~_finished & Bit(TrackKind.Audio)) != 0)
            {
                return;
            }

            if (rate == 0)
            {
                _clock.Hold(Times.Max(limit, _clock.Now));
            }
            else
            {
                _clock.Run(rate, limit);
            }
        }
    }

    /// <inheritdoc cref="MediaClock.Until"/>
    public TimeSpan? Until(TimeSpan position)
    {
        lock (_gate)
        {
            return _clock.Until(position);
        }
    }

    /// <summary>News is held back until the session has been handed to its user.</summary>
    public void BeginReporting()
    {
        lock (_gate)
        {
            _mayReport = true;
        }

        Report();
    }

    /// <summary>Tells the listener what has happened, unless another thread is doing so already.</summary>
    public void Report()
    {
        while (true)
        {
            Action<IPlaybackListener>? tell;
            lock (_gate)
            {
                if (!_mayReport || _reporting || !_news.TryDequeue(out tell))
                {
                    return;
                }

                _reporting = true;
            }

            try
            {
                tell(_listener);
            }
            finally
            {
                lock (_gate)
                {
                    _reporting = false;
                }
            }
        }
    }

    private static int Bit(TrackKind lane) => 1 << (int)lane;

    private void Aim(TimeSpan position)
    {
        var target = Times.Min(Times.Max(position, TimeSpan.Zero), FurthestTarget);
        _target = target;
        _clock.Hold(Times.Min(target, _info.Duration ?? target));
    }

    private void EndIfFinished()
    {
        if (!Running || _finished != _present)
        {
            return;
        }

        if (_endError is not null || (_end is null && _target is null))
        {
            Fail(_endError ?? new("nothing in it could be decoded; it is empty or damaged"));
            return;
        }

        var end = _end ?? _clock.Now;
        _clock.Hold(_info.Duration is { } duration && (_target >= duration || (end - duration).Duration() < EndTolerance) ? duration : end);
        _ended = true;
        _news.Enqueue(listener => listener.Ended());
    }

    private void Halt()
    {
        _stopped = true;
        _clock.Hold(_clock.Now);
        WakeAll();
    }

    private void WakeAll()
    {
        DemuxerSignal.Set();
        WakeLanes();
    }
}
