namespace Clapper.Playback;

/// <summary>A session plays at most one stream of each kind. The values index arrays; only the first two have a lane.</summary>
internal enum TrackKind
{
    Audio,
    Video,
    Subtitle,
}
