using Clapper.Playback.Interop;
using Clapper.Playback.Subtitling;

namespace Clapper.Playback.Input;

/// <summary>Interleaves the picture of one input with the sound of another, as video sites serve them. It owns both.</summary>
internal sealed class PairedSource(MediaSource picture, MediaSource sound) : IMediaSource
{
    // Clocks that begin further apart than this have nothing to do with each other.
    private static readonly TimeSpan MaxSkew = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SoundPreroll = TimeSpan.FromSeconds(0.5);

    private TimeSpan _skew;

    // How far each has been read.
    private TimeSpan _pictureAt = TimeSpan.MinValue;
    private TimeSpan _soundAt = TimeSpan.MinValue;

    // After a seek the sound waits to learn where the picture has landed, which may be many seconds earlier.
    private TimeSpan? _soundTarget;

    public event Action<long>? Measured
    {
        add => picture.Measured += value;
        remove => picture.Measured -= value;
    }

    public MediaInfo Info { get; private set; } = null!;

    public Selection Selection { get; private set; } = null!;

    public TimeSpan? End => picture.End;

    public TimeSpan Earliest => picture.Earliest;

    public IReadOnlyList<SubtitleTrack> SubtitleTracks => picture.SubtitleTracks;

    public bool ReadsSubtitles => picture.ReadsSubtitles;

    public bool IsLocal => picture.IsLocal;

    public PlaybackException? ReadError => picture.ReadError ?? sound.ReadError;

    public Codec? CodecOf(TrackKind kind) => (kind == TrackKind.Audio ? sound : picture).CodecOf(kind);

    public void Open(bool toPlay)
    {
        picture.Open(toPlay);
        try
        {
            sound.Open(toPlay);
        }
        catch (Exception failure) when (failure is PlaybackException or IOException)
        {
            throw new PlaybackException($"its sound: {failure.Message}", failure);
        }

        _skew = sound.Origin - picture.Origin is var skew && skew.Duration() < MaxSkew ? skew : TimeSpan.Zero;
        Selection = picture.Selection with { Audio = sound.Selection.Audio };
        Info = picture.Info with
        {
            Duration = picture.Info.Duration < sound.Info.Duration + _skew ? sound.Info.Duration + _skew : picture.Info.Duration,
            Seekable = picture.Info.Seekable && sound.Info.Seekable,
            HasAudio = sound.Info.HasAudio,
            AudioStreams = sound.Info.AudioStreams,
        };
    }

    public void Select(Selection selection)
    {
        Selection = selection;
        picture.Select(selection with { Audio = picture.Selection.Audio });
        sound.Select(sound.Selection with { Audio = selection.Audio });
    }

    public TrackKind? Read(Packet packet, bool mayAdapt)
    {
        while (_pictureAt != TimeSpan.MaxValue || _soundAt != TimeSpan.MaxValue)
        {
            var isSound = _soundAt < _pictureAt;
            if (isSound && _soundTarget is { } target)
            {
                _soundTarget = null;
                sound.MoveTo(Times.Min(target, _pictureAt) - _skew - SoundPreroll);
            }

            var source = isSound ? sound : picture;
            var kind = source.Read(packet, mayAdapt);
            if (kind is null && source.ReadError is not null)
            {
                break;
            }

            if (kind is not null && isSound != (kind == TrackKind.Audio))
            {
                packet.Clear();
                continue;
            }

            if (kind == TrackKind.Audio)
            {
                Shift(packet);
            }

            ref var readTo = ref isSound ? ref _soundAt : ref _pictureAt;
            readTo = kind is null ? TimeSpan.MaxValue : kind == TrackKind.Subtitle ? readTo : packet.Order;
            if (kind is not null)
            {
                return kind;
            }
        }

        return null;
    }

    public Tags? TakeNewTags() => picture.TakeNewTags();

    public bool MoveTo(TimeSpan position)
    {
        (_pictureAt, _soundAt, _soundTarget) = (TimeSpan.MinValue, TimeSpan.MinValue, position);
        return picture.MoveTo(position);
    }

    public void Abort()
    {
        picture.Abort();
        sound.Abort();
    }

    public void Dispose()
    {
        picture.Dispose();
        sound.Dispose();
    }

    private void Shift(Packet packet)
    {
        packet.Pts += packet.Pts == Av.NoTime ? 0 : _skew.Ticks;
        packet.Dts += packet.Dts == Av.NoTime ? 0 : _skew.Ticks;
        packet.Order += _skew;
    }
}
