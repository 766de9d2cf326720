using Clapper.Playback.Input;
using Clapper.Playback.Interop;
using Clapper.Playback.Subtitling;

namespace Clapper.Playback.Pipeline;

/// <summary>What a session knows of its media as it plays, and which streams are selected. Any thread may use it; reading takes no lock.</summary>
internal sealed class Catalog(MediaInfo info, Selection selection, IReadOnlyList<SubtitleTrack> subtitles, Reporter reporter)
{
    private readonly Lock _gate = new();
    private readonly string?[] _decoders = new string?[2];
    private readonly Queue<TimedTags> _comingTags = new();
    private volatile MediaInfo _info = info;
    private volatile Selection _selection = selection;
    private volatile SubtitleTrack[] _subtitles = [.. subtitles];

    public MediaInfo Info => _info;

    public Selection Selection => _selection;

    /// <summary>The track is looked up last, since it is added first.</summary>
    public SubtitleTrack? SelectedSubtitles => _selection.Subtitle is var index and >= 0 ? _subtitles[index] : null;

    public string? DecoderOf(TrackKind kind) => kind == TrackKind.Subtitle ? null : Volatile.Read(ref _decoders[(int)kind]);

    /// <returns>Whether that is a change.</returns>
    public bool Select(TrackKind kind, int index)
    {
        lock (_gate)
        {
            var changed = _selection[kind] != index;
            _selection = changed ? _selection.With(kind, index) : _selection;
            return changed;
        }
    }

    /// <returns>Its index.</returns>
    public int AddSubtitles(SubtitleStreamInfo description, SubtitleTrack track)
    {
        lock (_gate)
        {
            _subtitles = [.. _subtitles, track];
            _info = _info with { SubtitleStreams = [.. _info.SubtitleStreams, description] };
            return _subtitles.Length - 1;
        }
    }

    public void SetDecoder(TrackKind kind, string? name)
    {
        if (Interlocked.Exchange(ref _decoders[(int)kind], name) != name)
        {
            reporter.Tell(listener => listener.DecodersChanged());
        }
    }

    /// <summary>Brings a stream's description in line with what is coming out of its decoder.</summary>
    public void Describe(Codec codec, Frame frame)
    {
        lock (_gate)
        {
            var known = _info.StreamsOf(codec.Kind)[codec.Index];
            StreamInfo seen = known switch
            {
                VideoStreamInfo video => video with
                {
                    Codec = codec.Name,
                    Width = frame.Width,
                    Height = frame.Height,
                    PixelFormat = frame.PixelFormatName,
                    Fps = codec.FrameRate > 0 ? codec.FrameRate : video.Fps,
                    Bitrate = codec.BitRate,
                },
                _ => (AudioStreamInfo)known with
                {
                    Codec = codec.Name,
                    SampleRate = frame.SampleRate,
                    Channels = frame.Channels,
                    SampleFormat = frame.SampleFormatName,
                    Bitrate = codec.BitRate,
                },
            };
            if (seen != known)
            {
                _info = _info with { VideoStreams = Replace(_info.VideoStreams), AudioStreams = Replace(_info.AudioStreams) };
                reporter.Tell(listener => listener.StreamsChanged());
            }

            IReadOnlyList<T> Replace<T>(IReadOnlyList<T> streams)
                where T : StreamInfo => seen is T newer ? [.. streams.Select((stream, i) => i == codec.Index ? newer : stream)] : streams;
        }
    }

    /// <summary>Keeps tags that have been read ahead until their time is heard.</summary>
    public void ExpectTags(TimeSpan time, Tags tags)
    {
        lock (_gate)
        {
            _comingTags.Enqueue(new(time, tags));
        }
    }

    public void ForgetComingTags()
    {
        lock (_gate)
        {
            _comingTags.Clear();
        }
    }

    /// <summary>Applies the tags that are due by a position.</summary>
    public void Reach(TimeSpan position)
    {
        lock (_gate)
        {
            while (_comingTags.TryPeek(out var next) && next.Time <= position)
            {
                Apply(_comingTags.Dequeue().Tags);
            }
        }
    }

    private void Apply(Tags newer)
    {
        if (_info.Tags.Overwrite(newer) is var tags && tags != _info.Tags)
        {
            _info = _info with { Tags = tags };
            reporter.Tell(listener => listener.TagsChanged(tags));
        }
    }

    private sealed record TimedTags(TimeSpan Time, Tags Tags);
}
