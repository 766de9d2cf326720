using System.CommandLine;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>The options of <c>play</c> that set a property of the player.</summary>
internal sealed class PlaybackOptions
{
    private readonly Command _command;
    private readonly List<Action<ParseResult, Player>> _settings = [];

    public PlaybackOptions(Command command)
    {
        _command = command;
        Value(
            OptionValues.Of(
                "--progression", "MODE", "What follows an item: consecutive (the default), none, repeat-item, carousel or shuffle.", "none, consecutive, repeat-item, carousel or shuffle",
                OptionValues.Member<QueueProgressionMode>),
            (player, mode) => player.Queue.ProgressionMode = mode,
            QueueProgressionMode.Consecutive);
        Number("--volume", "LEVEL", "From 0 to 2, on a cubic scale; 1 leaves the sound as it is.", 0, 2, (player, volume) => player.Volume = volume);
        Number("--speed", "FACTOR", "How fast to play; the pitch is kept.", 0.01, 100, (player, speed) => player.Speed = speed);
        Flag("--mute", "Start muted.", player => player.Mute = true);
        Flag("--gapless", "Join items with no sample added or lost.", player => player.Queue.Gapless = true);
        Flag("--instant", "When another item is selected, play on until it is ready.", player => player.Queue.Instant = true);
        Flag("--no-video", "Do not decode video.", player => player.VideoEnabled = false);
        Flag("--no-audio", "Do not decode sound.", player => player.AudioEnabled = false);
        Flag("--no-subtitles", "Do not show subtitles.", player => player.SubtitlesEnabled = false);
        Flag("--prefer-id3v1", "Let ID3v1 tags win over ID3v2.", player => player.PreferId3v1 = true);
        Number("--audio-offset", "SECONDS", "Have the sound come this much earlier.", -86400, 86400, (player, offset) => player.AudioOffset = TimeSpan.FromSeconds(offset));
        Number("--sub-offset", "SECONDS", "Have subtitles come this much earlier.", -86400, 86400, (player, offset) => player.SubtitleOffset = TimeSpan.FromSeconds(offset));
        Text("--sub-font", "FONT", "Such as 'Serif Bold 24'.", (player, font) => player.SubtitleFontDesc = font);
        Text("--audio-filter", "GRAPH", "An FFmpeg filter graph for the sound.", (player, graph) => player.AudioFilter = graph);
        Text("--video-filter", "GRAPH", "An FFmpeg filter graph for the picture.", (player, graph) => player.VideoFilter = graph);
        Text("--download-dir", "DIR", "Keep files that are played over HTTP here.", (player, folder) => (player.DownloadDir, player.DownloadEnabled) = (folder, true));
        Number("--start-bitrate", "BITS", "The most that HLS and DASH begin with, in bits a second.", 0, uint.MaxValue, (player, rate) => player.AdaptiveStartBitrate = (uint)rate);
        Number("--min-bitrate", "BITS", "The least that they may fall to.", 0, uint.MaxValue, (player, rate) => player.AdaptiveMinBitrate = (uint)rate);
        Number("--max-bitrate", "BITS", "The most that they may rise to.", 0, uint.MaxValue, (player, rate) => player.AdaptiveMaxBitrate = (uint)rate);
        Value(
            OptionValues.Of<bool>("--hwdec", "auto|no", "Whether a graphics device decodes video where it can.", "auto or no", text => text switch { "auto" => true, "no" => false, _ => null }),
            (player, on) => player.HardwareDecoding = on);
    }

    /// <exception cref="UsageException">The player refuses a value.</exception>
    public void Apply(ParseResult parsed, Player player) => _settings.ForEach(setting => setting(parsed, player));

    private void Flag(string name, string description, Action<Player> apply) =>
        Add(new Option<bool>(name) { Description = description }, (player, given) => (given ? apply : null)?.Invoke(player));

    private void Text(string name, string helpName, string description, Action<Player, string> apply) =>
        Add(new Option<string?>(name) { HelpName = helpName, Description = description }, (player, text) => (text is null ? null : apply)?.Invoke(player, text!));

    private void Number(string name, string helpName, string description, double least, double most, Action<Player, double> apply) =>
        Value(OptionValues.Of(name, helpName, description, FormattableString.Invariant($"a number from {least} to {most}"), text => OptionValues.Number(text, least, most)), apply);

    private void Value<T>(Option<T?> option, Action<Player, T> apply, T? fallback = null)
        where T : struct => Add(option, (player, given) => ((given ?? fallback) is null ? null : apply)?.Invoke(player, (given ?? fallback)!.Value));

    private void Add<T>(Option<T> option, Action<Player, T?> apply)
    {
        _command.Options.Add(option);
        _settings.Add((parsed, player) =>
        {
            try
            {
                apply(player, parsed.GetValue(option));
            }
            catch (ArgumentException error)
            {
                throw new UsageException($"{option.Name}: {error.Message}");
            }
        });
    }
}
