namespace Clapper.Playback.Pipeline;

/// <summary>An engine's sinks, and the settings that its sessions read as they go.</summary>
internal sealed class Outputs(IClockedAudioSink audio, IVideoSink video, bool untimed)
{
    private double _gain = 1;
    private double _speed = 1;

    public IClockedAudioSink Audio => audio;

    public IVideoSink Video => video;

    public bool Untimed => untimed;

    public double Gain
    {
        get => Volatile.Read(ref _gain);
        set => Volatile.Write(ref _gain, value);
    }

    public double Speed
    {
        get => Volatile.Read(ref _speed);
        set => Volatile.Write(ref _speed, value);
    }
}
