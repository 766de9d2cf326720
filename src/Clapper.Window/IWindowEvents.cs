namespace Clapper.Window;

/// <summary>What the user does to a window. It is told on the display thread, and must not throw.</summary>
internal interface IWindowEvents
{
    void KeyPressed(string name, bool repeated);

    void SeekRequested(TimeSpan position);

    void Dropped(IReadOnlyList<string> items);

    void Closed();
}
