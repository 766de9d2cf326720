namespace Clapper.Playback.Pipeline;

/// <summary>What a session's threads should be doing.</summary>
/// <param name="Serial">Counts the seeks. Packets and news that carry an older number are dropped.</param>
/// <param name="Target">Where this serial begins; null for the media's own start.</param>
/// <param name="Playing">Playing is wanted.</param>
/// <param name="Running">Playing is wanted, every lane is ready to begin, and the network is not being waited for.</param>
/// <param name="Steps">One more frame is wanted, while paused.</param>
/// <param name="Backstage">Another session still has the sinks. This one may read and decode, and no more.</param>
internal readonly record struct Cue(int Serial, TimeSpan? Target, SeekMode Mode, bool Playing, bool Running, bool Steps, bool Backstage, bool Stopped);
