using Clapper.Window;

namespace Clapper.Cli;

/// <summary>Carries out what the user does in the window.</summary>
internal static class WindowInput
{
    private static readonly string[] s_subtitleExtensions = [".srt", ".ass", ".ssa", ".vtt", ".sup", ".smi"];

    public static void Connect(VideoWindow window, Player player, KeyBindings keys, Action quit)
    {
        window.RepeatingKeys = keys.Repeating;
        window.Closed += quit;
        window.SeekRequested += position => player.Seek(position);
        window.Dropped += names => Drop(player, names);
        window.KeyPressed += key =>
        {
            if (!keys.Press(key))
            {
                window.Help = window.Help is null ? string.Join('\n', keys.Help) : null;
            }
        };
    }

    /// <summary>Subtitles go to the current item. Anything else is queued after it, and the first of that plays.</summary>
    internal static void Drop(Player player, IReadOnlyList<string> names)
    {
        var items = names.Where(name => name is not ("" or ['-', ..])).Select(OptionValues.Item)
            .ToLookup(item => s_subtitleExtensions.Contains(Path.GetExtension(item.Uri), StringComparer.OrdinalIgnoreCase));
        var (media, current) = (items[false].ToList(), player.Queue.CurrentItem);
        if (items[true].LastOrDefault() is { } subtitles)
        {
            (media.FirstOrDefault() ?? current)?.SubUri = subtitles.Uri;
        }

        if (media.Count > 0)
        {
            media.Zip(media.Prepend(current)).ToList().ForEach(pair => player.Queue.InsertItemAfter(pair.First, pair.Second));
            player.Queue.SelectItem(media[0]);
            player.Play();
        }
    }
}
