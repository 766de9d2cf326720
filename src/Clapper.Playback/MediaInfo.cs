namespace Clapper.Playback;

/// <summary>What is known of media once it is open.</summary>
/// <param name="Duration">Null for a live stream, and for a file that does not say.</param>
/// <param name="HasVideo">Whether there is video that can be played. Cover art does not count; it is in <paramref name="Tags"/>.</param>
internal sealed record MediaInfo(TimeSpan? Duration, bool Seekable, Tags Tags, IReadOnlyList<Marker> Chapters, bool HasVideo, bool HasAudio)
{
    public string? Title => Tags.GetFirst(TagNames.Title) as string;

    public IReadOnlyList<VideoStreamInfo> VideoStreams { get; init; } = [];

    public IReadOnlyList<AudioStreamInfo> AudioStreams { get; init; } = [];

    /// <summary>The media's own, and then the external ones in the order given.</summary>
    public IReadOnlyList<SubtitleStreamInfo> SubtitleStreams { get; init; } = [];

    public IReadOnlyList<StreamInfo> StreamsOf(TrackKind kind) => kind switch
    {
        TrackKind.Audio => AudioStreams,
        TrackKind.Video => VideoStreams,
        _ => SubtitleStreams,
    };
}
