using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>Keeps the audio sink's queue filled, and sets the clock by what has been heard.</summary>
internal sealed class AudioLane(MediaStream stream, Decoder decoder, Transport transport, PacketBuffer packets, Outputs outputs, bool hasVideo)
    : Lane(TrackKind.Audio, decoder, transport, packets)
{
    // The queue rides out a busy machine. Its length is also how long a change of speed takes to be heard.
    private static readonly TimeSpan Lead = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Refill = TimeSpan.FromMilliseconds(100);

    // Timestamps wobble, so a frame that is this close to the end of the one before is taken to follow it.
    private static readonly TimeSpan Wobble = TimeSpan.FromMilliseconds(40);

    // In a hole, silence stays this far ahead of the picture, so that the clock keeps going.
    private static readonly TimeSpan SilenceLead = TimeSpan.FromSeconds(1);

    private readonly AudioFormat _offered = new(
        stream.SampleRate is >= 1000 and <= 768_000 ? stream.SampleRate : 48000,
        stream.Channels switch { 1 => 1, <= 2 => 2, <= 6 => 6, _ => 8 });

    private readonly Frame _frame = new();
    private AudioOutput? _output;
    private AudioConverter? _converter;

    // Sound before this point is dropped: it precedes a seek's target, or silence has taken its place.
    private TimeSpan? _skipUntil;
    private TimeSpan? _decodedEnd;
    private TimeSpan _frameStart;
    private bool _hasFrame;
    private bool _begun;
    private bool _ready;
    private bool _drained;

    private AudioOutput Output => _output ??= new(outputs.Audio, _offered);

    private AudioConverter Converter => _converter ??= new(Output);

    public override void Dispose()
    {
        _frame.Dispose();
        _converter?.Dispose();
        base.Dispose();
        _output?.Close();
    }

    protected override void Restart(TimeSpan? target)
    {
        Output.Flush();
        Converter.Restart(target ?? TimeSpan.Zero);
        (_skipUntil, _decodedEnd) = (target, null);
        _hasFrame = _begun = _ready = _drained = false;
    }

    protected override TimeSpan Advance(Cue cue)
    {
        Output.SetGain(outputs.Gain);
        if (!_drained)
        {
            Converter.SetSpeed(outputs.Speed);
        }

        if (!_ready)
        {
            if (Fetch() == Supply.Waiting)
            {
                return UntilWoken;
            }

            _ready = true;
            Ready();
            return TimeSpan.Zero;
        }

        if (!cue.Running)
        {
            Output.Pause();
            return UntilWoken;
        }

        var supply = Fill();
        var queued = Output.Measure();
        if (_drained && queued <= TimeSpan.Zero)
        {
            Output.Pause();
            return Finish(_decodedEnd);
        }

        // Starting on the first scrap that a slow network delivers would only stutter.
        if (!Output.IsPlaying && supply == Supply.Waiting && queued < Lead / 2 && !outputs.Untimed)
        {
            return UntilWoken;
        }

        Output.Play();
        var (heard, speed) = Output.Heard;
        Transport.FollowAudio(Serial, heard, outputs.Untimed ? 0 : speed, Output.Position);
        return _drained ? Times.Min(queued, Refill)
            : supply == Supply.Available && queued < Lead - Refill ? TimeSpan.Zero
            : supply == Supply.Waiting && queued <= TimeSpan.Zero ? UntilWoken
            : Refill;
    }

    /// <summary>Writes until the queue is full or there is nothing to write.</summary>
    private Supply Fill()
    {
        var goal = Lead - Output.Measure() + Output.Written;
        while (!_drained && Output.Written < goal)
        {
            switch (Fetch())
            {
                case Supply.Available:
                    WriteFrame();
                    break;
                case Supply.Ended:
                    Converter.Drain();
                    _drained = true;
                    break;
                case Supply.Absent when Packets.Extent(TrackKind.Video, Serial).Next + SilenceLead > Converter.Position:
                    WriteSilence(Refill);
                    _skipUntil = Converter.Position;
                    break;
                case Supply.Absent when !outputs.Untimed && Output.Measure() <= TimeSpan.Zero:
                    // The picture is waiting for the clock, and at a high speed the filters hold back seconds of silence.
                    Converter.Drain();
                    return Supply.Absent;
                case var nothing:
                    return nothing;
            }
        }

        return _drained ? Supply.Ended : Supply.Available;
    }

    /// <summary>Gets a frame that has something to be heard in it.</summary>
    private Supply Fetch()
    {
        while (!_hasFrame)
        {
            if (Decode(_frame) is var supply and not Supply.Available)
            {
                return supply;
            }

            if (_frame.SampleRate > 0 && _frame.Channels > 0)
            {
                _frameStart = _frame.Time ?? _decodedEnd ?? Converter.Position;
                _decodedEnd = _frameStart + Times.OfSamples(_frame.SampleCount, _frame.SampleRate);
                _hasFrame = !(_decodedEnd <= _skipUntil);
            }
        }

        return Supply.Available;
    }

    private void WriteFrame()
    {
        var skip = Times.Max(_skipUntil - _frameStart ?? TimeSpan.Zero, TimeSpan.Zero);
        var gap = _frameStart + skip - Converter.Position;

        // With a picture to keep in step with, a hole is waited out. Without one it is skipped.
        if (hasVideo && gap > Wobble)
        {
            WriteSilence(gap);
            return;
        }

        if (!_begun || gap.Duration() > Wobble)
        {
            Converter.Shift(gap);
        }

        Converter.Write(_frame, skip);
        (_hasFrame, _begun, _skipUntil) = (false, true, null);
    }

    private void WriteSilence(TimeSpan wanted)
    {
        // A long hole is filled a piece at a time; the last piece takes all that is left.
        Converter.WriteSilence(wanted > Refill + Wobble ? Refill : wanted);
        _begun = false;
    }
}
