using Clapper.Plugins;
using Clapper.Window;

namespace Clapper.Cli;

/// <summary>What the user sees of the player, and the window's keys.</summary>
/// <param name="window">Null when video goes nowhere.</param>
internal sealed class Display(Terminal terminal, VideoWindow? window)
{
    private static readonly TimeSpan s_noticeTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan s_errorTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan s_shortSeek = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan s_longSeek = TimeSpan.FromSeconds(60);

    public void Follow(Player player, EnhancerHost host, Action quit)
    {
        // Sound alone opens no window, so an enhancer's text goes to the terminal too.
        player.TextRequested += (_, text) =>
        {
            window?.ShowText(text.Text, text.Duration);
            Array.ForEach(text.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries), terminal.Say);
        };
        host.EnhancerReloaded += (_, change) => Notify($"{change.ModuleName}: reloaded");
        host.EnhancerRemoved += (_, change) => Notify($"{change.ModuleName}: removed");
        if (window is not null)
        {
            host.EnhancerFailed += (_, failure) => window.ShowText(failure.Message, s_errorTime);
            player.PlayedItemChanged += (_, item) => window.Title = item.Value.Title ?? UriText.Display(item.Value.Uri);
            window.Closed += quit;
            window.KeyPressed += key => OnKey(player, key, quit);
        }
    }

    private static void OnKey(Player player, string key, Action quit)
    {
        // An enhancer may take any key but the one that quits.
        if (key != "q" && player.Actions.LastOrDefault(action => action.Key == key) is { } bound)
        {
            _ = bound.InvokeAsync();
            return;
        }

        switch (key)
        {
            case "q":
                quit();
                break;
            case "space" when player.State == PlayerState.Playing:
                player.Pause();
                break;
            case "space":
                player.Play();
                break;
            case "left" or "right" or "up" or "down":
                var target = player.Position + key switch { "left" => -s_shortSeek, "right" => s_shortSeek, "down" => -s_longSeek, _ => s_longSeek };
                player.Seek(target > TimeSpan.Zero ? target : TimeSpan.Zero);
                break;
        }
    }

    private void Notify(string text)
    {
        terminal.Error(text);
        window?.ShowText(text, s_noticeTime);
    }
}
