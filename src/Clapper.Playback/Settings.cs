namespace Clapper.Playback;

/// <summary>An engine's settings at one moment. <see cref="PlaybackEngine"/> documents and checks each.</summary>
internal sealed record Settings
{
    public double Gain { get; init; } = 1;

    public double Speed { get; init; } = 1;

    public bool VideoEnabled { get; init; } = true;

    public bool AudioEnabled { get; init; } = true;

    public bool SubtitlesEnabled { get; init; } = true;

    public TimeSpan AudioOffset { get; init; }

    public TimeSpan SubtitleOffset { get; init; }

    public string? SubtitleFont { get; init; }

    public string? AudioFilter { get; init; }

    public string? VideoFilter { get; init; }

    public bool HardwareDecoding { get; init; }

    public bool PreferId3v1 { get; init; }

    public long StartBitrate { get; init; } = 1_600_000;

    public long MinBitrate { get; init; }

    public long MaxBitrate { get; init; }

    public Func<byte[], string>? DecodeLegacyText { get; init; }
}
