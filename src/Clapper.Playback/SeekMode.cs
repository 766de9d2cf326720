namespace Clapper.Playback;

/// <summary>The values are those of upstream's <c>PlayerSeekMethod</c>.</summary>
internal enum SeekMode
{
    /// <summary>To the very frame and sample, however many tries that takes.</summary>
    Accurate,

    /// <summary>One try: to the target if the demuxer lands on a key frame before it, and otherwise to the next key frame.</summary>
    Normal,

    /// <summary>To the nearest key frame on either side, so that nothing is decoded unseen.</summary>
    Fast,
}
