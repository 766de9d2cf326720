namespace Clapper;

/// <summary>What changed in a <see cref="MediaItem"/>.</summary>
[Flags]
public enum ItemUpdatedFlags
{
    None = 0,
    Title = 1,
    Duration = 2,
    Timeline = 4,
    Tags = 8,
    RedirectUri = 16,
    CacheLocation = 32,
}
