namespace Clapper.Playback.Input;

/// <summary>The stream of each kind that is to be played, by its place in <see cref="MediaInfo"/>'s lists; -1 where there is none.</summary>
internal sealed record Selection(int Audio, int Video, int Subtitle)
{
    public int this[TrackKind kind] => kind switch { TrackKind.Audio => Audio, TrackKind.Video => Video, _ => Subtitle };

    public Selection With(TrackKind kind, int index) => kind switch
    {
        TrackKind.Audio => this with { Audio = index },
        TrackKind.Video => this with { Video = index },
        _ => this with { Subtitle = index },
    };
}
