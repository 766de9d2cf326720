namespace Clapper.Playback;

/// <summary>A session plays at most one stream of each kind. The values index arrays.</summary>
internal enum TrackKind
{
    Audio,
    Video,
}
