using Clapper;

namespace Samples;

public sealed class Wpl : IPlaylistable
{
    public Task ParseAsync(Uri uri, ReadOnlyMemory<byte> data, Playlist playlist, CancellationToken cancellation)
    {
        var document = this.Context.ParseXml(this.Context.DecodeText(data));
        foreach (var media in document.SelectAll("seq > media[src]"))
        {
            playlist.Add(new MediaItem(this.Context.ResolveEntry(uri.AbsoluteUri, media.Attributes["src"])));
        }

        return Task.CompletedTask;
    }
}
