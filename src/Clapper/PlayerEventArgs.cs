using Clapper.Plugins;

namespace Clapper;

/// <summary>A value as it was when it changed, which the player's own may no longer be.</summary>
public sealed class PlayerEventArgs<T> : EventArgs
{
    internal PlayerEventArgs(T value) => Value = value;

    public T Value { get; }
}

public sealed class PlayerErrorEventArgs : EventArgs
{
    internal PlayerErrorEventArgs(MediaItem item, MediaException error)
    {
        Item = item;
        Error = error;
    }

    public MediaItem Item { get; }

    public MediaException Error { get; }
}

public sealed class ShowTextEventArgs : EventArgs
{
    internal ShowTextEventArgs(string text, TimeSpan duration)
    {
        Text = text;
        Duration = duration;
    }

    /// <summary>Plain text, which may have several lines.</summary>
    public string Text { get; }

    public TimeSpan Duration { get; }
}

public sealed class DownloadCompleteEventArgs : EventArgs
{
    internal DownloadCompleteEventArgs(MediaItem item, string location) => (Item, Location) = (item, location);

    public MediaItem Item { get; }

    /// <summary>The file's path. It is the application's to delete.</summary>
    public string Location { get; }
}
