namespace Clapper.Playback.Pipeline;

/// <summary>
/// The state that a session's threads share with its user: the wish to play, the newest seek and the clock. One lock
/// guards it, and nothing slow happens under that lock. It may take the lock of the next session's transport.
/// </summary>
internal sealed partial class Transport
{
    // Encoders pad, and headers round, so the real end is seldom exactly the stated duration.
    private static readonly TimeSpan EndTolerance = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan FurthestTarget = TimeSpan.FromDays(36500);

    private readonly Lock _gate = new();
    private readonly MediaInfo _info;
    private readonly MediaClock _clock = new(TimeProvider.System);
    private readonly Signal[] _lanes = [new(), new()];

    // Sets of lanes, a bit for each kind.
    private readonly int _present;
    private int _ready;
    private int _finished;

    private int _serial;
    private TimeSpan? _target;
    private SeekMode _mode;
    private TimeSpan? _end;
    private PlaybackException? _endError;
    private int _steps;
    private bool _stepped;
    private bool _playing;
    private bool _seeking;
    private bool _buffering;
    private bool _nearEnd;
    private bool _ended;
    private bool _stopped;

    /// <param name="arrival">By which it is to follow another session; null if the sinks are free.</param>
    public Transport(MediaInfo info, Reporter reporter, TimeSpan? start, Handover? arrival)
    {
        (_info, Reporter, _arrival, _backstage) = (info, reporter, arrival, arrival is not null);
        _onStage = _present = (info.HasAudio ? Bit(TrackKind.Audio) : 0) | (info.HasVideo ? Bit(TrackKind.Video) : 0);
        if (start is { } position)
        {
            Aim(position, SeekMode.Accurate);
        }
    }

    public Reporter Reporter { get; }

    public Signal DemuxerSignal { get; } = new();

    public Cue Cue
    {
        get
        {
            lock (_gate)
            {
                return new(_serial, _target, _mode, _playing, Running, _steps > 0 && _ready == _present, _backstage, _stopped);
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

    private bool Running => _playing && _ready == _present && !_buffering && !_ended && !_stopped;

    public Signal SignalOf(TrackKind lane) => _lanes[(int)lane];

    public void WakeAll()
    {
        DemuxerSignal.Set();
        WakeLanes();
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
            else if (_steps > 0 || _stepped)
            {
                // The sound has stayed where the stepping began.
                _steps = 0;
                Resync();
            }

            Progress();
        }
    }

    public void Seek(TimeSpan position, SeekMode mode)
    {
        lock (_gate)
        {
            if (_info.Seekable && !_stopped)
            {
                (_seeking, _steps) = (true, 0);
                Restart(position, position >= _info.Duration ? SeekMode.Accurate : mode);
            }
            else if (!_stopped)
            {
                Reporter.Tell(listener => listener.SeekDone());
                WakeAll();
            }
        }
    }

    /// <summary>Begins again from the present position, unannounced, so that a change applies to what had been read ahead.</summary>
    public void Resync()
    {
        lock (_gate)
        {
            if (_info.Seekable && !_ended && !_stopped)
            {
                Restart(_ready == _present ? _clock.Now : _target ?? TimeSpan.Zero, _ready == _present ? SeekMode.Accurate : _mode);
            }

            WakeAll();
        }
    }

    /// <summary>The demuxer has chosen a key frame in place of the target.</summary>
    /// <returns>The serial that begins there; null if a newer seek has come.</returns>
    public int? Land(int serial, TimeSpan position)
    {
        lock (_gate)
        {
            if (serial != _serial || _stopped)
            {
                return null;
            }

            Restart(position, SeekMode.Accurate);
            return _serial;
        }
    }

    public void Step()
    {
        lock (_gate)
        {
            _steps += _info.HasVideo ? 1 : 0;
            SetPlaying(false);
        }
    }

    /// <param name="time">Of the frame that is now shown; null if there was no further one.</param>
    public void Stepped(int serial, TimeSpan? time)
    {
        lock (_gate)
        {
            if (serial == _serial && _steps > 0)
            {
                (_steps, _stepped) = (_steps - 1, _stepped || (time is not null && _info.HasAudio));
                _clock.Hold(time ?? _clock.Now);
                Reporter.Tell(listener => listener.FrameStepped());
            }
        }
    }

    /// <summary>Holds playback below 100, and lets it go on at 100.</summary>
    public void SetBuffering(int percent)
    {
        lock (_gate)
        {
            _buffering = percent < 100;
            _clock.Hold(_clock.Now);
            Reporter.Tell(listener => listener.Buffering(percent));
            Progress();
        }
    }

    /// <summary>Ends the threads, and the news with them.</summary>
    public void Stop()
    {
        lock (_gate)
        {
            _arrival?.TryWithdraw();
            Reporter.Close();
            Halt();
        }
    }

    public void Fail(PlaybackException error)
    {
        lock (_gate)
        {
            if (_stopped)
            {
                return;
            }

            // Once the session before has been given up for this one, the listener has to learn of that as well.
            if (_backstage && !_arrival!.TryWithdraw())
            {
                Reporter.Tell(listener => listener.Started());
            }

            Reporter.Tell(listener => listener.Failed(error), last: true);
            Halt();
        }
    }

    /// <summary>The input broke off. What was read is played first, and the error takes the place of the end.</summary>
    public void FailAtEnd(int serial, PlaybackException error)
    {
        lock (_gate)
        {
            _endError = serial == _serial ? error : _endError;
        }
    }

    /// <summary>The demuxer is within a few seconds of the end. The listener is told when playback is under way.</summary>
    public void NearEnd(int serial)
    {
        lock (_gate)
        {
            _nearEnd |= serial == _serial;
            Progress();
        }
    }

    /// <summary>A lane has reached the target, or knows that it has nothing there.</summary>
    public void Ready(TrackKind lane, int serial)
    {
        lock (_gate)
        {
            if (serial != _serial || _stopped)
            {
                return;
            }

            _ready |= Bit(lane);
            if (_ready == _present && _seeking)
            {
                _seeking = false;
                Reporter.Tell(listener => listener.SeekDone());
            }

            Progress();
        }
    }

    /// <summary>A lane has played all that it had.</summary>
    /// <param name="end">Where its last frame ended; null if it decoded none.</param>
    public void Finished(TrackKind lane, int serial, TimeSpan? end)
    {
        lock (_gate)
        {
            if (serial == _serial)
            {
                _finished |= Bit(lane);
                _end = _end is null || end > _end ? end : _end;
                Progress();
            }
        }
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
    /// <returns>Whether the picture is what leads the clock.</returns>
    public bool FollowVideo(int serial, double rate, TimeSpan limit)
    {
        lock (_gate)
        {
            if (serial != _serial || !Running || (_present & ~_finished & Bit(TrackKind.Audio)) != 0)
            {
                return false;
            }

            if (rate == 0)
            {
                _clock.Hold(Times.Max(limit, _clock.Now));
            }
            else
            {
                _clock.Run(rate, limit);
            }

            return true;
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

    private static int Bit(TrackKind lane) => 1 << (int)lane;

    private void WakeLanes() => Array.ForEach(_lanes, lane => lane.Set());

    private void Restart(TimeSpan position, SeekMode mode)
    {
        _serial++;
        (_ready, _finished, _end, _endError) = (0, 0, null, null);
        _ended = _nearEnd = _stepped = false;
        Aim(position, mode);
        WakeAll();
    }

    private void Aim(TimeSpan position, SeekMode mode)
    {
        var target = Times.Min(Times.Max(position, TimeSpan.Zero), FurthestTarget);
        (_target, _mode) = (target, mode);
        _clock.Hold(Times.Min(target, _info.Duration ?? target));
    }

    /// <summary>Draws what follows from a change of state, and has the lanes look at it.</summary>
    private void Progress()
    {
        WakeLanes();
        if (Running && _nearEnd)
        {
            _nearEnd = false;
            Reporter.Tell(listener => listener.AboutToFinish());
        }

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
        if (!TryYield())
        {
            Reporter.Tell(listener => listener.Ended());
        }
    }

    private void Halt()
    {
        _stopped = true;
        _clock.Hold(_clock.Now);
        WakeAll();
    }
}
