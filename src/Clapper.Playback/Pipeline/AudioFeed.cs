using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>
/// A session's sound as one unbroken run: cut to the target and the end, moved by the offset, with silence in its holes.
/// Its lane uses it or, before a gapless change, the lane of the session before.
/// </summary>
/// <param name="end">Where the item ends, if the stream goes on.</param>
internal sealed class AudioFeed(TrackDecoder decoder, PacketBuffer packets, Outputs outputs, Reporter reporter, bool hasVideo, TimeSpan? end) : IDisposable
{
    // Timestamps wobble, so a frame that is this close to the end of the one before is taken to follow it.
    private static readonly TimeSpan Wobble = TimeSpan.FromMilliseconds(40);

    // In a hole, silence stays this far ahead of the picture, so that the clock keeps going.
    private static readonly TimeSpan SilenceLead = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SilencePiece = TimeSpan.FromMilliseconds(100);

    private readonly Frame _frame = new();

    // Sound before this point is dropped: it precedes a seek's target, or something else has taken its place.
    private TimeSpan? _skipUntil;
    private TimeSpan _offset;
    private TimeSpan _frameStart;
    private TimeSpan _frameEnd;
    private bool _hasFrame;
    private bool _isSilent;
    private bool _begun;

    // The next frame's place has to be met exactly, even if it is within the wobble.
    private bool _moved;
    private bool _cutOff;

    public int Serial => decoder.Serial;

    /// <summary>Where this serial begins.</summary>
    public TimeSpan Start { get; private set; }

    /// <summary>Where the last frame ends; null if there was none.</summary>
    public TimeSpan? DecodedEnd { get; private set; }

    /// <summary>The format closest to the sound's own that a sink can be offered.</summary>
    public AudioFormat Offered => new(
        decoder.Codec.SampleRate is >= 1000 and <= 768_000 ? decoder.Codec.SampleRate : 48000,
        decoder.Codec.Channels switch { 1 => 1, <= 2 => 2, <= 6 => 6, _ => 8 });

    // Without a picture there is nothing to be ahead of.
    private TimeSpan WantedOffset => hasVideo ? outputs.Settings.AudioOffset : TimeSpan.Zero;

    /// <summary>Starts afresh if there has been a seek.</summary>
    public void Follow(Cue cue)
    {
        if (cue.Serial != Serial)
        {
            decoder.Restart(cue.Serial);
            (Start, DecodedEnd, _offset) = (cue.Target ?? TimeSpan.Zero, null, WantedOffset);
            _moved = _offset != TimeSpan.Zero;
            _skipUntil = _moved ? Start : cue.Target;
            _hasFrame = _begun = _cutOff = false;
        }
    }

    /// <summary>Takes up a converter that holds the end of another item.</summary>
    public void Join(AudioConverter converter)
    {
        converter.Shift(Start - converter.Position);
        _begun = false;
    }

    /// <summary>Gets a frame that has something to be heard in it.</summary>
    public Supply Fetch()
    {
        while (!_hasFrame && !_cutOff)
        {
            TimeSpan start = default, length = default;
            _isSilent = !outputs.Settings.AudioEnabled;
            if ((_isSilent ? decoder.Skip(out start, out length) : decoder.Decode(_frame)) is var supply and not Supply.Available)
            {
                return supply;
            }

            if (_isSilent || (_frame.SampleRate > 0 && _frame.Channels > 0))
            {
                _frameStart = (_isSilent ? start : _frame.Time) - _offset ?? DecodedEnd ?? Start;
                _frameEnd = _frameStart + (_isSilent ? length : Times.OfSamples(_frame.SampleCount, _frame.SampleRate));
                DecodedEnd = Times.Earlier(_frameEnd, end);
                _cutOff = _frameEnd >= end;
                _hasFrame = !(DecodedEnd <= _skipUntil) && !(_frameStart >= end);
            }
        }

        return _hasFrame ? Supply.Available : Supply.Ended;
    }

    /// <summary>Writes until the output has had <paramref name="goal"/> or there is nothing to write. It drains nothing at the end.</summary>
    public Supply Fill(AudioConverter converter, TimeSpan goal)
    {
        ApplySettings(converter);
        while (converter.Output.Written < goal)
        {
            switch (Fetch())
            {
                case Supply.Available:
                    WriteFrame(converter);
                    break;
                case Supply.Absent when converter.Position >= end:
                    return Supply.Ended;
                case Supply.Absent when packets.Extent(TrackKind.Video, Serial).Next + SilenceLead > converter.Position:
                    WriteSilence(converter, SilencePiece);
                    _skipUntil = converter.Position;
                    break;
                case Supply.Absent when !outputs.Untimed && converter.Output.Measure() <= TimeSpan.Zero:
                    // The picture is waiting for the clock, and at a high speed the filters hold back seconds of silence.
                    converter.Drain();
                    return Supply.Absent;
                case var nothing:
                    return nothing;
            }
        }

        return Supply.Available;
    }

    public void Dispose()
    {
        _frame.Dispose();
        decoder.Dispose();
    }

    private void ApplySettings(AudioConverter converter)
    {
        var settings = outputs.Settings;
        converter.SetSpeed(settings.Speed);
        if (converter.SetFilter(settings.AudioFilter) is { } problem)
        {
            reporter.Warn($"{problem}; playing without it");
        }

        // Moving the sound earlier drops some, and moving it later leaves a hole.
        if (WantedOffset - _offset is var change && change != TimeSpan.Zero)
        {
            (_offset, _frameStart, _frameEnd) = (_offset + change, _frameStart - change, _frameEnd - change);
            (_skipUntil, _moved) = (converter.Position, true);
            _hasFrame &= _frameEnd > _skipUntil;
        }
    }

    private void WriteFrame(AudioConverter converter)
    {
        var skip = Times.Max(_skipUntil - _frameStart ?? TimeSpan.Zero, TimeSpan.Zero);
        var gap = (_isSilent ? Times.Earlier(_frameEnd, end)!.Value : _frameStart + skip) - converter.Position;

        // With a picture to keep in step with, a hole is waited out. Without one it is skipped.
        if (gap > (_moved || _isSilent ? TimeSpan.Zero : Wobble) && (hasVideo || _isSilent))
        {
            WriteSilence(converter, gap);
            return;
        }

        if (!_isSilent)
        {
            if (!_begun || gap.Duration() > Wobble)
            {
                converter.Shift(gap);
            }

            var last = end < _frameEnd ? (int)Math.Clamp(Times.ToSamples(end.Value - _frameStart, _frame.SampleRate), 0, _frame.SampleCount) : _frame.SampleCount;
            var first = (int)Math.Min(Times.ToSamples(skip, _frame.SampleRate), last);
            converter.Write(_frame, first, last - first);
            (_begun, _moved, _skipUntil) = (true, false, null);
        }

        _hasFrame = false;
    }

    private void WriteSilence(AudioConverter converter, TimeSpan wanted)
    {
        // A long hole is filled a piece at a time; the last piece takes all that is left.
        converter.WriteSilence(wanted > SilencePiece + Wobble ? SilencePiece : wanted);
        _begun = false;
    }
}
