namespace Clapper;

public enum StreamVolumeFormat
{
    /// <summary>A factor of the amplitude.</summary>
    Linear = 0,

    /// <summary>Its cube root, which suits a slider.</summary>
    Cubic = 1,

    /// <summary>Twenty times its logarithm. Silence is minus infinity.</summary>
    Db = 2,
}

/// <summary>A player's volume in the terms of GStreamer's stream-volume interface.</summary>
[ScriptObject]
public interface IStreamVolume
{
    /// <summary>A linear factor from 0 to 8.</summary>
    double Volume { get; set; }

    /// <summary>Independent of the volume.</summary>
    bool Mute { get; set; }

    double GetVolume(StreamVolumeFormat format);

    void SetVolume(StreamVolumeFormat format, double volume);

    /// <summary>Changes nothing.</summary>
    double ConvertVolume(StreamVolumeFormat source, StreamVolumeFormat target, double volume);
}
