using Clapper.Window;

namespace Clapper.Cli;

/// <summary>mpv's usual keys, for the window and the terminal alike, and those that enhancers have asked for.</summary>
internal sealed class KeyBindings
{
    private const double VolumeStep = 0.02;
    private const double SpeedStep = 1.1;
    private static readonly TimeSpan s_offsetStep = TimeSpan.FromSeconds(0.1);

    // Just after a chapter's start, going back means the chapter before.
    private static readonly TimeSpan s_chapterGrace = TimeSpan.FromSeconds(2);

    private readonly Player _player;
    private readonly Display _display;
    private readonly VideoWindow? _window;
    private readonly Binding[] _bindings;
    private QueueProgressionMode _modeBeforeLoop = QueueProgressionMode.Consecutive;

    public KeyBindings(Player player, Display display, VideoWindow? window, Action quit)
    {
        (_player, _display, _window) = (player, display, window);
        _bindings =
        [
            new("Pause or play", TogglePause, "space p playpause mbtn_right"),
            new("Seek 5 seconds", direction => SeekBy(5 * direction, PlayerSeekMethod.Normal), "right wheel_right", "left wheel_left") { Repeats = true },
            new("Seek a minute", direction => SeekBy(60 * direction, PlayerSeekMethod.Normal), "up forward", "down rewind") { Repeats = true },
            new("Seek exactly a second", direction => SeekBy(direction, PlayerSeekMethod.Accurate), "shift+right", "shift+left") { Repeats = true },
            new("Go to the start", _ => SeekTo(TimeSpan.Zero, PlayerSeekMethod.Accurate), "home"),
            new("Step a frame", Step, ".", ",") { Repeats = true },
            new("Previous or next chapter", SeekChapter, "pgup @", "pgdwn !"),
            new("Previous or next item", SelectItem, "> enter next mbtn_forward", "< prev mbtn_back"),
            new("Volume", ChangeVolume, "0 * wheel_up volume_up", "9 / wheel_down volume_down") { Repeats = true },
            new("Mute", _ => display.Notice((player.Mute ^= true) ? "Muted" : "Unmuted"), "m mute"),
            new("Speed by 10%", direction => SetSpeed(player.Speed * Math.Pow(SpeedStep, direction)), "]", "[") { Repeats = true },
            new("Half or double speed", direction => SetSpeed(player.Speed * Math.Pow(2, direction)), "}", "{"),
            new("Normal speed", _ => SetSpeed(1), "bs"),
            new("Next audio stream", direction => Cycle(player.AudioStreams, "Audio", direction), "#"),
            new("Next video stream", direction => Cycle(player.VideoStreams, "Video", direction), "_"),
            new("Previous or next subtitles", CycleSubtitles, "j", "J"),
            new("Hide or show subtitles", _ => display.Notice((player.SubtitlesEnabled ^= true) ? "Subtitles shown" : "Subtitles hidden"), "v"),
            new("Subtitle delay", direction => ShowDelay("Subtitle", player.SubtitleOffset -= s_offsetStep * direction), "Z x", "z") { Repeats = true },
            new("Audio delay", direction => ShowDelay("Audio", player.AudioOffset -= s_offsetStep * direction), "ctrl++ ctrl+=", "ctrl+-") { Repeats = true },
            new("Loop this item", ToggleLoop, "L"),
            new("Show the seek bar", _ => display.ShowSeekBar(), "o P"),
            new("Fullscreen", _ => window?.Fullscreen ^= true, "f mbtn_left_dbl"),
            new("Leave fullscreen or this help", Escape, "escape"),
            new("Quit", _ => quit(), "q Q ctrl+c ctrl+w stop"),
        ];
    }

    /// <summary>Those that act again while they are held.</summary>
    public IReadOnlySet<string> Repeating => _bindings.Where(binding => binding.Repeats).SelectMany(binding => binding.Keys.Keys).ToHashSet();

    /// <summary>Rows of keys and their meaning, with a tab between.</summary>
    public IEnumerable<string> Help => _bindings.Select(binding => $"{binding.Shown}\t{binding.Meaning}")
        .Concat(_player.Actions.Where(action => action.Key is not null).Select(action => $"{action.Key}\t{action.ModuleName}: {action.Name}"));

    /// <returns>False when the key asks for the help, which each caller shows in its own way.</returns>
    public bool Press(string key)
    {
        // An enhancer may take any key but the one that quits.
        if (key != "q" && _player.Actions.LastOrDefault(action => action.Key == key) is { } bound)
        {
            _ = bound.InvokeAsync();
            return true;
        }

        var binding = Array.Find(_bindings, binding => binding.Keys.ContainsKey(key));
        binding?.Act(binding.Keys[key]);
        return key is not ("?" or "f1");
    }

    private static string Describe(MediaStream stream) =>
        string.Join(", ", new[] { stream.Title, (stream as AudioStream)?.LangName ?? (stream as SubtitleStream)?.LangName, stream.Codec }.OfType<string>());

    private void TogglePause(int direction)
    {
        if (_player.State is PlayerState.Playing or PlayerState.Buffering)
        {
            _player.Pause();
        }
        else
        {
            // At the end of the queue there is nothing to go on with.
            if (_player.IsHalted)
            {
                _player.Seek(TimeSpan.Zero);
            }

            _player.Play();
        }

        _display.ShowSeekBar();
    }

    private void SeekBy(double seconds, PlayerSeekMethod method) => SeekTo(_player.Position + TimeSpan.FromSeconds(seconds), method);

    private void SeekTo(TimeSpan target, PlayerSeekMethod method)
    {
        _player.Seek(target > TimeSpan.Zero ? target : TimeSpan.Zero, method);
        _display.ShowSeekBar();
    }

    private void Step(int direction)
    {
        if (direction > 0)
        {
            _player.AdvanceFrame();
        }
        else if (_player.VideoStreams.CurrentStream is VideoStream { Fps: > 0 and var rate })
        {
            _player.Pause();
            SeekBy(-1 / rate, PlayerSeekMethod.Accurate);
        }
    }

    private void SeekChapter(int direction)
    {
        var chapters = (_player.Queue.CurrentItem?.Markers ?? []).Where(marker => marker.MarkerType is MarkerType.Chapter or MarkerType.Track);
        var position = _player.Position;
        var target = direction > 0 ? chapters.FirstOrDefault(marker => marker.Start > position) : chapters.LastOrDefault(marker => marker.Start < position - s_chapterGrace);
        if (target is not null || direction < 0)
        {
            SeekTo(target?.Start ?? TimeSpan.Zero, PlayerSeekMethod.Accurate);
        }

        _display.Notice(target is not null ? $"Chapter: {target.Title ?? Display.Clock(target.Start)}" : direction > 0 ? "No later chapter" : "Start");
    }

    private void SelectItem(int direction) => _display.Notice((direction > 0 ? _player.Queue.SelectNextItem() : _player.Queue.SelectPreviousItem()) && _player.Queue.CurrentItem is { } item
        ? $"{_player.Queue.CurrentIndex + 1}/{_player.Queue.Count}: {Display.NameOf(item)}"
        : $"This is the {(direction > 0 ? "last" : "first")} item");

    private void ChangeVolume(int direction) => _display.Notice($"Volume: {(_player.Volume = Math.Clamp(Math.Round(_player.Volume + (VolumeStep * direction), 2), 0, 2)) * 100:0}%");

    private void SetSpeed(double speed) => _display.Notice($"Speed: {_player.Speed = Math.Clamp(speed, 0.01, 100):0.##}×");

    private void ShowDelay(string kind, TimeSpan offset) => _display.Notice($"{kind} delay: {(long)-offset.TotalMilliseconds} ms");

    private void Cycle(StreamList streams, string kind, int direction)
    {
        var (count, current) = (streams.Count, streams.CurrentIndex);
        _display.Notice(Enumerable.Range(1, count).Any(step => streams.SelectIndex((current + (step * direction) + (2 * count)) % count)) && streams.CurrentStream is { } stream
            ? $"{kind} {stream.Index + 1}/{count}: {Describe(stream)}"
            : $"{kind}: none");
    }

    // As in mpv, having none is one of the turns.
    private void CycleSubtitles(int direction)
    {
        var streams = _player.SubtitleStreams;
        _player.SubtitlesEnabled = !_player.SubtitlesEnabled || streams.Count == 0 || streams.GetStream(streams.CurrentIndex + direction) is not null;
        if (_player.SubtitlesEnabled)
        {
            Cycle(streams, "Subtitles", direction);
        }
        else
        {
            _display.Notice("Subtitles: off");
        }
    }

    private void ToggleLoop(int direction)
    {
        var looping = _player.Queue.ProgressionMode == QueueProgressionMode.RepeatItem;
        (_player.Queue.ProgressionMode, _modeBeforeLoop) = looping ? (_modeBeforeLoop, _modeBeforeLoop) : (QueueProgressionMode.RepeatItem, _player.Queue.ProgressionMode);
        _display.Notice(looping ? "Not looping" : "Looping this item");
    }

    private void Escape(int direction)
    {
        if (_window is not null)
        {
            (_window.Fullscreen, _window.Help) = (_window.Fullscreen && _window.Help is not null, null);
        }
    }

    /// <param name="Act">Gets 1 for a key of <paramref name="Forward"/>, and -1 for one of <paramref name="Back"/>.</param>
    /// <param name="Forward">Keys with spaces between. The first is the one that the help shows.</param>
    private sealed record Binding(string Meaning, Action<int> Act, string Forward, string Back = "")
    {
        public bool Repeats { get; init; }

        public Dictionary<string, int> Keys { get; } =
            Forward.Split(' ').Select(key => (key, 1)).Concat(Back.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(key => (key, -1))).ToDictionary();

        public string Shown => $"{Back.Split(' ')[0]}  {Forward.Split(' ')[0]}".Trim();
    }
}
