using System.Diagnostics.CodeAnalysis;

namespace Clapper.Playback.Pipeline;

/// <summary>An engine's sinks, and the settings that its sessions read as they go.</summary>
internal sealed class Outputs
{
    private volatile Settings _settings = new();
    private IAudioSink? _givenAudio;

    public Outputs(IAudioSink audio, IVideoSink video, bool untimed)
    {
        Untimed = untimed;
        Use(audio, video);
    }

    public IClockedAudioSink Audio { get; private set; }

    public string AudioName => _givenAudio!.GetType().Name;

    public IVideoSink Video { get; private set; }

    public bool Untimed { get; }

    public Settings Settings
    {
        get => _settings;
        set => _settings = value;
    }

    /// <summary>Only while no session is open.</summary>
    [MemberNotNull(nameof(Audio), nameof(Video))]
    public void Use(IAudioSink audio, IVideoSink video)
    {
        Audio = audio switch
        {
            _ when audio == _givenAudio => Audio!,
            IClockedAudioSink device => Untimed ? new PacedSink(AudioSinks.Null(), null) : device,
            _ => new PacedSink(audio, Untimed ? null : TimeProvider.System),
        };
        (_givenAudio, Video) = (audio, video);
    }
}
