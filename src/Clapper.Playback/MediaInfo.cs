namespace Clapper.Playback;

/// <summary>What is known of media once it is open.</summary>
/// <param name="Duration">Null for a live stream, and for a file that does not say.</param>
/// <param name="HasVideo">Cover art does not count; it is in <paramref name="Tags"/>.</param>
internal sealed record MediaInfo(TimeSpan? Duration, bool Seekable, Tags Tags, IReadOnlyList<Marker> Chapters, bool HasVideo, bool HasAudio);
