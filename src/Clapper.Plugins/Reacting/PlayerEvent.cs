namespace Clapper.Plugins;

/// <summary>One call of an <see cref="IReactable"/> method, with the arguments as C# takes them.</summary>
/// <param name="Callback">The method's name.</param>
internal sealed record PlayerEvent(string Callback, params object?[] Arguments)
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, string> s_wireNames = [];

    public string WireName => s_wireNames.GetOrAdd(Callback, Names.Snake);
}

/// <summary>What a <see cref="ReactableHub"/> needs of its player beyond what enhancers see.</summary>
internal interface IReactablePlayer
{
    IPlayer Player { get; }

    /// <summary>Held while the player changes and publishes, so that a replay fits exactly between two events.</summary>
    Lock Gate { get; }

    /// <summary>The events that take a Reactable from the defaults to the present. Called with the lock held.</summary>
    IEnumerable<PlayerEvent> Replay();

    void ShowText(string text, TimeSpan duration);
}
