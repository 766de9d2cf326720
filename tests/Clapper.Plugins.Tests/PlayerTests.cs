using System.Collections.Concurrent;
using System.Text;

namespace Clapper.Plugins.Tests;

public sealed class PlayerTests : IAsyncLifetime
{
    private Application App { get; } = new();

    private Ear Ear { get; } = new();

    private Eye Eye { get; } = new();

    private static Task<string> FilmAsync => Media.MakeAsync(
        "film.mkv",
        $"{Media.Counter(4)} {Media.Tone(4)} -f lavfi -i sine=880:r=48000:d=4 -map 0 -map 1 -map 2 -g 25 -sc_threshold 0 -c:a flac -metadata:s:a:1 language=deu -metadata:s:a:1 title=High");

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await App.DisposeAsync();

    [Theory]
    [InlineData(StreamVolumeFormat.Cubic, 0.5, 0.125)]
    [InlineData(StreamVolumeFormat.Linear, 8, 8)]
    [InlineData(StreamVolumeFormat.Db, -20, 0.1)]
    [InlineData(StreamVolumeFormat.Db, double.NegativeInfinity, 0)]
    public async Task The_volume_is_heard_in_each_format(StreamVolumeFormat format, double volume, double gain)
    {
        var player = Load(untimed: true, await Media.MakeAsync("tone.wav", Media.Tone(0.5)));
        player.StreamVolume.SetVolume(format, volume);
        player.StreamVolume.Mute = true;
        player.Mute = false;

        await PlayToEndAsync(player);

        Assert.Equal(0.1 * gain, Ear.Samples.Peak(), 0.001);
        Assert.Equal((gain, volume), (Math.Round(player.StreamVolume.Volume, 9), Math.Round(player.StreamVolume.GetVolume(format), 9)));
        Assert.Throws<ArgumentOutOfRangeException>(() => player.StreamVolume.SetVolume(format, 19));
    }

    [Fact]
    public async Task Gapless_items_join_with_no_stop_past_one_that_is_removed_late()
    {
        var whole = await Media.MakeAsync("sweep.flac", Media.Sweep(1));
        var player = Load(untimed: false, await PartAsync("a", "end_sample=24001"), await PartAsync("x", "end_sample=99"), await PartAsync("b", "start_sample=24001"));
        player.Queue.Gapless = true;
        player.Pause();
        await App.Events.NextAsync(name => name == "Paused");

        player.Queue.RemoveIndex(1);
        await PlayToEndAsync(player);

        Assert.Equal(await Sound.DecodeAsync(whole), Ear.Samples);
        Assert.Equal(["played a.flac", "Paused", "Playing", "played b.flac", "Paused", "ended"], App.Events.All);

        Task<string> PartAsync(string name, string cut) => Media.MakeAsync($"{name}.flac", $"-i {whole} -af atrim={cut},asetpts=N/SR/TB");
    }

    [Fact]
    public async Task A_gapless_item_that_fails_is_reported_in_its_turn()
    {
        var tone = await Media.MakeAsync("tone.wav", Media.Tone(0.5));
        var player = Load(untimed: false, tone, "/missing", tone);
        player.Queue.Gapless = true;

        await PlayToEndAsync(player);

        Assert.Equal(["played tone", "error /missing: no such file", "played tone", "ended"], App.Events.All.Where(name => char.IsLower(name[0])));
        Assert.Equal(Media.Rate, Ear.Samples.Length);
    }

    [Fact]
    public async Task An_instant_change_plays_on_until_the_new_item_is_ready()
    {
        using var site = new Site();
        var (release, tone) = (new TaskCompletionSource(), await File.ReadAllBytesAsync(await Media.MakeAsync("tone.wav", Media.Tone(0.5))));
        var player = Load(untimed: false, await Media.MakeAsync("long.wav", Media.Tone(60)));
        player.Queue.AddItem(new(site.Serve("/slow", _ => new(200, []) { Stream = async stream => await stream.WriteAsync(await release.Task.ContinueWith(_ => tone)) })));
        Feed<TimeSpan> positions = new();
        player.PositionChanged += (_, position) => positions.Add(position.Value);
        player.Queue.Instant = true;
        player.Play();
        await App.Events.NextAsync(name => name == "Playing");

        player.Queue.SelectNextItem();
        await site.Requests.NextAsync();
        var asked = player.Position;
        await positions.NextAsync(position => position > asked);
        release.SetResult();

        await App.Events.NextAsync(name => name == "ended");
        Assert.Equal(["played long", "Paused", "Playing", "played ", "Paused", "ended"], App.Events.All);
    }

    [Theory]
    [InlineData(PlayerSeekMethod.Accurate, 1.72)]
    [InlineData(PlayerSeekMethod.Fast, 2)]
    public async Task A_seek_lands_by_its_method_and_a_step_shows_the_next_frame(PlayerSeekMethod method, double lands)
    {
        var player = await OpenAsync(await FilmAsync);

        player.Seek(TimeSpan.FromSeconds(1.72), method);
        await Eye.Seen.NextAsync(seen => seen == FormattableString.Invariant($"64x48 at {lands}"));
        player.AdvanceFrame();

        Assert.Equal(FormattableString.Invariant($"64x48 at {lands + 0.04}"), await Eye.Seen.NextAsync(seen => seen.Contains(" at ")));
        Assert.Equal(PlayerState.Paused, player.State);
    }

    [Fact]
    public async Task Streams_are_listed_and_switched_and_filters_apply()
    {
        var player = await OpenAsync(await FilmAsync, untimed: true);
        Assert.Equal(new VideoStream(0, null, "h264", 64, 48, 25, 0, "yuv420p"), Assert.Single(player.VideoStreams));
        Assert.Equal(("High", "deu", 48000), player.AudioStreams[1] is AudioStream high ? (high.Title, high.LangCode, high.SampleRate) : default);

        Assert.Equal((true, false), (player.AudioStreams.SelectStream(player.AudioStreams[1]), player.AudioStreams.SelectIndex(2)));
        player.VideoFilter = "crop=32:16";
        Assert.Contains("nonsense", Assert.Throws<ArgumentException>(() => player.AudioFilter = "nonsense").Message);
        await PlayToEndAsync(player);

        Assert.Equal(880, Ear.Samples.Frequency(), 2.0);
        Assert.StartsWith("32x16", Eye.Seen.All.Last(seen => seen.Contains(" at ")));
        Assert.Equal(("h264", "flac"), (player.CurrentVideoDecoder, player.CurrentAudioDecoder));
        Assert.Contains("crop=32:16", player.MakePipelineGraph());
        player.Stop();
        Assert.Equal((null, 1), (player.CurrentVideoDecoder, player.AudioStreams.CurrentIndex));
    }

    [Fact]
    public async Task Subtitles_come_from_beside_the_film_and_from_the_web_in_legacy_encodings()
    {
        using var site = new Site();
        const string Russian = "Привет, как твои дела сегодня? Всё хорошо, большое спасибо.";
        App.Home.Write("film.fr.srt", Encoding.Latin1.GetBytes(Cue("Déjà vu")));
        var player = await OpenAsync(App.Home.Write("film.mkv", await File.ReadAllBytesAsync(await FilmAsync)));
        await Eye.Seen.NextAsync(seen => seen == "text Déjà vu");

        player.Queue[0].SubUri = site.Serve("/words.srt", _ => new(200, TextEncodings.Find("cp1251")!.GetBytes(Cue(Russian))));

        await Eye.Seen.NextAsync(seen => seen == $"text {Russian}");
        Assert.Equal(["fr", null], player.SubtitleStreams.Cast<SubtitleStream>().Select(stream => stream.LangCode));
        player.Queue[0].SubUri = site.Root + "/absent.srt";
        await App.Log.FirstAsync(line => line.Contains("absent.srt cannot be loaded: the server answered HTTP 404"));

        static string Cue(string text) => $"1\r\n00:00:00,000 --> 00:00:04,000\r\n{text}\r\n";
    }

    [Fact]
    public async Task Changes_are_told_on_the_context_that_the_player_was_made_on()
    {
        var context = new ManualContext();
        SynchronizationContext.SetSynchronizationContext(context);
        await using var player = new Player(new() { Enhancers = App.Host });
        SynchronizationContext.SetSynchronizationContext(null);
        List<string?> told = [];
        var item = new MediaItem("file:///a");
        Array.ForEach<System.ComponentModel.INotifyPropertyChanged>([player, player.Queue, item], source => source.PropertyChanged += (_, change) => told.Add(change.PropertyName));
        item.Timeline.CollectionChanged += (_, change) => told.Add($"{change.Action} {change.NewStartingIndex}");

        await Task.Run(() =>
        {
            player.Volume = player.Volume = 0.5;
            player.AudioOffset = TimeSpan.FromSeconds(1);
            player.Queue.AddItem(item);
            item.PopulateTags(Tags.Empty.Add("title", "A"));
            item.Timeline.InsertMarker(new(MarkerType.Chapter, null, TimeSpan.Zero));
        });

        Assert.Empty(told);
        context.Run();
        Assert.Equal(["Volume", "AudioOffset", "Count", "NItems", "CurrentItem", "CurrentIndex", "Tags", "Title", "ContainerFormat", "Add 0"], told);
    }

    [Fact]
    public async Task Two_players_play_at_once()
    {
        using var other = new Ear();
        Player[] players = [Load(untimed: false, await Media.MakeAsync("tone.wav", Media.Tone(0.5))), Load(untimed: false, await Media.MakeAsync("longer.wav", Media.Tone(1)))];
        (players[1].AudioSink, players[1].Speed) = (other, 2);

        Array.ForEach(players, player => player.Play());

        await App.Events.NextAsync(name => name == "ended");
        await App.Events.NextAsync(name => name == "ended");
        Assert.All([Ear.Samples, other.Samples], heard => Assert.Equal((0.5, 440), (Math.Round((double)heard.Length / Media.Rate, 1), Math.Round(heard.Frequency() / 10) * 10)));
    }

    [Theory]
    [InlineData(Language.JavaScript, "export default class { async playedItemChanged() { const p = this.player, s = p.audioStreams, me = p.enhancerProxies.getProxyByModule('a'); "
        + "s.selectStream([...s][1]); p.streamVolume.setVolume('db', 0); p.seek(1, 'fast'); "
        + "this.postMessage('saw', { values: [s.currentStream.title, s.currentStream.streamType, await me.getTargetInterfaces()] }, 'application'); } }")]
    [InlineData(Language.IronPython, PythonOnStreams)]
    [InlineData(Language.CPython, PythonOnStreams)]
    [InlineData(Language.CSharp, "using Clapper; class A : IReactable { public async void PlayedItemChanged(MediaItem item) { var (p, s) = (this.Player, this.Player.AudioStreams); "
        + "s.SelectStream(s.Last()); p.StreamVolume.SetVolume(StreamVolumeFormat.Db, 0); p.Seek(TimeSpan.FromSeconds(1), PlayerSeekMethod.Fast); "
        + "object?[] values = [s.CurrentStream.Title, s[1].StreamType, await p.EnhancerProxies.GetProxyByModule(\"a\").GetTargetInterfacesAsync()]; "
        + "this.Context.PostMessage(\"saw\", new Dictionary<string, object?> { [\"values\"] = values }, MessageDestination.Application); } }")]
    public async Task Scripts_reach_streams_volume_and_proxies(Language language, string source)
    {
        App.Home.Add(language, "a", source);
        App.Host.Proxies[0].TargetCreationAllowed = true;
        var player = Load(untimed: false, await FilmAsync);
        player.Volume = 0.5;

        player.Pause();

        Assert.Equal("saw High audio 4", await App.Messages.NextAsync());
        Assert.Equal((1, 1, 1), (player.Volume, player.AudioStreams.CurrentIndex, player.Position.TotalSeconds));
    }

    private const string PythonOnStreams = """
        import clapper
        class A(clapper.Reactable):
            def played_item_changed(self, item):
                p, s = self.player, self.player.audio_streams
                s.select_stream(s[1])
                p.stream_volume.set_volume("db", 0)
                p.seek(1, method="fast")
                values = [s.current_stream.title, s.current_stream.stream_type, p.enhancer_proxies[0].get_target_interfaces()]
                self.post_message("saw", {"values": values}, "application")
        """;

    private Player Load(bool untimed, params string[] paths)
    {
        var player = App.NewPlayer(untimed);
        (player.AudioSink, player.VideoSink, player.Queue.ProgressionMode) = (Ear, Eye, QueueProgressionMode.Consecutive);
        Array.ForEach(paths, path => player.Queue.AddItem(MediaItem.FromFile(path)));
        return player;
    }

    private async Task<Player> OpenAsync(string path, bool untimed = false)
    {
        var player = Load(untimed, path);
        player.Pause();
        await App.Events.NextAsync(name => name == "Paused");
        return player;
    }

    private Task<string> PlayToEndAsync(Player player)
    {
        player.Play();
        return App.Events.NextAsync(name => name == "ended");
    }

    private sealed class ManualContext : SynchronizationContext
    {
        private readonly ConcurrentQueue<Action> _posted = [];

        public override void Post(SendOrPostCallback d, object? state) => _posted.Enqueue(() => d(state));

        public void Run()
        {
            while (_posted.TryDequeue(out var work))
            {
                work();
            }
        }
    }
}
