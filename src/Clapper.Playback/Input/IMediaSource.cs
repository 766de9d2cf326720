using Clapper.Playback.Interop;
using Clapper.Playback.Subtitling;

namespace Clapper.Playback.Input;

/// <summary>
/// The packets of an item's selected streams, timed in ticks from its start. One thread uses it at a time, except for
/// <see cref="Abort"/>.
/// </summary>
internal interface IMediaSource : IDisposable
{
    /// <summary>Raised with each new estimate, in bits a second.</summary>
    event Action<long>? Measured;

    MediaInfo Info { get; }

    Selection Selection { get; }

    /// <summary>Where the item ends, if the media goes on beyond that.</summary>
    TimeSpan? End { get; }

    /// <summary>Where the media begins, which is before the item if that is a span of it.</summary>
    TimeSpan Earliest { get; }

    IReadOnlyList<SubtitleTrack> SubtitleTracks { get; }

    bool ReadsSubtitles { get; }

    bool IsLocal { get; }

    /// <summary>Why <see cref="Read"/> gave nothing, if that was not the end of the media.</summary>
    PlaybackException? ReadError { get; }

    static IMediaSource For(MediaInput input, OpenOptions options, Func<Settings> settings, Reporter reporter) => input.Sound is { } sound
        ? new PairedSource(new(input, options, settings, reporter), new(sound, options, settings, reporter))
        : new MediaSource(input, options, settings, reporter);

    Codec? CodecOf(TrackKind kind);

    /// <param name="toPlay">If not, media that FFmpeg knows but cannot decode is described all the same.</param>
    /// <exception cref="PlaybackException">There is nothing to play.</exception>
    void Open(bool toPlay);

    /// <summary>Reads other streams from here on. A manifest's other language comes with the next seek or key frame.</summary>
    void Select(Selection selection);

    /// <summary>Reads the next packet into an empty one. A subtitle's goes to its track, and leaves the packet empty.</summary>
    /// <param name="mayAdapt">Whether HLS and DASH may change variant here.</param>
    /// <returns>Null at the end.</returns>
    TrackKind? Read(Packet packet, bool mayAdapt);

    /// <summary>The tags that begin with the last packet read, if there are any.</summary>
    Tags? TakeNewTags();

    /// <summary>Goes to somewhere near a position, before it if the format allows. One before <see cref="Earliest"/> asks for the very first packet.</summary>
    bool MoveTo(TimeSpan position);

    /// <summary>Ends the I/O that is under way, and fails all that follows. Any thread may call it.</summary>
    void Abort();
}
