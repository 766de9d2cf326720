using Clapper.Plugins;
using Clapper.Window;

namespace Clapper.Cli;

/// <summary>What the user sees of the player: in the window if there is one, and in the terminal.</summary>
/// <param name="window">Null when video goes nowhere.</param>
internal sealed class Display(Player player, Terminal terminal, VideoWindow? window)
{
    private static readonly TimeSpan s_noticeTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan s_errorTime = TimeSpan.FromSeconds(10);

    // Written by the player's events and by keys; either may come second.
    private volatile MediaItem? _item;
    private volatile string? _notice;
    private long _noticeEnd;

    public static string Clock(TimeSpan time) => $"{(time.TotalHours >= 1 ? $"{(int)time.TotalHours}:{time.Minutes:00}" : $"{time.Minutes}")}:{time.Seconds:00}";

    public static string NameOf(MediaItem item) => item.Title ?? UriText.Display(item.Uri);

    public void Follow(EnhancerHost host)
    {
        // Sound alone opens no window, so an enhancer's text goes to the terminal too.
        player.TextRequested += (_, text) =>
        {
            window?.ShowText(text.Text, text.Duration);
            Array.ForEach(text.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries), terminal.Say);
        };
        host.EnhancerReloaded += (_, change) => Announce($"{change.ModuleName}: reloaded");
        host.EnhancerRemoved += (_, change) => Announce($"{change.ModuleName}: removed");
        host.EnhancerFailed += (_, failure) => window?.ShowText(failure.Message, s_errorTime);
        player.Error += (_, failure) => window?.ShowText(failure.Error.Message, s_errorTime);
        if (window is not null || terminal.ShowsStatus)
        {
            player.Published += OnEvent;
        }
    }

    /// <summary>Shows what a key has done.</summary>
    public void Notice(string text)
    {
        window?.ShowText(text, s_noticeTime);
        (_notice, _noticeEnd) = (text, Environment.TickCount64 + (long)s_noticeTime.TotalMilliseconds);
        ShowProgress();
    }

    public void ShowSeekBar() => window?.ShowSeekBar();

    private void Announce(string text)
    {
        terminal.Error(text);
        window?.ShowText(text, s_noticeTime);
    }

    private void OnEvent(PlayerEvent change)
    {
        switch (change.Callback, change.Arguments)
        {
            case (nameof(IReactable.PlayedItemChanged), [MediaItem started]):
                ShowItem(_item = started);
                break;
            case (nameof(IReactable.ItemUpdated), [MediaItem updated, _]) when updated == _item:
                ShowItem(updated);
                break;
            case (nameof(IReactable.StateChanged), [PlayerState state]):
                window?.IsPlaying = state == PlayerState.Playing;
                break;
            case (nameof(IReactable.PlayerPropertyChanged), ["buffer_percent", int percent]):
                window?.ShowText(percent < 100 ? $"Buffering: {percent}%" : "", s_errorTime);
                break;
            case (not nameof(IReactable.PositionChanged), _):
                return;
        }

        ShowProgress();
    }

    private void ShowItem(MediaItem item)
    {
        window?.Title = NameOf(item);
        window?.Markers = item.Markers;
    }

    private void ShowProgress()
    {
        var (item, position) = (_item, player.Position);
        window?.SetProgress(position, item?.Duration);
        if (terminal.ShowsStatus)
        {
            var state = player.State == PlayerState.Buffering ? $"Buffering {player.BufferPercent}%" : $"{player.State}";
            terminal.Status = item is null ? ""
                : $"{state}  {Clock(position)}{(item.Duration > TimeSpan.Zero ? $" / {Clock(item.Duration)}" : "")}  {(Environment.TickCount64 < _noticeEnd ? _notice : NameOf(item))}";
        }
    }
}
