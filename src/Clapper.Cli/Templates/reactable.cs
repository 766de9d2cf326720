using Clapper;

namespace Enhancers;

/// <summary>Names each item a moment after it starts, and skips ahead when F6 is pressed.</summary>
public sealed class ScaffoldReactable : IReactable
{
    private IEnhancerHandle? _timer;

    [EnhancerProperty(Minimum = 0, Blurb = "How many seconds to skip")]
    public double Skip { get; set; } = 30;

    public void PlayerAttached() =>
        this.Context.RegisterAction("skip", () => this.Player.Seek(this.Player.Position + TimeSpan.FromSeconds(Skip)), "f6");

    public void PlayedItemChanged(MediaItem item)
    {
        _timer?.Cancel();
        _timer = this.Context.SetTimeout(TimeSpan.FromSeconds(1), () => this.Context.ShowText($"Now playing: {item.Title}"));
    }
}
