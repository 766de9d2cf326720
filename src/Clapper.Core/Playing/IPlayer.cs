namespace Clapper;

public enum PlayerState
{
    Stopped = 0,
    Buffering = 1,
    Paused = 2,
    Playing = 3,
}

/// <summary>A player as enhancers see it. It is safe to use from any thread, and no member waits for media.</summary>
[ScriptObject]
public interface IPlayer
{
    PlayerState State { get; }

    /// <summary>Zero when stopped.</summary>
    TimeSpan Position { get; }

    /// <summary>From 0 to 2, on a cubic scale: 0.5 is an eighth of the amplitude.</summary>
    double Volume { get; set; }

    bool Mute { get; set; }

    /// <summary>From 0.01 to 100. The pitch is kept.</summary>
    double Speed { get; set; }

    /// <summary>Whether selecting an item starts it.</summary>
    bool Autoplay { get; set; }

    IQueue Queue { get; }

    /// <summary>Does nothing when no item is selected.</summary>
    void Play();

    /// <summary>From a stop, opens the item and holds its first frame.</summary>
    void Pause();

    /// <summary>Closes the item, and keeps it selected.</summary>
    void Stop();

    /// <summary>Does nothing when stopped. While the item is opening, the last request is kept for when it has.</summary>
    void Seek(TimeSpan position);

    void PostMessage(Message message, MessageDestination destination = MessageDestination.Reactables);
}
