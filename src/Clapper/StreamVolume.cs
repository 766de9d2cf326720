namespace Clapper;

/// <summary>A view of a player's own volume, which is cubic.</summary>
internal sealed class StreamVolume(IPlayer player) : IStreamVolume
{
    private const double MaxLinear = 8;

    // Going through decibels and back must not put the maximum out of range.
    private const double Rounding = 1e-9;

    public double Volume
    {
        get => GetVolume(StreamVolumeFormat.Linear);
        set => SetVolume(StreamVolumeFormat.Linear, value);
    }

    public bool Mute
    {
        get => player.Mute;
        set => player.Mute = value;
    }

    public double GetVolume(StreamVolumeFormat format) => ConvertVolume(StreamVolumeFormat.Cubic, format, player.Volume);

    public void SetVolume(StreamVolumeFormat format, double volume) =>
        player.Volume = ConvertVolume(format, StreamVolumeFormat.Linear, volume) is <= MaxLinear + Rounding
            ? Math.Min(ConvertVolume(format, StreamVolumeFormat.Cubic, volume), Math.Cbrt(MaxLinear))
            : throw new ArgumentOutOfRangeException(nameof(volume), "the volume can be no more than 8 linear, which is 2 cubic or 18.06 dB");

    public double ConvertVolume(StreamVolumeFormat source, StreamVolumeFormat target, double volume)
    {
        var linear = Checked(source) switch { StreamVolumeFormat.Cubic => volume * volume * volume, StreamVolumeFormat.Db => Math.Pow(10, volume / 20), _ => volume };
        return linear is not >= 0 ? throw new ArgumentOutOfRangeException(nameof(volume), "a linear or cubic volume must be a number of 0 or more")
            : source == target ? volume
            : Checked(target) switch { StreamVolumeFormat.Cubic => Math.Cbrt(linear), StreamVolumeFormat.Db => 20 * Math.Log10(linear), _ => linear };
    }

    private static StreamVolumeFormat Checked(StreamVolumeFormat format) =>
        Enum.IsDefined(format) ? format : throw new ArgumentOutOfRangeException(nameof(format), "there is no such volume format");
}
