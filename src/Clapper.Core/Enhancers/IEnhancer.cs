namespace Clapper;

/// <summary>
/// What the three kinds of enhancer share: the members of <see cref="EnhancerExtensions"/>, such as
/// <c>this.Http</c>. Each instance is made, called and disposed on one thread, to which <c>await</c> returns.
/// </summary>
public interface IEnhancer;

/// <summary>Turns a URI that matches the manifest's <c>X-Schemes</c> and <c>X-Hosts</c> into something to play.</summary>
public interface IExtractable : IEnhancer
{
    /// <summary>Fills the harvest, or throws. Each call gets a new instance.</summary>
    Task ExtractAsync(Uri uri, Harvest harvest, CancellationToken cancellation);
}

/// <summary>Turns data that matches the manifest's <c>X-Data-*</c> or <c>X-Extensions</c> into entries.</summary>
public interface IPlaylistable : IEnhancer
{
    /// <summary>Fills the playlist, or throws. Each call gets a new instance.</summary>
    /// <param name="uri">Where the data came from.</param>
    /// <param name="data">The whole resource, as it was stored.</param>
    Task ParseAsync(Uri uri, ReadOnlyMemory<byte> data, Playlist playlist, CancellationToken cancellation);
}
