using System.Collections;
using System.Collections.Specialized;
using System.ComponentModel;
using Clapper.Playback;

namespace Clapper;

/// <summary>A player's streams of one kind. Its events are raised like the player's, and any change of its content is a reset.</summary>
public sealed class StreamList : IStreamList, INotifyCollectionChanged, INotifyPropertyChanged
{
    private readonly TrackKind _kind;
    private readonly Lock _gate;
    private readonly Dispatcher _dispatch;
    private readonly Action<int> _changed;
    private PlaybackSession? _session;
    private IReadOnlyList<StreamInfo> _streams = [];
    private int _current = -1;

    /// <param name="changed">Gets the current index after each change, with the lock held.</param>
    internal StreamList(TrackKind kind, Lock gate, Dispatcher dispatch, Action<int> changed) => (_kind, _gate, _dispatch, _changed) = (kind, gate, dispatch, changed);

    public event NotifyCollectionChangedEventHandler? CollectionChanged;

    public event PropertyChangedEventHandler? PropertyChanged;

    public int Count => _streams.Count;

    public int NStreams => Count;

    public IReadOnlyList<MediaStream> Items => [.. _streams.Select(Describe)];

    public MediaStream? CurrentStream => GetStream(_current);

    public int CurrentIndex
    {
        get => _current;
        set
        {
            if (value != _current && !SelectIndex(value))
            {
                throw new ArgumentOutOfRangeException(nameof(value), $"there is no stream {value} that can be played now");
            }
        }
    }

    public MediaStream this[int index] => GetStream(index) ?? throw new ArgumentOutOfRangeException(nameof(index));

    public MediaStream? GetStream(int index) => _streams.ElementAtOrDefault(index) is { } stream ? Describe(stream, index) : null;

    public bool SelectIndex(int index)
    {
        lock (_gate)
        {
            var selected = _session?.SelectStream(_kind, index) == true;
            Follow(_session);
            return selected;
        }
    }

    public bool SelectStream(MediaStream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);

        // Its size or rate may have changed since it was read.
        return GetStream(stream.Index) is { } ours && (ours.StreamType, ours.Title, ours.Codec) == (stream.StreamType, stream.Title, stream.Codec) && SelectIndex(stream.Index);
    }

    public IEnumerator<MediaStream> GetEnumerator() => Items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Done on demand, since naming a language reads the system's list of them.</summary>
    internal static MediaStream Describe(StreamInfo stream, int index) => stream switch
    {
        VideoStreamInfo video => new VideoStream(index, video.Title, video.Codec, video.Width, video.Height, video.Fps, uint.CreateSaturating(video.Bitrate), video.PixelFormat),
        AudioStreamInfo audio => new AudioStream(
            index, audio.Title, audio.Codec, uint.CreateSaturating(audio.Bitrate), audio.SampleFormat, audio.SampleRate, audio.Channels, audio.LangCode, audio.LangName),
        SubtitleStreamInfo text => new SubtitleStream(index, text.Title, text.Codec, text.LangCode, text.LangName, text.ExternalUri),
        _ => throw new ArgumentOutOfRangeException(nameof(stream)),
    };

    /// <summary>Call it with the lock held. With no session the list stays as it is.</summary>
    internal void Follow(PlaybackSession? session)
    {
        _session = session;
        var (streams, current) = session is null ? (_streams, _current) : (session.Info.StreamsOf(_kind), session.SelectedStream(_kind));
        var replaced = !streams.SequenceEqual(_streams);
        if (replaced || current != _current)
        {
            (_streams, _current) = (streams, current);
            (replaced ? CollectionChanged : null).Raise(this, _dispatch, NotifyCollectionChangedAction.Reset);
            PropertyChanged.Raise(this, _dispatch, replaced ? [nameof(Count), nameof(NStreams)] : []);
            PropertyChanged.Raise(this, _dispatch, nameof(CurrentStream), nameof(CurrentIndex));
            _changed(current);
        }
    }
}
