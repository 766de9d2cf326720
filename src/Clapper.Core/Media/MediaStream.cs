namespace Clapper;

public enum StreamType
{
    Unknown = 0,
    Video = 1,
    Audio = 2,
    Subtitle = 3,
}

/// <summary>One stream of an item, as it was when it was read. What is not known is null or 0.</summary>
/// <param name="Index">Its place among the streams of its kind.</param>
/// <param name="Codec">FFmpeg's short name, such as <c>h264</c>.</param>
public abstract record MediaStream(int Index, string? Title, string? Codec)
{
    public abstract StreamType StreamType { get; }
}

[ScriptRecord]
public sealed record VideoStream(int Index, string? Title, string? Codec, int Width, int Height, double Fps, uint Bitrate, string? PixelFormat)
    : MediaStream(Index, Title, Codec)
{
    public override StreamType StreamType => StreamType.Video;
}

/// <param name="LangCode">Of ISO 639, as the media gives it.</param>
/// <param name="LangName">In English.</param>
[ScriptRecord]
public sealed record AudioStream(
    int Index, string? Title, string? Codec, uint Bitrate, string? SampleFormat, int SampleRate, int Channels, string? LangCode, string? LangName)
    : MediaStream(Index, Title, Codec)
{
    public override StreamType StreamType => StreamType.Audio;
}

/// <param name="ExternalUri">The file that it came from; null if it is part of the media.</param>
[ScriptRecord]
public sealed record SubtitleStream(int Index, string? Title, string? Codec, string? LangCode, string? LangName, string? ExternalUri) : MediaStream(Index, Title, Codec)
{
    public override StreamType StreamType => StreamType.Subtitle;
}
