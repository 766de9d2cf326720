using Clapper.Playback.Input;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>
/// Finds the packets from which a position can be decoded. Demuxers land only near where they are sent, and some
/// (MPEG-TS) pay no heed to key frames, so this reads up to the target and, if it began too late, tries further back.
/// </summary>
internal sealed class Seeker(IMediaSource source, Transport transport, Outputs outputs) : IDisposable
{
    /// <summary>Matroska rounds times to the millisecond, so a frame that is due at the target may be stamped just after it.</summary>
    public static readonly TimeSpan Rounding = TimeSpan.FromMilliseconds(0.6);

    private const int MaxAttempts = 6;
    private const long MaxBytes = 128 << 20;

    // Lossy codecs need some earlier packets before their output is right.
    private static readonly TimeSpan AudioPreroll = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Interleave = TimeSpan.FromSeconds(1);

    // A subtitle's packet comes when it appears. Few stay longer than this.
    private static readonly TimeSpan SubtitlePreroll = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan MaxKeyDistance = TimeSpan.FromSeconds(15);

    private readonly PacketQueue _audio = new();
    private readonly PacketQueue _video = new();
    private readonly Packet _packet = new();

    /// <summary>Gathers the first packets; the source goes on from there. A newer seek cuts it short.</summary>
    /// <returns>Where playback is to begin, if that is not the target.</returns>
    public TimeSpan? Seek(TimeSpan target, SeekMode mode, int serial)
    {
        var (info, settings) = (source.Info, outputs.Settings);
        target = Times.Earlier(target, source.End)!.Value;
        var goal = Times.Min(target, info.Duration ?? target);
        var offset = info.HasVideo ? settings.AudioOffset : TimeSpan.Zero;
        var margin = info.HasAudio ? AudioPreroll - Times.Min(offset, TimeSpan.Zero) : TimeSpan.Zero;

        // From the network, the seconds that this costs would be worse than a missing line.
        if (source.ReadsSubtitles && source.IsLocal && mode != SeekMode.Fast)
        {
            margin = Times.Max(margin, SubtitlePreroll - Times.Min(settings.SubtitleOffset, TimeSpan.Zero));
        }

        for (var attempt = 1; IsWanted(serial); attempt++, margin = (margin * 2) + Interleave)
        {
            var last = attempt == MaxAttempts || goal - margin < source.Earliest || !info.Seekable;
            if (info.Seekable && !source.MoveTo(goal - margin) && !last)
            {
                continue;
            }

            // From the media's beginning there is nothing earlier to find, and its first picture serves any target before it.
            var (key, hasPicture, hasSound) = ReadUpTo(target, offset, last && mode == SeekMode.Normal ? SeekMode.Accurate : mode, serial);
            if (mode == SeekMode.Fast && key is not null && (hasPicture || last))
            {
                return key;
            }

            if (mode != SeekMode.Accurate && !last && !info.HasVideo && !_audio.IsEmpty)
            {
                return hasSound ? null : _audio.Oldest;
            }

            if (mode == SeekMode.Normal && !last && key is not null)
            {
                return hasPicture ? null : key;
            }

            // Sound that begins after the target may truly have a hole there, so it is worth only one more try.
            if (last || (hasPicture && (hasSound || (attempt > 1 && info.HasVideo))))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>Hands over the packets that <see cref="Seek"/> gathered.</summary>
    public void Deliver(PacketBuffer destination)
    {
        while (_audio.TryTake(_packet))
        {
            destination.Add(TrackKind.Audio, _packet);
        }

        while (_video.TryTake(_packet))
        {
            destination.Add(TrackKind.Video, _packet);
        }
    }

    public void Dispose()
    {
        _audio.Dispose();
        _video.Dispose();
        _packet.Dispose();
    }

    private bool IsWanted(int serial) => transport.Cue is { Stopped: false } cue && cue.Serial == serial;

    /// <summary>Keeps the video from the key frame that the mode calls for, and the sound from its pre-roll.</summary>
    /// <returns>That key frame's time, if there is one, and whether each stream began early enough.</returns>
    private (TimeSpan? Key, bool Picture, bool Sound) ReadUpTo(TimeSpan target, TimeSpan offset, SeekMode mode, int serial)
    {
        _audio.Clear();
        _video.Clear();
        TimeSpan? key = null;
        var (picture, sound) = (!source.Info.HasVideo, !source.Info.HasAudio);
        var (videoPassed, audioPassed) = (picture, sound);
        while (!(videoPassed && audioPassed) && _audio.Bytes + _video.Bytes < MaxBytes && IsWanted(serial) && source.Read(_packet, mayAdapt: false) is { } kind)
        {
            // A key frame after the target is of use up to here.
            var horizon = !source.Info.HasVideo || mode == SeekMode.Accurate || key > target ? target
                : key is null ? target + MaxKeyDistance
                : mode == SeekMode.Fast ? target + (target - key.Value)
                : target;
            var farPast = kind != TrackKind.Subtitle && _packet.Order > horizon + Interleave;
            if (kind == TrackKind.Video)
            {
                if (_packet.IsKey && !(_packet.Start >= source.End) && (_packet.Start <= target + Rounding || _packet.Start < horizon))
                {
                    key = _packet.Start;
                    picture |= key <= target + Rounding;
                    _video.Clear();
                    DropSoundBefore((mode == SeekMode.Fast ? key.Value : Times.Max(key.Value, target)) + offset);
                }

                videoPassed |= _packet.Order > horizon || key > target + Rounding;
                _video.Add(_packet);
            }
            else if (kind == TrackKind.Audio)
            {
                // A fast seek does not know yet where it will land.
                if (_packet.Start <= target + offset - AudioPreroll && (mode != SeekMode.Fast || !source.Info.HasVideo))
                {
                    _audio.Clear();
                }

                sound |= _packet.Start <= target + offset + Rounding;
                audioPassed |= _packet.End > target + offset;
                _audio.Add(_packet);
            }

            if (farPast)
            {
                break;
            }
        }

        return (key, picture, sound);
    }

    private void DropSoundBefore(TimeSpan time)
    {
        while (_audio.Oldest < time - AudioPreroll - Interleave)
        {
            _audio.DropOldest();
        }
    }
}
