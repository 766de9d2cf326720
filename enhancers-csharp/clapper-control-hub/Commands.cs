using System.Globalization;

namespace Clapper.Stock;

/// <summary>Upstream's plain-text commands. There are no replies, and what makes no sense is ignored.</summary>
internal static class Commands
{
    private const double MaxSeconds = 1e9;

    private static readonly string[] s_networkSchemes = ["http", "https", "rtsp", "rtsps", "rtmp", "rtmps", "mms", "srt", "ftp"];

    public static void Run(string command, IPlayer player, HubState state)
    {
        var queue = player.Queue;
        switch (command.Split(' '))
        {
            case ["play"]:
            case ["toggle_play"] when player.State is PlayerState.Paused or PlayerState.Stopped:
                player.Play();
                break;
            case ["pause"]:
            case ["toggle_play"] when player.State == PlayerState.Playing:
                player.Pause();
                break;
            case ["stop"]:
                player.Stop();
                break;
            case ["seek", var text] when Real(text) is < MaxSeconds and var seconds:
                player.Seek(TimeSpan.FromSeconds(seconds));
                break;
            case ["set_speed", var text] when Real(text) is >= 0.01 and <= 100 and var speed:
                player.Speed = speed;
                break;
            case ["set_volume", var text] when Real(text) is <= 2 and var volume:
                player.Volume = volume;
                break;
            case ["set_mute", ("true" or "false") and var flag]:
                player.Mute = flag == "true";
                break;
            case ["set_progression", var text] when Whole(text) is { } number && Enum.IsDefined((QueueProgressionMode)number):
                queue.ProgressionMode = (QueueProgressionMode)number;
                break;
            case var _ when !state.Controllable:
                break;
            case ["add", var uri] when IsRemote(uri, player):
                queue.AddItem(new(uri));
                break;
            case ["insert", var uri, var id] when IsRemote(uri, player) && Find(id) is { } after:
                queue.InsertItemAfter(new(uri), after);
                break;
            case ["select", var id] when Find(id) is { } item:
                queue.SelectItem(item);
                break;
            case ["remove", var id] when Find(id) is { } item:
                queue.RemoveItem(item);
                break;
            case ["clear"]:
                queue.Clear();
                break;
        }

        MediaItem? Find(string id) => Whole(id) is { } number ? queue.Items.FirstOrDefault(item => item.Id == number) : null;
    }

    public static uint? Whole(string? text) => uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static double Real(string text) =>
        text.All(c => c is '.' or (>= '0' and <= '9')) && double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    // What a playlist on the network leads to, the player itself keeps to the network.
    private static bool IsRemote(string uri, IPlayer player) => !uri.Any(char.IsControl) && uri.Split("://", 2) is [var scheme, [not '/', ..]]
        && scheme.ToLowerInvariant() is not "file" and var name && (s_networkSchemes.Contains(name) || player.EnhancerProxies.CanExtract(uri));
}
