namespace Clapper;

public enum MessageDestination
{
    /// <summary>The player understands <see cref="Message.PlaylistParsed"/> alone.</summary>
    Player = 0,
    Reactables = 1,
    Application = 2,
}

/// <summary>A named note between enhancers and the application.</summary>
[ScriptRecord]
public sealed record Message
{
    /// <summary>Asks the player to expand the field <c>item</c> into the items of the field <c>playlist</c>.</summary>
    public const string PlaylistParsed = "ClapperPlaylistParsed";

    /// <param name="fields">Text, numbers, booleans, bytes, items, and lists and maps of those.</param>
    /// <param name="source">Who sent it. The host fills in the module of an enhancer.</param>
    public Message(string name, IReadOnlyDictionary<string, object?>? fields = null, string? source = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        Name = name;
        Fields = fields ?? new Dictionary<string, object?>();
        Source = source;
    }

    public string Name { get; }

    public IReadOnlyDictionary<string, object?> Fields { get; }

    public string? Source { get; init; }
}
