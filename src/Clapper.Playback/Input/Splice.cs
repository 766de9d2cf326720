namespace Clapper.Playback.Input;

internal enum SpliceStep
{
    Keep,
    Drop,

    /// <summary>Drop the packet, and open the other variant at <see cref="Splice.ResumeAt"/>.</summary>
    Switch,
}

/// <summary>
/// Sorts the packets around a change of variant, so that none is lost or repeated. The picture changes at a key frame.
/// The sound changes a little later, since segments seldom begin with the sound of their first picture.
/// </summary>
/// <param name="at">The time of the old variant's key frame or, without video, of its next packet.</param>
/// <param name="soundEnd">How far the sound has been read.</param>
internal sealed class Splice(TimeSpan at, TimeSpan soundEnd, bool hasVideo, bool hasAudio)
{
    private static readonly TimeSpan SoundOverlap = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Interleave = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Rounding = TimeSpan.FromMilliseconds(10);

    // Further off than this, a packet is on the other side of a discontinuity, and comparing times tells nothing.
    private static readonly TimeSpan Unrelated = TimeSpan.FromMinutes(2);

    private TimeSpan _soundEnd = soundEnd;
    private bool _videoBegun = !hasVideo;
    private bool _soundBegun = !hasAudio;

    /// <summary>A little past the key frame, so that rounding in the manifest does not lead to the segment before.</summary>
    public TimeSpan ResumeAt => hasVideo ? at + (SoundOverlap / 2) : at - SoundOverlap;

    /// <summary>Set once the other variant has been opened.</summary>
    public bool HasSwitched { get; set; }

    public bool IsDone => HasSwitched && _videoBegun && _soundBegun;

    /// <param name="start">Null for a packet with no time.</param>
    public SpliceStep Judge(TrackKind kind, TimeSpan? start, TimeSpan length, bool isKey)
    {
        var related = (start - at)?.Duration() < Unrelated;
        if (!HasSwitched)
        {
            if (hasVideo && kind == TrackKind.Audio && related && start < at + SoundOverlap)
            {
                _soundEnd = start.Value + length;
                return SpliceStep.Keep;
            }

            return kind == TrackKind.Video && hasAudio && !(start > at + Interleave) ? SpliceStep.Drop : SpliceStep.Switch;
        }

        var begun = kind == TrackKind.Video
            ? _videoBegun |= isKey && (!related || start >= at - Rounding)
            : _soundBegun |= !related || start + (length / 2) >= _soundEnd;
        return begun ? SpliceStep.Keep : SpliceStep.Drop;
    }
}
