using Clapper.Playback;
using Clapper.Plugins;

namespace Clapper.Cli;

/// <summary>Gives the second core work that a command is about to need. Most of a start goes to loading libraries and their types.</summary>
internal static class HeadStart
{
    public static void Begin(string? command)
    {
        if (command is "play" or "probe")
        {
            PlaybackEngine.Preload();
        }
        else if (command is "resolve")
        {
            new Thread(WarmMatchingAndOutput) { IsBackground = true }.Start();
        }
    }

    /// <summary>Starts the engine of the extractor that an item will need, while the player is being made.</summary>
    public static void Prepare(EnhancerProxyList proxies, MediaItem item, IReadOnlyCollection<string> disabled) => Task.Run(() =>
    {
        if (proxies.Matching(item.Uri).FirstOrDefault() is { } proxy && !disabled.Contains(proxy.ModuleName)
            && !HarvestCache.MayHold(proxies.Host.Services.Options, proxy.ModuleName) && proxy.TargetCreationAllowed)
        {
            proxy.Enhancer.Acquire().ReturnLease();
        }
    });

    private static void WarmMatchingAndOutput()
    {
        MatchRules.Compile(@"(?i)(^|[\r\n])[ \t]*(#ext|file)\s").IsMatch("a\nlist");
        MatchRules.Compile(@"(?i)<(\w+:)?feed[\s>]").IsMatch("a <list");
        JsonLines.Encode(new ItemList([new("file:///a", Tags.Empty.Add(TagNames.Title, "A title that is longer than a vector").Add(TagNames.Duration, 1))]));
    }
}
