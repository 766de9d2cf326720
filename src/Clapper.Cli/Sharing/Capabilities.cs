using Clapper.Plugins;
using Clapper.Plugins.JavaScript;

namespace Clapper.Cli;

/// <summary>What an enhancer will be able to do, as far as its manifest tells.</summary>
internal static class Capabilities
{
    public static IEnumerable<string> Of(Manifest manifest)
    {
        var (schemes, hosts) = (manifest.ExtraList("Schemes"), manifest.ExtraList("Hosts"));
        var data = MatchRules.DataKeys.Where(key => !string.IsNullOrEmpty(manifest.Text(key))).Select(key => $"{key}={manifest.Text(key)}").ToList();
        if (schemes.Length > 0)
        {
            yield return $"run when you play {string.Join(", ", schemes.Select(scheme => scheme + "://"))} links{(hosts.Length > 0 ? $" (on the web, those of {string.Join(", ", hosts)})" : "")}, and choose what they play";
        }

        if (data.Count > 0)
        {
            yield return $"read the playlists that match {string.Join(", ", data)}, and queue their entries";
        }

        yield return $"see all that you play and control the player, {(schemes.Length + data.Count > 0 ? "if it is a Reactable too and " : "")}once you run `enhancers enable {manifest.Module}`";
        yield return new JavaScriptRuntime().Loaders.Contains(manifest.Loader)
            ? "reach the network and read your files; as JavaScript it cannot change them or start programs"
            : $"do whatever you can, as all {(manifest.Loader.StartsWith("python", StringComparison.Ordinal) ? "Python" : "C#")} can: reach the network, read and change your files, and start programs";
    }
}
