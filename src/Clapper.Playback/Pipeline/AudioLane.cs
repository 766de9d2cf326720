namespace Clapper.Playback.Pipeline;

/// <summary>Keeps the audio sink's queue filled, and sets the clock by what has been heard.</summary>
/// <param name="arrival">By which the session follows another, whose lane uses the feed until then.</param>
/// <param name="end">Where the item ends, if the streams go on.</param>
internal sealed class AudioLane(AudioFeed feed, Transport transport, PacketBuffer packets, Catalog catalog, Outputs outputs, Handover? arrival, TimeSpan? end)
    : Lane(TrackKind.Audio, transport, packets)
{
    // The queue rides out a busy machine. Its length is also how long a change of speed or filter takes to be heard.
    private static readonly TimeSpan Lead = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Refill = TimeSpan.FromMilliseconds(100);

    // Pictures that outlast the sound by more than this would be seen with the next item's.
    private static readonly TimeSpan MaxOverhang = TimeSpan.FromMilliseconds(100);

    private volatile AudioConverter? _converter;

    // Where this item's sound ends, in the output and in the media, once the next item's follows it there.
    private (TimeSpan Written, TimeSpan Position)? _joint;
    private Handover? _next;
    private bool _entered;
    private bool _ready;
    private bool _exhausted;
    private bool _drained;

    // The sink came playing, and must not be halted for the moment that the picture needs to get ready.
    private bool _carried;

    /// <summary>What the sink has asked for; null before it has been set up. Any thread may read it.</summary>
    public AudioFormat? Format => _converter?.Output.Format;

    private AudioOutput Output => _converter!.Output;

    protected override void ReleaseSink()
    {
        _converter ??= arrival?.Close();
        if (HasFinished && _next?.TryPass(_converter!) == true)
        {
            _converter = null;
            return;
        }

        Unjoin();
        _converter?.Output.Close();
    }

    protected override void Free()
    {
        _converter?.Dispose();
        feed.Dispose();
    }

    protected override TimeSpan Step(Cue cue)
    {
        if (cue.Backstage)
        {
            return UntilWoken;
        }

        if (!_entered)
        {
            Enter(cue);
        }

        if (cue.Serial != Serial)
        {
            Restart(cue);
        }

        if (!_ready)
        {
            return Prepare();
        }

        Output.SetGain(outputs.Settings is { AudioEnabled: true } settings ? settings.Gain : 0);
        _carried &= cue.Playing && !cue.Running;
        if ((!cue.Running && !_carried) || (HasFinished && _next is null))
        {
            StopStarving();
            Output.Pause();
            return UntilWoken;
        }

        return Play();
    }

    private void Enter(Cue cue)
    {
        _entered = true;
        if ((_converter = arrival?.Close()) is not null && feed.Serial == cue.Serial)
        {
            (Serial, _ready, _carried) = (cue.Serial, true, true);
            Ready();
        }

        if (catalog.Info is { HasVideo: false } info)
        {
            outputs.Video.Clear();
            if (info.Tags.GetFirst(TagNames.Image) is TagImage cover)
            {
                outputs.Video.ShowCover(cover);
            }
        }
    }

    private void Restart(Cue cue)
    {
        _converter?.Output.Flush();
        Unjoin();
        feed.Follow(cue);
        (Serial, _joint) = (cue.Serial, null);
        HasFinished = _ready = _exhausted = _drained = _carried = false;
        StopStarving();
    }

    /// <summary>Waits for the first sound, since it tells which format to offer the sink.</summary>
    private TimeSpan Prepare()
    {
        if (feed.Fetch() == Supply.Waiting)
        {
            return Starve();
        }

        if (_converter?.Output.Offered != feed.Offered)
        {
            _converter?.Output.Close();
            _converter?.Dispose();
            _converter = null;
            _converter = new(new(outputs.Audio, feed.Offered));
        }

        _converter.Restart(feed.Start);
        _ready = true;
        catalog.Reach(feed.Start);
        Ready();
        return TimeSpan.Zero;
    }

    private TimeSpan Play()
    {
        var supply = Fill();
        var queued = Output.Measure();
        var left = _joint is { } joint ? joint.Written - (Output.Written - queued) : _drained ? queued : (TimeSpan?)null;
        if (left <= TimeSpan.Zero)
        {
            return PlayOut();
        }

        // Starting on the first scrap that a slow network delivers would only stutter.
        if (!Output.IsPlaying && supply == Supply.Waiting && queued < Lead / 2 && !outputs.Untimed)
        {
            return Starve();
        }

        StopStarving();
        Output.Play();
        var (heard, speed) = Output.Heard;
        Transport.FollowAudio(Serial, heard, outputs.Untimed ? 0 : speed, _joint?.Position ?? Output.Position);
        catalog.Reach(heard);
        return left is { } rest ? Times.Min(rest, Refill)
            : supply == Supply.Available && queued < Lead - Refill ? TimeSpan.Zero
            : supply == Supply.Waiting && queued <= TimeSpan.Zero ? UntilWoken
            : Refill;
    }

    /// <summary>All of this item has been heard. The next one's sound is kept going until its own lane takes over.</summary>
    private TimeSpan PlayOut()
    {
        if (_next is null)
        {
            Output.Close();
        }

        if (!HasFinished)
        {
            catalog.Reach(TimeSpan.MaxValue);
            Finish(feed.DecodedEnd);
        }

        return _next is null ? UntilWoken : Refill;
    }

    /// <summary>Writes until the queue is full or there is nothing to write: this item's sound, and then the next one's.</summary>
    private Supply Fill()
    {
        var converter = _converter!;
        var goal = Lead - Output.Measure() + Output.Written;
        if (!_exhausted && feed.Fill(converter, goal) is var supply and not Supply.Ended)
        {
            return supply;
        }

        _exhausted = true;
        var (written, position) = (Output.Written, Output.Position);
        if (_joint is null && Transport.Successor is { } next && !PictureOutlasts(converter.Position) && next.TryJoin(converter))
        {
            (_next, _joint) = (next, (written, position));
        }

        // Untimed, what is written is heard at once, and could not be taken back.
        if (_next?.Fill(converter, outputs.Untimed ? TimeSpan.Zero : goal) == false)
        {
            // The sink cannot drop just its newest sound. Media that cannot seek is cut off at the joint instead.
            Unjoin();
            if (!outputs.Untimed)
            {
                Transport.Resync();
            }
        }

        if (_joint is null && !_drained)
        {
            _drained = true;
            converter.Drain();
        }

        return Supply.Ended;
    }

    private bool PictureOutlasts(TimeSpan soundEnd) =>
        Packets.Extent(TrackKind.Video, Serial).End is { } pictureEnd && Times.Earlier(pictureEnd, end) > soundEnd + MaxOverhang;

    private void Unjoin()
    {
        _next?.Unjoin();
        _next = null;
    }
}
