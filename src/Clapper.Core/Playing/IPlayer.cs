namespace Clapper;

public enum PlayerState
{
    Stopped = 0,
    Buffering = 1,
    Paused = 2,
    Playing = 3,
}

public enum PlayerSeekMethod
{
    /// <summary>To the very frame and sample.</summary>
    Accurate = 0,

    /// <summary>To the target where the format has an index, and otherwise to the next key frame.</summary>
    Normal = 1,

    /// <summary>To the nearest key frame, on either side.</summary>
    Fast = 2,
}

/// <summary>A player as enhancers see it. It is safe to use from any thread, and no member waits for media.</summary>
[ScriptObject]
public interface IPlayer
{
    PlayerState State { get; }

    /// <summary>Zero when stopped.</summary>
    TimeSpan Position { get; }

    /// <summary>False when stopped, and for a live stream.</summary>
    bool Seekable { get; }

    /// <summary>Below 100 while the state is buffering.</summary>
    int BufferPercent { get; }

    /// <summary>From 0 to 2, on a cubic scale: 0.5 is an eighth of the amplitude.</summary>
    double Volume { get; set; }

    bool Mute { get; set; }

    /// <summary>The same volume as a linear factor, or in decibels.</summary>
    IStreamVolume StreamVolume { get; }

    /// <summary>From 0.01 to 100. The pitch is kept.</summary>
    double Speed { get; set; }

    /// <summary>Whether selecting an item starts it.</summary>
    bool Autoplay { get; set; }

    IQueue Queue { get; }

    IEnhancerProxyList EnhancerProxies { get; }

    /// <summary>Those of the item that started last.</summary>
    IStreamList VideoStreams { get; }

    /// <inheritdoc cref="VideoStreams"/>
    IStreamList AudioStreams { get; }

    /// <summary>The media's own, and then the external ones.</summary>
    IStreamList SubtitleStreams { get; }

    bool VideoEnabled { get; set; }

    bool AudioEnabled { get; set; }

    bool SubtitlesEnabled { get; set; }

    /// <summary>Positive has the sound come earlier than the picture. Up to a day either way.</summary>
    TimeSpan AudioOffset { get; set; }

    /// <summary>Positive has subtitles come earlier than the picture. Up to a day either way.</summary>
    TimeSpan SubtitleOffset { get; set; }

    /// <summary>As Pango writes a font, such as <c>Serif Bold 24</c>. ASS subtitles keep their own.</summary>
    string? SubtitleFontDesc { get; set; }

    /// <summary>An FFmpeg filter graph with one input and one output. One that FFmpeg cannot parse is refused.</summary>
    string? AudioFilter { get; set; }

    /// <inheritdoc cref="AudioFilter"/>
    string? VideoFilter { get; set; }

    /// <summary>FFmpeg's name for it. Null until the first frame, and when stopped.</summary>
    string? CurrentAudioDecoder { get; }

    /// <inheritdoc cref="CurrentAudioDecoder"/>
    string? CurrentVideoDecoder { get; }

    /// <summary>Whether video is decoded by a graphics device where one can, from the next item on.</summary>
    bool HardwareDecoding { get; set; }

    /// <summary>Whether ID3v1 wins over ID3v2 where both have a tag, from the next item on.</summary>
    bool PreferId3v1 { get; set; }

    /// <summary>Whether files played over HTTP are kept in <see cref="DownloadDir"/>, from the next item on.</summary>
    bool DownloadEnabled { get; set; }

    string? DownloadDir { get; set; }

    /// <summary>HLS and DASH begin with the best variant that needs at most this many bits a second.</summary>
    uint AdaptiveStartBitrate { get; set; }

    /// <summary>In bits a second; 0 for no limit.</summary>
    uint AdaptiveMinBitrate { get; set; }

    /// <inheritdoc cref="AdaptiveMinBitrate"/>
    uint AdaptiveMaxBitrate { get; set; }

    /// <summary>The latest measurement from any item, in bits a second; 0 before the first.</summary>
    uint AdaptiveBandwidth { get; }

    /// <summary>Does nothing when no item is selected.</summary>
    void Play();

    /// <summary>From a stop, opens the item and holds its first frame.</summary>
    void Pause();

    /// <summary>Closes the item, and keeps it selected.</summary>
    void Stop();

    /// <summary>Does nothing when stopped. While the item is opening, the last request is kept for when it has.</summary>
    void Seek(TimeSpan position, PlayerSeekMethod method = PlayerSeekMethod.Normal);

    /// <summary>Upstream's name for <see cref="Seek"/> with a method.</summary>
    void SeekCustom(TimeSpan position, PlayerSeekMethod method);

    /// <summary>Pauses, and shows the next frame. Does nothing unless an item is open.</summary>
    void AdvanceFrame();

    /// <summary>The stages from the demuxer to the sinks, as Graphviz dot text.</summary>
    string MakePipelineGraph();

    /// <summary>
    /// Gives a queued item its tags, chapters and duration without playing it, or expands it if it is a playlist. An item
    /// that the player is opening, or has open, is left to the player.
    /// </summary>
    /// <param name="timeout">Ten seconds unless told otherwise.</param>
    /// <exception cref="IOException">It cannot be opened, or not in that time.</exception>
    Task ScanAsync(MediaItem item, TimeSpan? timeout = null, CancellationToken cancellation = default);

    void PostMessage(Message message, MessageDestination destination = MessageDestination.Reactables);
}
