using System.Diagnostics;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>Decodes one frame ahead, and presents it when the clock gets there. FFmpeg's own threads work further ahead.</summary>
internal sealed class VideoLane : Lane
{
    private static readonly TimeSpan MinLateness = TimeSpan.FromMilliseconds(20);

    // A machine that cannot keep up at all should still show something.
    private static readonly TimeSpan MaxFreeze = TimeSpan.FromMilliseconds(200);

    private readonly Outputs _outputs;
    private readonly double _containerAspect;
    private readonly TimeSpan _frameLength;
    private readonly Picture _next = new();
    private readonly Picture _current = new();
    private readonly VideoFrame _lent;
    private TimeSpan? _target;
    private TimeSpan? _lastDecoded;
    private long _presentedAt;
    private bool _hasNext;
    private bool _hasCurrent;
    private bool _opened;
    private bool _forcedOut;
    private bool _drained;

    public VideoLane(MediaStream stream, Decoder decoder, Transport transport, PacketBuffer packets, Outputs outputs)
        : base(TrackKind.Video, decoder, transport, packets)
    {
        _outputs = outputs;
        _containerAspect = stream.PixelAspect;
        _frameLength = TimeSpan.FromSeconds(1 / (stream.FrameRate is > 0.001 and < 1000 ? stream.FrameRate : 25));
        _lent = new(_current);
    }

    public override void Dispose()
    {
        _next.Dispose();
        _current.Dispose();
        base.Dispose();
    }

    protected override void Restart(TimeSpan? target)
    {
        (_target, _lastDecoded) = (target, null);
        _hasNext = _hasCurrent = _opened = _forcedOut = _drained = false;
    }

    protected override TimeSpan Advance(Cue cue)
    {
        if (!_hasNext && !_drained && Fetch() is var supply and (Supply.Waiting or Supply.Absent))
        {
            return Starve(supply);
        }

        if (!_opened)
        {
            ApproachTarget();
            return TimeSpan.Zero;
        }

        if (!cue.Running)
        {
            return UntilWoken;
        }

        var end = _lastDecoded is { } last ? Times.Max(last, Packets.Extent(TrackKind.Video, Serial).End ?? last) : (TimeSpan?)null;
        if (_drained && end <= _lastDecoded)
        {
            end += _frameLength;
        }

        if ((_hasNext ? _next.Time : end) is not { } due)
        {
            return Finish(null);
        }

        Transport.FollowVideo(Serial, _outputs.Untimed ? 0 : _outputs.Speed, _outputs.Untimed ? due : end!.Value);
        if ((_outputs.Untimed ? TimeSpan.Zero : Transport.Until(due)) is not { } wait)
        {
            return UntilWoken;
        }

        if (wait > TimeSpan.Zero)
        {
            return wait;
        }

        if (!_hasNext)
        {
            return Finish(end);
        }

        var late = -wait > Times.Max(_frameLength / _outputs.Speed, MinLateness);
        TakeNext();
        if (!late || Stopwatch.GetElapsedTime(_presentedAt) > MaxFreeze)
        {
            Present();
        }

        return TimeSpan.Zero;
    }

    private Supply Fetch()
    {
        var supply = Decode(_next.Frame);
        if (supply == Supply.Ended && _forcedOut)
        {
            _forcedOut = false;
            Decoder.Reset();
            supply = Decode(_next.Frame);
        }

        if (supply == Supply.Available)
        {
            _next.Time = _next.Frame.Time ?? _lastDecoded + _frameLength ?? _target ?? TimeSpan.Zero;
            _next.PixelAspect = _containerAspect > 0 ? _containerAspect : _next.Frame.PixelAspect > 0 ? _next.Frame.PixelAspect : 1;
            (_lastDecoded, _hasNext) = (_next.Time, true);
        }

        _drained = supply == Supply.Ended;
        return supply;
    }

    private TimeSpan Starve(Supply supply)
    {
        var reached = Packets.Extent(TrackKind.Video, Serial).End;
        if (supply == Supply.Absent && !_opened)
        {
            // A lone still beside a long soundtrack would stay in the decoder to the end, waiting for company.
            if (_lastDecoded is null && reached is not null && !_hasCurrent && TryForceOut())
            {
                return TimeSpan.Zero;
            }

            Open();
        }

        if (reached is { } limit && !_outputs.Untimed)
        {
            Transport.FollowVideo(Serial, _outputs.Speed, limit);
        }

        return UntilWoken;
    }

    private bool TryForceOut()
    {
        Decoder.Drain();
        _forcedOut = true;
        return Fetch() == Supply.Available;
    }

    /// <summary>The frame for a target is the last that is not after it, which only the one that follows can prove.</summary>
    private void ApproachTarget()
    {
        if (_hasNext && _next.Time <= _target + Seeker.Rounding)
        {
            TakeNext();
            return;
        }

        if (_hasNext && !_hasCurrent)
        {
            TakeNext();
        }

        Open();
    }

    private void Open()
    {
        _opened = true;
        if (_hasCurrent)
        {
            Present();
        }

        Ready();
    }

    private void TakeNext()
    {
        _current.Share(_next);
        (_hasCurrent, _hasNext) = (true, false);
    }

    private void Present()
    {
        _outputs.Video.Present(_lent);
        _presentedAt = Stopwatch.GetTimestamp();
    }
}
