using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>A session's pictures in order, timed and filtered. While video is switched off they are empty, and only mark time.</summary>
/// <param name="end">Where the item ends, if the stream goes on.</param>
internal sealed class VideoFeed(TrackDecoder decoder, Outputs outputs, Reporter reporter, TimeSpan? end) : IDisposable
{
    private readonly Frame _decoded = new();
    private FilterGraph? _graph;

    // What the graph was made for, and what could not be made.
    private (string? Filters, int Width, int Height, int Format) _shape;
    private (string? Filters, int Width, int Height, int Format) _refused;
    private TimeSpan? _nextTime;
    private bool _graphEnded;
    private bool _forcedOut;
    private bool _cutOff;

    public TimeSpan? End => end;

    public TimeSpan FrameLength => TimeSpan.FromSeconds(1 / (decoder.Codec.FrameRate is > 0.001 and < 1000 ? decoder.Codec.FrameRate : 25));

    public void Restart(Cue cue)
    {
        decoder.Restart(cue.Serial);
        DropGraph();
        (_nextTime, _forcedOut, _cutOff) = (cue.Target, false, false);
    }

    /// <param name="force">Whether to squeeze out a frame that the decoder would hold back until more packets came.</param>
    public Supply Fetch(Picture picture, bool force = false)
    {
        if (_cutOff)
        {
            return Supply.Ended;
        }

        var supply = outputs.Settings.VideoEnabled ? Filter(picture, force) : Skim(picture);
        _cutOff = supply == Supply.Available && picture.Time + Seeker.Rounding >= end;
        return _cutOff ? Supply.Ended : supply;
    }

    public void Dispose()
    {
        DropGraph();
        _decoded.Dispose();
        decoder.Dispose();
    }

    private Supply Skim(Picture picture)
    {
        DropGraph();
        picture.Frame.Clear();
        var supply = decoder.Skip(out var time, out _);
        picture.Time = time;
        return supply;
    }

    private Supply Filter(Picture picture, bool force)
    {
        while (_graph?.Receive(picture.Frame) != true)
        {
            var supply = _graphEnded ? Supply.Ended : Decode(force);
            force = false;
            if (supply == Supply.Ended && _graph is not null && !_graphEnded)
            {
                _graphEnded = true;
                _graph.Send(null);
            }
            else if (supply != Supply.Available)
            {
                return supply;
            }
            else if (PrepareGraph() is { } graph)
            {
                graph.Send(_decoded);
            }
            else
            {
                picture.Frame.Take(_decoded);
                break;
            }
        }

        picture.Time = picture.Frame.Pts == Av.NoTime ? _nextTime!.Value - FrameLength : new(picture.Frame.Pts);
        picture.PixelAspect = picture.Frame.PixelAspect > 0 ? picture.Frame.PixelAspect : 1;
        picture.Rotation = decoder.Codec.Rotation;
        return Supply.Available;
    }

    /// <summary>Gives a frame that carries its own time and shape, as filters need it.</summary>
    private Supply Decode(bool force)
    {
        _forcedOut |= force;
        var supply = force && decoder.ForceOut(_decoded) ? Supply.Available : decoder.Decode(_decoded);
        if (supply == Supply.Ended && _forcedOut)
        {
            _forcedOut = false;
            decoder.Resume();
            supply = decoder.Decode(_decoded);
        }

        if (supply == Supply.Available)
        {
            var time = _decoded.Time ?? _nextTime ?? TimeSpan.Zero;
            (_decoded.Pts, _nextTime) = (time.Ticks, time + FrameLength);
            if (decoder.Codec.PixelAspect > 0)
            {
                _decoded.SetPixelAspect(decoder.Codec.PixelAspect);
            }
        }

        return supply;
    }

    private FilterGraph? PrepareGraph()
    {
        var shape = (outputs.Settings.VideoFilter, _decoded.Width, _decoded.Height, _decoded.Format);
        if (shape != _shape)
        {
            DropGraph();
            _shape = shape;
            try
            {
                _graph = shape.VideoFilter is null || shape == _refused ? null : FilterGraph.ForVideo(shape.VideoFilter, _decoded, decoder.Codec.FrameRate);
            }
            catch (PlaybackException problem)
            {
                _refused = shape;
                reporter.Warn($"{problem.Message}; playing without it");
            }
        }

        return _graph;
    }

    private void DropGraph()
    {
        _graph?.Dispose();
        (_graph, _shape, _graphEnded) = (null, default, false);
    }
}
