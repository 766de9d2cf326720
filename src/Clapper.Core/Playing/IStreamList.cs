namespace Clapper;

/// <summary>The streams of one kind. It is replaced when an item starts, and kept when the player stops.</summary>
[ScriptObject]
public interface IStreamList : IReadOnlyList<MediaStream>
{
    /// <summary>Upstream's name for <c>Count</c>.</summary>
    int NStreams { get; }

    /// <summary>A snapshot of them all.</summary>
    IReadOnlyList<MediaStream> Items { get; }

    MediaStream? CurrentStream { get; }

    /// <summary>-1 when there is none. Setting it selects. To have none, disable the kind on the player.</summary>
    int CurrentIndex { get; set; }

    /// <returns>Null when the index is out of range.</returns>
    MediaStream? GetStream(int index);

    /// <summary>Switches at the present position.</summary>
    /// <returns>False when there is no such stream or no decoder for it, or its item is not open.</returns>
    bool SelectIndex(int index);

    /// <inheritdoc cref="SelectIndex"/>
    bool SelectStream(MediaStream stream);
}
