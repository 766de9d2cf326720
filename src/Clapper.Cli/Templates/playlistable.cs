using Clapper;

namespace Enhancers;

/// <summary>Reads lists that start with #scaffold, and have "title | address" on each line.</summary>
public sealed class ScaffoldPlaylistable : IPlaylistable
{
    public Task ParseAsync(Uri uri, ReadOnlyMemory<byte> data, Playlist playlist, CancellationToken cancellation)
    {
        foreach (var line in this.Context.DecodeText(data).Split('\r', '\n'))
        {
            var bar = line.LastIndexOf('|');
            if (bar >= 0 && !line.StartsWith('#'))
            {
                var address = this.Context.ResolveEntry(uri.AbsoluteUri, line[(bar + 1)..]);
                playlist.Add(new MediaItem(address, Tags.Empty.Add("title", line[..bar].Trim())));
            }
        }

        return Task.CompletedTask;
    }
}
