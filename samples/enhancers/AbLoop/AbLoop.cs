using Clapper;

namespace Samples;

public sealed class AbLoop : IReactable
{
    private TimeSpan? _start;
    private TimeSpan? _end;

    public AbLoop() => this.Context.RegisterAction("mark", Mark, key: "l");

    public void PlayedItemChanged(MediaItem item) => _start = _end = null;

    public void PositionChanged(TimeSpan position)
    {
        if (position > _end && _start is { } start)
        {
            this.Player.Seek(start);
        }
    }

    private void Mark()
    {
        var now = this.Player.Position;
        (_start, _end) = _start is null ? (now, null) : _end is null && now > _start ? (_start, now) : ((TimeSpan?)null, (TimeSpan?)null);
        this.Context.ShowText(_start is null ? "No loop" : _end is null ? "Loop from here" : "Looping");
    }
}
