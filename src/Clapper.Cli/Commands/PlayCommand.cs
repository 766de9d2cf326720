using System.CommandLine;
using Clapper.Playback;
using Clapper.Plugins;
using Clapper.Window;
using Microsoft.Extensions.Logging;

namespace Clapper.Cli;

internal sealed class PlayCommand : Command
{
    private readonly Terminal _terminal;
    private readonly EnhancerOptions _enhancers;
    private readonly PlaybackOptions _playback;
    private readonly Argument<string[]> _uris = new("URI") { Description = "Paths, folders or URIs, played in order.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string> _audio = new("--audio-out") { HelpName = "auto|null|wav:FILE", Description = "Where the sound goes.", DefaultValueFactory = _ => "auto" };
    private readonly Option<string> _video = new("--video-out") { HelpName = "auto|null", Description = "Where the picture goes.", DefaultValueFactory = _ => "auto" };
    private readonly Option<bool> _untimed = new("--untimed") { Description = "Play as fast as decoding goes." };
    private readonly Option<bool> _watch = new("--watch") { Description = "Reload enhancers when their files change." };
    private readonly Option<bool> _idle = new("--idle") { Description = "Stay open when the queue ends." };
    private readonly Option<bool> _events = new("--events") { Description = "Write each event to the standard output as a line of JSON." };
    private readonly Option<TimeSpan?> _start = OptionValues.Of("--start", "TIME", "Where in the first item to begin.", "seconds, or [h:]m:s", OptionValues.Time);
    private readonly Option<bool> _fullscreen = new("--fullscreen") { Description = "Fill the screen." };
    private readonly Option<string?> _subtitles = new("--sub-file") { HelpName = "URI", Description = "Subtitles for the first item." };

    public PlayCommand(Terminal terminal)
        : base("play", "Play files, folders and URIs. Space pauses, the arrows seek, q quits, and ? lists all the keys.")
    {
        _terminal = terminal;
        Add(_uris);
        Array.ForEach<Option>([_audio, _video, _untimed, _start, _subtitles, _fullscreen, _watch, _idle, _events], Options.Add);
        _playback = new(this);
        _enhancers = new(this, terminal);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static IAudioSink OpenAudio(string choice, ILogger logger)
    {
        try
        {
            return choice switch
            {
                "auto" => AudioSinks.Auto(logger),
                "null" => AudioSinks.Null(),
                ['w', 'a', 'v', ':', _, ..] => AudioSinks.Wav(choice["wav:".Length..]),
                _ => throw new UsageException($"--audio-out must be auto, null or wav:FILE, not '{choice}'"),
            };
        }
        catch (Exception error) when (AtomicFile.IsFileError(error))
        {
            throw new CommandException($"--audio-out {choice}: {error.Message}");
        }
    }

    /// <summary>Returns when the player has come to a halt and stays so, once enhancers have had their say.</summary>
    private static async Task WaitForEndAsync(Player player, SemaphoreSlim endings, CancellationToken cancellation)
    {
        do
        {
            await endings.WaitAsync(cancellation).ConfigureAwait(false);
            await player.FlushEventsAsync(cancellation).ConfigureAwait(false);
        }
        while (endings.CurrentCount > 0 || !player.IsHalted);
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var items = (parsed.GetValue(_uris) ?? []).Select(OptionValues.Item).ToList();
        if (items.Count == 0 && !parsed.GetValue(_idle))
        {
            throw new UsageException("there is nothing to play: give a path or a URI");
        }

        var logger = _terminal.CreateLogger("Clapper");
        using var interruption = new Interruption();
        using var window = parsed.GetValue(_video) switch
        {
            "auto" => new VideoWindow(logger),
            "null" => null,
            var other => throw new UsageException($"--video-out must be auto or null, not '{other}'"),
        };
        using var audio = OpenAudio(parsed.GetValue(_audio)!, logger);
        await using var host = _enhancers.OpenHost(parsed, parsed.GetValue(_watch));
        if (items is [var first, ..] && UriText.SchemeOf(first.Uri) != "file")
        {
            HeadStart.Prepare(host.Proxies, first, _enhancers.Disabled(parsed));
        }

        await using var player = new Player(new()
        {
            Enhancers = host,
            AudioSink = audio,
            VideoSink = window,
            Untimed = parsed.GetValue(_untimed),
            SkipFailedItems = true,
            LoggerFactory = _terminal,
        });

        var failed = false;
        var endings = new SemaphoreSlim(0);
        player.Error += (_, failure) =>
        {
            failed = true;
            _terminal.Error(failure.Error.Message);
        };
        player.Halted += (_, _) => endings.Release();
        ConnectControls(parsed, player, host, window, interruption.Request);
        if (parsed.GetValue(_events))
        {
            var printer = new EventPrinter(_terminal.Results);
            printer.Follow(host);
            printer.Follow(player);
        }

        try
        {
            await _enhancers.ApplyAsync(parsed, player.EnhancerProxies, interruption.Token).ConfigureAwait(false);
            Start(player, parsed, items);

            // With nothing to play, the window is there to drop files on.
            (items.Count == 0 ? window : null)?.Show();
            await (parsed.GetValue(_idle) ? Task.Delay(Timeout.Infinite, interruption.Token) : WaitForEndAsync(player, endings, interruption.Token)).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            // Quitting is no failure.
        }

        await player.DisposeAsync().ConfigureAwait(false);
        await player.FlushEventsAsync().WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _terminal.ShowsStatus = false;
        return failed ? ExitCodes.Failed : ExitCodes.Success;
    }

    private void ConnectControls(ParseResult parsed, Player player, EnhancerHost host, VideoWindow? window, Action quit)
    {
        var hasKeyboard = TerminalInput.IsAvailable;
        _terminal.ShowsStatus = hasKeyboard && !Console.IsErrorRedirected && (Console.IsOutputRedirected || !parsed.GetValue(_events));
        var display = new Display(player, _terminal, window);
        display.Follow(host);
        if (window is null && !hasKeyboard)
        {
            return;
        }

        var keys = new KeyBindings(player, display, window, quit);
        if (window is not null)
        {
            window.Fullscreen = parsed.GetValue(_fullscreen);
            WindowInput.Connect(window, player, keys, quit);
        }

        if (hasKeyboard)
        {
            TerminalInput.Connect(_terminal, keys);
        }
    }

    private void Start(Player player, ParseResult parsed, List<MediaItem> items)
    {
        _playback.Apply(parsed, player);
        items.FirstOrDefault()?.SubUri = parsed.GetValue(_subtitles) is { } subtitles ? OptionValues.Item(subtitles).Uri : null;
        items.ForEach(player.Queue.AddItem);
        player.Autoplay = true;
        player.Play();
        if (parsed.GetValue(_start) is { } start)
        {
            player.Seek(start);
        }
    }
}
