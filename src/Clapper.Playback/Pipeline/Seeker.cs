using Clapper.Playback.Input;
using Clapper.Playback.Interop;

namespace Clapper.Playback.Pipeline;

/// <summary>
/// Finds the packets from which a position can be decoded exactly. Demuxers land only near where they are sent, and
/// some (MPEG-TS) pay no heed to key frames, so this reads up to the target and, if it began too late, tries further back.
/// </summary>
internal sealed class Seeker(MediaSource source, Transport transport) : IDisposable
{
    /// <summary>Matroska rounds times to the millisecond, so a frame that is due at the target may be stamped just after it.</summary>
    public static readonly TimeSpan Rounding = TimeSpan.FromMilliseconds(0.6);

    private const int MaxAttempts = 6;
    private const long MaxBytes = 128 << 20;

    // Lossy codecs need some earlier packets before their output is right.
    private static readonly TimeSpan AudioPreroll = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Interleave = TimeSpan.FromSeconds(1);

    private readonly PacketQueue _audio = new();
    private readonly PacketQueue _video = new();
    private readonly Packet _packet = new();

    /// <summary>Puts the first packets into <paramref name="destination"/>; the source goes on from there. A newer seek cuts it short.</summary>
    public void Seek(TimeSpan target, int serial, PacketBuffer destination)
    {
        var goal = Times.Min(target, source.Info.Duration ?? target);
        var margin = source.Info.HasAudio ? AudioPreroll : TimeSpan.Zero;
        for (var attempt = 1; IsWanted(serial); attempt++, margin = (margin * 2) + Interleave)
        {
            var last = attempt == MaxAttempts || goal - margin < TimeSpan.Zero || !source.Info.Seekable;
            if (source.Info.Seekable && !source.MoveTo(goal - margin) && !last)
            {
                continue;
            }

            // Sound that begins after the target may truly have a hole there, so it is worth only one more try.
            var (hasPicture, hasSound) = ReadUpTo(target, serial);
            if (last || (hasPicture && (hasSound || (attempt > 1 && source.Info.HasVideo))))
            {
                break;
            }
        }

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

    /// <summary>Keeps the video from the last key frame before the target, and the sound from its pre-roll.</summary>
    /// <returns>Whether each began early enough.</returns>
    private (bool Picture, bool Sound) ReadUpTo(TimeSpan target, int serial)
    {
        _audio.Clear();
        _video.Clear();
        var (picture, sound) = (!source.Info.HasVideo, !source.Info.HasAudio);
        var (videoPassed, audioPassed) = (picture, sound);
        while (!(videoPassed && audioPassed) && _audio.Bytes + _video.Bytes < MaxBytes && IsWanted(serial) && source.Read(_packet) is { } kind)
        {
            var early = _packet.Start <= target + Rounding;
            var farPast = _packet.Order > target + Interleave;
            if (kind == TrackKind.Video)
            {
                if (_packet.IsKey && early)
                {
                    picture = true;
                    _video.Clear();
                }

                videoPassed |= _packet.Order > target;
                _video.Add(_packet);
            }
            else
            {
                if (_packet.Start <= target - AudioPreroll)
                {
                    _audio.Clear();
                }

                sound |= early;
                audioPassed |= _packet.End > target;
                _audio.Add(_packet);
            }

            if (farPast)
            {
                break;
            }
        }

        return (picture, sound);
    }
}
