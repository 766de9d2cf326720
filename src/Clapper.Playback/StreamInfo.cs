namespace Clapper.Playback;

/// <summary>One stream of the media. What is not known is null or 0.</summary>
internal abstract record StreamInfo
{
    public string? Title { get; init; }

    /// <summary>FFmpeg's short name, such as <c>h264</c>.</summary>
    public string? Codec { get; init; }

    /// <summary>Whether the media marks it as the one to play.</summary>
    public bool IsDefault { get; init; }

    /// <summary>False if FFmpeg has no decoder for it, in which case it cannot be selected.</summary>
    public bool IsPlayable { get; init; } = true;
}

internal sealed record VideoStreamInfo : StreamInfo
{
    /// <summary>As stored, before any stretching, turning or filter.</summary>
    public int Width { get; init; }

    public int Height { get; init; }

    public double Fps { get; init; }

    public long Bitrate { get; init; }

    public string? PixelFormat { get; init; }
}

/// <summary>A stream that is in some language.</summary>
internal abstract record SpokenStreamInfo : StreamInfo
{
    /// <summary>An ISO 639 code of two or three letters, perhaps with a region, as the media gives it.</summary>
    public string? LangCode { get; init; }

    /// <summary>The language's English name. The first use reads the system's list, so ask only when it is wanted.</summary>
    public string? LangName => LangCode is null ? null : Languages.NameOf(LangCode);
}

internal sealed record AudioStreamInfo : SpokenStreamInfo
{
    public long Bitrate { get; init; }

    public string? SampleFormat { get; init; }

    public int SampleRate { get; init; }

    public int Channels { get; init; }
}

internal sealed record SubtitleStreamInfo : SpokenStreamInfo
{
    /// <summary>The address of the file that it came from; null if it is part of the media.</summary>
    public string? ExternalUri { get; init; }
}
