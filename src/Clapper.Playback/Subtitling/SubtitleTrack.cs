namespace Clapper.Playback.Subtitling;

/// <summary>A cue that is on screen, and when it goes as far as is known yet.</summary>
internal readonly record struct ShownCue(SubtitleCue Cue, TimeSpan End);

/// <summary>
/// The cues of one subtitle stream that have been read so far. They stay across seeks, so going back into a long cue
/// finds it. The demuxer writes and the video lane reads.
/// </summary>
internal sealed class SubtitleTrack
{
    // Heavily typeset films reach a tenth of this. It bounds a stream that never ends.
    private const long MaxBytes = 256 << 20;
    private const int CueOverhead = 128;

    private readonly Lock _gate = new();

    // By start, and then by arrival.
    private readonly List<SubtitleCue> _cues = [];
    private long _bytes;
    private volatile int _version;

    /// <summary>The styles of an ASS script; null for formats that have none. Set before the first cue.</summary>
    public string? Header { get; set; }

    /// <summary>The font files that came with the media. Set before the first cue.</summary>
    public IReadOnlyList<byte[]> Fonts { get; set; } = [];

    /// <summary>Changes with each cue that is added.</summary>
    public int Version => _version;

    /// <summary>A cue that is there already, from before a seek, is not added again.</summary>
    public void Add(SubtitleCue cue)
    {
        lock (_gate)
        {
            var index = _cues.FindLastIndex(other => other.Start <= cue.Start) + 1;
            for (var i = index - 1; i >= 0 && _cues[i].Start == cue.Start; i--)
            {
                if ((_cues[i].End, _cues[i].Dialogue, _cues[i].Bitmaps.Count) == (cue.End, cue.Dialogue, cue.Bitmaps.Count))
                {
                    return;
                }
            }

            _cues.Insert(index, cue);
            if ((_bytes += SizeOf(cue)) > MaxBytes)
            {
                var oldest = _cues[..(_cues.Count / 2)];
                _bytes -= oldest.Sum(SizeOf);
                _cues.RemoveRange(0, oldest.Count);
            }

            _version++;
        }
    }

    /// <summary>Finds the cues that are on screen at a time.</summary>
    /// <returns>When that next changes.</returns>
    public TimeSpan Find(TimeSpan time, List<ShownCue> shown)
    {
        shown.Clear();
        var change = TimeSpan.MaxValue;
        lock (_gate)
        {
            for (var i = 0; i < _cues.Count; i++)
            {
                var cue = _cues[i];
                if (cue.Start > time)
                {
                    return Times.Min(change, cue.Start);
                }

                // A screenful of bitmaps replaces the one before, whatever that said of its end.
                var end = cue.End ?? TimeSpan.MaxValue;
                if ((cue.End is null || cue.Dialogue is null) && i + 1 < _cues.Count)
                {
                    end = Times.Min(end, _cues[i + 1].Start);
                }

                if (end > time && (cue.Dialogue is not null || cue.Bitmaps.Count > 0))
                {
                    shown.Add(new(cue, end));
                    change = Times.Min(change, end);
                }
            }
        }

        return change;
    }

    private static long SizeOf(SubtitleCue cue) => CueOverhead + (2 * (cue.Dialogue?.Length ?? 0)) + cue.Bitmaps.Sum(bitmap => bitmap.Bytes);
}
