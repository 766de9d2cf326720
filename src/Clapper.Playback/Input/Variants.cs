namespace Clapper.Playback.Input;

/// <summary>
/// The choice among the qualities and the languages that an HLS or DASH manifest offers. FFmpeg is only ever shown the
/// chosen ones, so a change takes effect when the manifest is next opened.
/// </summary>
internal sealed class Variants(Func<Settings> settings)
{
    // A variant is taken if it needs this share of the bandwidth, and left only when it needs nearly all of it.
    private const double Headroom = 0.75;
    private const double Limit = 0.95;

    private readonly HashSet<long> _broken = [];
    private List<long> _offered = [];
    private long? _wanted;
    private int? _wantedSound;

    /// <summary>The bandwidth of the variant that is open; null if the manifest offers no choice.</summary>
    public long? Current { get; private set; }

    public IReadOnlyList<AudioStreamInfo> Sounds { get; private set; } = [];

    /// <summary>The one of <see cref="Sounds"/> that is open.</summary>
    public int Sound { get; private set; }

    /// <summary>Whether opening the manifest again would give something else.</summary>
    public bool IsOutdated => _wanted != Current || (_wantedSound ?? Sound) != Sound;

    /// <summary>The best that needs at most <paramref name="bitrate"/>, or else the smallest.</summary>
    public static T Within<T>(IReadOnlyCollection<T> variants, Func<T, long> bandwidth, long bitrate) =>
        variants.Any(variant => bandwidth(variant) <= bitrate) ? variants.Where(variant => bandwidth(variant) <= bitrate).MaxBy(bandwidth)! : variants.MinBy(bandwidth)!;

    /// <summary>Called by a manifest as it is prepared.</summary>
    public T Choose<T>(IReadOnlyCollection<T> variants, Func<T, long> bandwidth)
    {
        _offered = [.. variants.Select(bandwidth)];
        var chosen = Within(variants, bandwidth, _wanted ?? Within(Allowed(), same => same, settings().StartBitrate));
        _wanted = Current = bandwidth(chosen);
        return chosen;
    }

    /// <summary>Called by a manifest as it is prepared.</summary>
    /// <param name="sounds">Not empty.</param>
    public int ChooseSound(List<AudioStreamInfo> sounds)
    {
        Sounds = sounds;
        Sound = _wantedSound < sounds.Count ? _wantedSound.Value : Math.Max(0, sounds.FindIndex(sound => sound.IsDefault));
        _wantedSound = Sound;
        return Sound;
    }

    public void WantSound(int index) => _wantedSound = Sounds.Count > 1 ? index : _wantedSound;

    /// <summary>Weighs the choice again, against the limits and the bandwidth if that is known.</summary>
    public void Reconsider(long? bandwidth)
    {
        if (Current is not { } current || _offered.Count < 2)
        {
            return;
        }

        var allowed = Allowed();
        var best = Within(allowed, same => same, bandwidth is { } measured ? (long)(measured * Headroom) : current);
        _wanted = best > current || !allowed.Contains(current) || current > bandwidth * Limit ? best : current;
    }

    /// <summary>Goes back to an earlier choice, because the present one could not be opened.</summary>
    public void Revert(long? variant, int sound)
    {
        if (Current is { } broken && broken != variant)
        {
            _broken.Add(broken);
        }

        (_wanted, _wantedSound) = (variant, sound);
    }

    /// <summary>Those within the limits or, if there are none, the nearest; the maximum counts for more than the minimum.</summary>
    private List<long> Allowed()
    {
        var now = settings();
        var working = _offered.FindAll(variant => !_broken.Contains(variant));
        var capped = working.FindAll(variant => now.MaxBitrate == 0 || variant <= now.MaxBitrate);
        var within = capped.FindAll(variant => variant >= now.MinBitrate);
        return within.Count > 0 ? within : capped.Count > 0 ? [capped.Max()] : [working.Min()];
    }
}
