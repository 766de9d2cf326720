using System.Diagnostics;
using Clapper.Playback.Interop;
using Clapper.Playback.Subtitling;

namespace Clapper.Playback.Pipeline;

/// <summary>Decodes one frame ahead, and presents it when the clock gets there. FFmpeg's own threads work further ahead.</summary>
internal sealed class VideoLane : Lane
{
    private static readonly TimeSpan MinLateness = TimeSpan.FromMilliseconds(20);

    // A machine that cannot keep up at all should still show something.
    private static readonly TimeSpan MaxFreeze = TimeSpan.FromMilliseconds(200);

    // Subtitles change with the frames, and by the clock where frames are further apart than this.
    private static readonly TimeSpan SubtitleStep = TimeSpan.FromMilliseconds(100);

    private readonly VideoFeed _feed;
    private readonly Catalog _catalog;
    private readonly Outputs _outputs;
    private readonly SubtitleSchedule _subtitles;
    private readonly Picture _next = new();
    private readonly Picture _current = new();
    private readonly VideoFrame _lent;
    private TimeSpan? _lastDecoded;
    private long _presentedAt;
    private int _dropped;
    private bool _hasNext;
    private bool _hasCurrent;
    private bool _drained;
    private bool _cleared;

    // The frame for the target has been found; and it has been shown.
    private bool _arrived;
    private bool _opened;

    public VideoLane(VideoFeed feed, Transport transport, PacketBuffer packets, Catalog catalog, Outputs outputs)
        : base(TrackKind.Video, transport, packets)
    {
        (_feed, _catalog, _outputs) = (feed, catalog, outputs);
        _subtitles = new(outputs.Video);
        _lent = new(_current);
    }

    protected override void ReleaseSink() => _subtitles.Update(null, default, null, default);

    protected override void Free()
    {
        Transport.Reporter.Debug($"dropped {_dropped} frames that were late");
        _next.Dispose();
        _current.Dispose();
        _feed.Dispose();
    }

    protected override TimeSpan Step(Cue cue)
    {
        if (cue.Serial != Serial)
        {
            _feed.Restart(cue);
            (Serial, _lastDecoded) = (cue.Serial, null);
            HasFinished = _hasNext = _hasCurrent = _arrived = _opened = _drained = false;
            StopStarving();
        }

        if (!_opened)
        {
            return Open(cue);
        }

        if (!_outputs.Settings.VideoEnabled)
        {
            Clear();
        }

        var subtitled = ShowSubtitles(cue);
        var sleep = Advance(cue);
        return subtitled && cue.Running && sleep > SubtitleStep ? SubtitleStep : sleep;
    }

    private TimeSpan Open(Cue cue)
    {
        if (!_arrived)
        {
            var supply = Fetch();

            // A lone still beside a long soundtrack would stay in the decoder to the end, waiting for company.
            if (supply == Supply.Absent && _lastDecoded is null && Packets.Extent(TrackKind.Video, Serial).End is not null)
            {
                supply = Fetch(force: true);
            }

            if (supply == Supply.Waiting)
            {
                return cue.Backstage ? UntilWoken : Starve();
            }

            // The frame for a target is the last that is not after it, which only the one that follows can prove.
            _arrived = !(_hasNext && _next.Time <= cue.Target + Seeker.Rounding);
            if (_hasNext && (!_arrived || !_hasCurrent))
            {
                TakeNext();
            }

            return TimeSpan.Zero;
        }

        if (cue.Backstage)
        {
            return UntilWoken;
        }

        _opened = true;
        if (_hasCurrent)
        {
            Present(cue);
        }

        Ready();
        return TimeSpan.Zero;
    }

    private TimeSpan Advance(Cue cue)
    {
        var supply = Fetch();
        var reached = Times.Earlier(Packets.Extent(TrackKind.Video, Serial).End ?? _lastDecoded, _lastDecoded is null ? null : _feed.End);
        if (supply is Supply.Waiting or Supply.Absent)
        {
            return Wait(cue, supply, reached);
        }

        StopStarving();
        if (cue.Steps)
        {
            return StepFrame(cue);
        }

        if (!cue.Running || HasFinished)
        {
            return UntilWoken;
        }

        if (_lastDecoded is not { } last)
        {
            return Finish(null);
        }

        var end = reached > last ? reached.Value : _drained ? Times.Earlier(last + _feed.FrameLength, _feed.End)!.Value : last;
        var (due, speed) = (_hasNext ? _next.Time : end, _outputs.Settings.Speed);
        Transport.FollowVideo(Serial, _outputs.Untimed ? 0 : speed, _outputs.Untimed ? due : end);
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

        var late = -wait > Times.Max(_feed.FrameLength / speed, MinLateness);
        TakeNext();
        if (!late || Stopwatch.GetElapsedTime(_presentedAt) > MaxFreeze)
        {
            Present(cue);
        }
        else
        {
            _dropped++;
        }

        return TimeSpan.Zero;
    }

    private TimeSpan Wait(Cue cue, Supply supply, TimeSpan? reached)
    {
        if (cue.Steps && supply == Supply.Absent)
        {
            // Stepping plays no sound, whose packets fill the buffer in the end. If starting afresh does not help, no frame is near.
            var stepped = Transport.Position > (cue.Target ?? TimeSpan.Zero) && _catalog.Info.Seekable;
            (stepped ? Transport.Resync : (Action)(() => Transport.Stepped(Serial, null)))();
            return TimeSpan.Zero;
        }

        // Beside sound, a wait for pictures says little: they may just be far apart.
        if (reached is { } limit && !_outputs.Untimed && Transport.FollowVideo(Serial, _outputs.Settings.Speed, limit) && supply == Supply.Waiting)
        {
            return Starve();
        }

        StopStarving();
        return UntilWoken;
    }

    private TimeSpan StepFrame(Cue cue)
    {
        var time = _hasNext ? _next.Time : (TimeSpan?)null;
        if (_hasNext)
        {
            TakeNext();
            Present(cue);
        }

        Transport.Stepped(Serial, time);
        return TimeSpan.Zero;
    }

    private Supply Fetch(bool force = false)
    {
        var supply = _hasNext ? Supply.Available : _drained ? Supply.Ended : _feed.Fetch(_next, force);
        (_hasNext, _drained) = (supply == Supply.Available, supply == Supply.Ended);
        _lastDecoded = _hasNext ? _next.Time : _lastDecoded;
        return supply;
    }

    private void TakeNext()
    {
        _current.Take(_next);
        (_hasCurrent, _hasNext) = (true, false);
    }

    private void Present(Cue cue)
    {
        ShowSubtitles(cue);
        if (_current.Frame.Width == 0 || !_outputs.Settings.VideoEnabled)
        {
            Clear();
            return;
        }

        _outputs.Video.Present(_lent);
        (_presentedAt, _cleared) = (Stopwatch.GetTimestamp(), false);
    }

    private void Clear()
    {
        if (!_cleared)
        {
            _cleared = true;
            _outputs.Video.Clear();
        }
    }

    /// <returns>Whether a subtitle stream is being shown.</returns>
    private bool ShowSubtitles(Cue cue)
    {
        var settings = _outputs.Settings;
        var track = settings is { SubtitlesEnabled: true, VideoEnabled: true } && _hasCurrent && _current.Frame.Width > 0 ? _catalog.SelectedSubtitles : null;
        var position = track is null ? TimeSpan.Zero : Transport.Position;
        var time = cue.Running && (_outputs.Untimed || position - _current.Time < SubtitleStep) ? _current.Time : Times.Max(position, _current.Time);
        _subtitles.Update(track, time + settings.SubtitleOffset, settings.SubtitleFont, (_current.Frame.Width, _current.Frame.Height));
        return track is not null;
    }
}
