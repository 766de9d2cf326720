using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper;

// What can be set, most of which the engine keeps, and what the open item has to say of itself.
public sealed partial class Player
{
    // Upstream's threshold for a real change.
    private const double Epsilon = 1.2e-7;
    private static readonly TimeSpan s_maxOffset = TimeSpan.FromDays(1);

    private IAudioSink? _audioSink;
    private IVideoSink? _videoSink;

    public double Volume { get; set => Change(() => Volume, InRange(value, 0, 2, "the volume"), volume => SetGain(field = volume, Mute), nameof(IReactable.VolumeChanged)); } = 1;

    public bool Mute { get; set => Change(() => Mute, value, mute => SetGain(Volume, field = mute), nameof(IReactable.MuteChanged)); }

    public IStreamVolume StreamVolume { get; }

    public double Speed { get => _engine.Speed; set => Change(() => Speed, InRange(value, 0.01, 100, "the speed"), speed => _engine.Speed = speed, nameof(IReactable.SpeedChanged)); }

    public bool Autoplay { get => _conductor.Autoplay; set => Change(() => Autoplay, value, on => _conductor.Autoplay = on); }

    public bool VideoEnabled { get => _engine.VideoEnabled; set => Change(() => VideoEnabled, value, on => _engine.VideoEnabled = on); }

    public bool AudioEnabled { get => _engine.AudioEnabled; set => Change(() => AudioEnabled, value, on => _engine.AudioEnabled = on); }

    public bool SubtitlesEnabled { get => _engine.SubtitlesEnabled; set => Change(() => SubtitlesEnabled, value, on => _engine.SubtitlesEnabled = on); }

    public TimeSpan AudioOffset { get => _engine.AudioOffset; set => Change(() => AudioOffset, InRange(value), offset => _engine.AudioOffset = offset); }

    public TimeSpan SubtitleOffset { get => _engine.SubtitleOffset; set => Change(() => SubtitleOffset, InRange(value), offset => _engine.SubtitleOffset = offset); }

    public string? SubtitleFontDesc { get => _engine.SubtitleFont; set => Change(() => SubtitleFontDesc, OrNull(value), font => _engine.SubtitleFont = font); }

    public string? AudioFilter { get => _engine.AudioFilter; set => Change(() => AudioFilter, OrNull(value), filter => _engine.AudioFilter = filter); }

    public string? VideoFilter { get => _engine.VideoFilter; set => Change(() => VideoFilter, OrNull(value), filter => _engine.VideoFilter = filter); }

    public bool HardwareDecoding { get => _engine.HardwareDecoding; set => Change(() => HardwareDecoding, value, on => _engine.HardwareDecoding = on); }

    public bool PreferId3v1 { get => _engine.PreferId3v1; set => Change(() => PreferId3v1, value, on => _engine.PreferId3v1 = on); }

    public bool DownloadEnabled { get; set => Change(() => DownloadEnabled, value, on => field = on); }

    public string? DownloadDir { get; set => Change(() => DownloadDir, OrNull(value) is null ? null : Path.GetFullPath(value!), folder => field = folder); }

    public uint AdaptiveStartBitrate { get => (uint)_engine.AdaptiveBitrate; set => Change(() => AdaptiveStartBitrate, value, rate => _engine.AdaptiveBitrate = rate); }

    public uint AdaptiveMinBitrate { get => (uint)_engine.AdaptiveMinBitrate; set => Change(() => AdaptiveMinBitrate, value, rate => _engine.AdaptiveMinBitrate = rate); }

    public uint AdaptiveMaxBitrate { get => (uint)_engine.AdaptiveMaxBitrate; set => Change(() => AdaptiveMaxBitrate, value, rate => _engine.AdaptiveMaxBitrate = rate); }

    public uint AdaptiveBandwidth { get; private set => Change(() => AdaptiveBandwidth, value, rate => field = rate); }

    public bool Seekable { get; private set => Change(() => Seekable, value, seekable => field = seekable); }

    public int BufferPercent { get; private set => Change(() => BufferPercent, value, percent => field = percent); } = 100;

    public string? CurrentAudioDecoder { get; private set => Change(() => CurrentAudioDecoder, value, name => field = name); }

    public string? CurrentVideoDecoder { get; private set => Change(() => CurrentVideoDecoder, value, name => field = name); }

    /// <summary>
    /// Where the sound goes; null chooses the sound device. A new sink takes over when an item is next opened after a
    /// stop, and the old one must stay usable until then.
    /// </summary>
    [AllowNull]
    public IAudioSink AudioSink
    {
        get => _audioSink ?? _defaultAudio;
        set => PropertyChanged.Raise(this, _pump.Post, Interlocked.Exchange(ref _audioSink, value) == value ? [] : [nameof(AudioSink)]);
    }

    /// <summary>Where the picture goes; null discards it. A change takes effect as for <see cref="AudioSink"/>.</summary>
    [AllowNull]
    public IVideoSink VideoSink
    {
        get => _videoSink ?? _defaultVideo;
        set => PropertyChanged.Raise(this, _pump.Post, Interlocked.Exchange(ref _videoSink, value) == value ? [] : [nameof(VideoSink)]);
    }

    void IConductorOwner.SessionChanged()
    {
        var session = _conductor.Session;
        Array.ForEach([VideoStreams, AudioStreams, SubtitleStreams], streams => streams.Follow(session));
        Seekable = session?.Info.Seekable == true;
        (CurrentVideoDecoder, CurrentAudioDecoder) = (session?.DecoderName(TrackKind.Video), session?.DecoderName(TrackKind.Audio));
        (AdaptiveBandwidth, BufferPercent) = (uint.CreateSaturating(_engine.AdaptiveBandwidth), _conductor.BufferPercent);
    }

    private static string? OrNull(string? text) => string.IsNullOrWhiteSpace(text) ? null : text;

    private static double InRange(double value, double least, double most, string what) => value >= least && value <= most
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), FormattableString.Invariant($"{what} must be from {least} to {most}, not {value}"));

    private static TimeSpan InRange(TimeSpan value) =>
        value >= -s_maxOffset && value <= s_maxOffset ? value : throw new ArgumentOutOfRangeException(nameof(value), "an offset can be no more than a day either way");

    private void SetGain(double volume, bool mute) => _engine.Gain = mute ? 0 : volume * volume * volume;

    /// <summary>Applies and announces a value that differs from the present one.</summary>
    /// <param name="callback">The Reactables' callback for this property, if it has one of its own.</param>
    private void Change<T>(Func<T> read, T value, Action<T> apply, string? callback = null, [CallerMemberName] string name = "")
    {
        lock (_gate)
        {
            if ((read(), value) is (double before, double after) ? Math.Abs(before - after) > Epsilon : !Equals(read(), value))
            {
                apply(value);
                Publish(callback is null ? new(nameof(IReactable.PlayerPropertyChanged), Names.Snake(name), value) : new(callback, value));
                PropertyChanged.Raise(this, _pump.Post, name);
            }
        }
    }
}
