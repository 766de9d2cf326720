namespace Clapper.Plugins.Tests;

/// <summary>Events, and acting on the player, through the fixture <c>watcher</c>.</summary>
public abstract class ReactableSuite(SharedApplication shared, Language language, string isolation = "") : IClassFixture<SharedApplication>, IAsyncLifetime
{
    private Application App { get; set; } = null!;

    private Player Player => App.Player;

    public async Task InitializeAsync()
    {
        App = await shared.ResetAsync(home => home.Install(language, "watcher", isolation));
        App.Home.Write(App.Home.KeyFile, "");
        App.Enable("watcher");
    }

    public Task DisposeAsync()
    {
        Assert.Empty(App.Failures.All.Select(failure => failure.Message));
        return Task.CompletedTask;
    }

    [Fact]
    public async Task It_hears_of_settings_and_queue_edits_in_order()
    {
        MediaItem a = new("file:///a"), b = new("file:///b");

        Player.Volume = 0.5;
        Player.Speed = 1.5;
        Player.Mute = true;
        Player.Queue.ProgressionMode = QueueProgressionMode.RepeatItem;
        Player.Queue.AddItem(a);
        Player.Queue.InsertItem(b, 0);
        Player.Queue.RepositionItem(b, -1);
        b.PopulateTags(Tags.Empty.Add("title", "Bee"));
        Player.Queue.RemoveItem(b);
        Player.Queue.Clear();
        App.Post("hello", 1, "two", true);

        Assert.Equal(
            [
                "volume 0.5", "speed 1.5", "mute true", "progression repeat_item", "added a 0", "added b 0", "moved 0 1", "updated b 9", "removed b 1", "cleared",
                "message hello null 1 two true",
            ],
            await HeardAsync());
    }

    [Fact]
    public async Task It_hears_of_playback_in_order()
    {
        Player.Queue.ProgressionMode = QueueProgressionMode.Consecutive;
        Player.Queue.AddItem(MediaItem.FromFile(await Media.MakeAsync("tone.wav", Media.Tone(0.5))));
        Player.Queue.AddItem(new("file:///missing"));
        Player.Pause();
        await App.Messages.NextAsync(line => line == "state paused");
        Player.Seek(TimeSpan.FromSeconds(0.25));
        await App.Messages.NextAsync(line => line == "sought");
        Player.Play();
        await App.Messages.NextAsync(line => line == "ended");

        var heard = (await HeardAsync()).Skip(3).ToList();
        Assert.Equal(
            ["played tone.wav true", "state paused", "updated tone.wav 2", "position 0.25", "sought", "state playing", "position 0", "state stopped", "failed missing", "ended"],
            heard.Where(line => line is "position 0" or "position 0.25" || !(line.StartsWith("position", StringComparison.Ordinal) || line.EndsWith(" 8", StringComparison.Ordinal))).Distinct());
    }

    [Fact]
    public async Task A_getter_straight_after_a_setter_gives_the_new_value()
    {
        App.Post("steer");

        await App.Messages.NextAsync(line => line.StartsWith("progression", StringComparison.Ordinal));
        Assert.Equal(["steered 0.5 true 2 repeat_item stopped true", "volume 0.5", "mute true", "speed 2", "progression repeat_item"], App.Messages.All);
    }

    [Fact]
    public async Task It_edits_the_queue_and_a_timeline_and_hears_of_that_afterwards()
    {
        Player.Queue.AddItem(new("file:///first"));

        App.Post("edit", Player.Queue[0]);

        await App.Messages.NextAsync(line => line == "updated added 9");
        Assert.Equal(
            ["added first 0", "edited added first 0 1 Added 2", "added added 1", "added between 1", "moved 2 0", "removed between 2", "updated first 4", "updated added 9"],
            App.Messages.All);
    }

    [Fact]
    public async Task A_value_out_of_range_is_an_ordinary_error()
    {
        App.Post("refuse");

        Assert.Matches("(?i)^refused true .*volume must be from 0 to 2, not 5", Assert.Single(await HeardAsync()));
        Assert.Equal(1, Player.Volume);
    }

    [Fact]
    public async Task It_has_timers_actions_text_and_messages()
    {
        App.Post("serve");
        await App.Messages.FirstAsync(line => line == "timer");
        var action = Assert.Single(Player.Actions);
        await action.InvokeAsync();

        Assert.Equal(("watcher", "greet", "g"), (action.ModuleName, action.Name, action.Key));
        Assert.Equal(["message note watcher 1 two", "timer"], (await HeardAsync()).Order());
        Assert.Equal(["text Hello"], App.Events.All);
    }

    [Fact]
    public async Task Its_next_event_waits_for_a_callback_that_waits()
    {
        using var site = new Site();

        App.Post("slow", site.Serve("/slow", "done"));
        Player.Mute = true;

        Assert.Equal(["slow", "mute true"], await HeardAsync());
    }

    [Fact]
    public async Task Properties_change_while_it_runs_and_a_local_value_shuts_out_global_ones()
    {
        var settings = await App.Proxy("watcher").GetSettingsAsync();
        settings.SetValue("label", "stored");
        Player.Volume = 0.25;
        await HeardAsync();

        App.Home.Write(App.Home.KeyFile, "[com/github/rafostar/Clapper/Enhancers/watcher]\nlabel='from another process'\n");
        await App.Messages.NextAsync(line => line.Contains("another"));
        settings.Reset("label");
        Player.Volume = 0.5;
        await App.Proxy("watcher").SetLocallyAsync("label", "local");
        settings.SetValue("label", "ignored");
        Player.Volume = 0.75;

        Assert.Equal(
            ["label stored false", "volume 0.25", "label from another process true", "label plain true", "volume 0.5", "label local true", "volume 0.75"], await HeardAsync());
    }

    [Fact]
    public async Task One_that_starts_late_is_told_the_present()
    {
        var player = App.NewPlayer();
        player.Volume = 0.5;
        player.Queue.AddItem(MediaItem.FromFile(await Media.MakeAsync("tone.wav", Media.Tone(0.5))));
        player.Pause();
        await App.Events.NextAsync(name => name == "Paused");
        Assert.Empty(App.Messages.All);

        player.EnhancerProxies.GetProxyByModule("watcher")!.TargetCreationAllowed = true;

        await player.FlushEventsAsync();
        Assert.Equal(["added tone.wav 0", "volume 0.5", "played tone.wav true", "state paused"], App.Messages.All);
    }

    [Fact]
    public async Task It_is_disposed_with_its_player_on_its_own_thread()
    {
        var store = App.Host.Services.StoreOf("watcher");
        store.Delete("disposed");
        Player.Mute = true;
        await HeardAsync();

        await App.ClosePlayersAsync();

        Assert.True((bool?)store.Get("disposed"));
    }

    private async Task<List<string>> HeardAsync()
    {
        await Player.FlushEventsAsync().WaitAsync(Tool.Patience);
        return App.Messages.All;
    }
}
