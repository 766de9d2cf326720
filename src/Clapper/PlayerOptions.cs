using Clapper.Playback;
using Clapper.Plugins;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Clapper;

/// <summary>What a <see cref="Player"/> is made with. What is given here stays the application's to dispose, after the player.</summary>
public sealed class PlayerOptions
{
    /// <summary>By default the player makes a host of its own, which runs compiled enhancers only.</summary>
    public EnhancerHost? Enhancers { get; set; }

    /// <summary>By default the sound device or, failing that, silence in real time.</summary>
    public IAudioSink? AudioSink { get; set; }

    /// <summary>By default pictures are decoded and not shown.</summary>
    public IVideoSink? VideoSink { get; set; }

    /// <summary>Plays as fast as decoding goes.</summary>
    public bool Untimed { get; set; }

    /// <summary>Whether the queue moves on from an item that fails. Otherwise the player stops there.</summary>
    public bool SkipFailedItems { get; set; }

    /// <summary>Whether <c>film.srt</c>, <c>film.en.ass</c> and the like are loaded with a local <c>film.mkv</c>.</summary>
    public bool FindSubtitles { get; set; } = true;

    public ILoggerFactory LoggerFactory { get; set; } = NullLoggerFactory.Instance;

    /// <summary>Makes what Reactables see in place of the player itself.</summary>
    internal Func<Player, IPlayer>? SeenAs { get; set; }
}
