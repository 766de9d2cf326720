namespace Clapper.Playback.Pipeline;

/// <summary>An engine's sinks, and the settings that its sessions read as they go.</summary>
internal sealed class Outputs(IAudioSink audio, IVideoSink video, bool untimed)
{
    private volatile Settings _settings = new();

    public IClockedAudioSink Audio { get; } = audio switch
    {
        IClockedAudioSink device => untimed ? new PacedSink(AudioSinks.Null(), null) : device,
        _ => new PacedSink(audio, untimed ? null : TimeProvider.System),
    };

    public string AudioName { get; } = audio.GetType().Name;

    public IVideoSink Video => video;

    public bool Untimed => untimed;

    public Settings Settings
    {
        get => _settings;
        set => _settings = value;
    }
}
