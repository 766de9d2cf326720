namespace Clapper;

public enum MarkerType
{
    Unknown = 0,
    Title = 1,
    Chapter = 2,
    Track = 3,
    Custom1 = 101,
    Custom2 = 102,
    Custom3 = 103,
}

/// <summary>A point or a span on an item's timeline.</summary>
[ScriptRecord]
public sealed record Marker
{
    /// <param name="end">Null for a marker that is a point.</param>
    public Marker(MarkerType markerType, string? title, TimeSpan start, TimeSpan? end = null)
    {
        if (start < TimeSpan.Zero || end < TimeSpan.Zero)
        {
            throw new ArgumentOutOfRangeException(start < TimeSpan.Zero ? nameof(start) : nameof(end), "a marker's times cannot be negative");
        }

        MarkerType = markerType;
        Title = title;
        Start = start;
        End = end;
    }

    public MarkerType MarkerType { get; }

    public string? Title { get; }

    public TimeSpan Start { get; }

    public TimeSpan? End { get; }
}
