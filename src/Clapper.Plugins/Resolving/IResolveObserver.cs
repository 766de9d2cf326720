namespace Clapper.Plugins;

/// <summary>Hears of each step of resolving, in order.</summary>
internal interface IResolveObserver
{
    /// <summary>Extractors are about to be matched against a URI.</summary>
    void Extracting(string uri);

    /// <summary>Parsers are about to be matched against the start of a resource.</summary>
    /// <param name="paths">Whose extensions count.</param>
    void Sniffed(string uri, string[] paths, SniffWindow window);

    /// <summary>An enhancer that matched has had its turn.</summary>
    /// <param name="outcome">An <see cref="Extraction"/>, a <see cref="Playlist"/>, an <see cref="EnhancerException"/>, or null if it is not allowed.</param>
    void Tried(EnhancerProxy proxy, object? outcome, TimeSpan elapsed);
}
