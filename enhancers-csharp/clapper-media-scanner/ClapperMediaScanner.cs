namespace Clapper.Stock;

/// <summary>Describes queued items in the background. All of it runs on the instance's thread, to which each scan returns.</summary>
internal sealed class ClapperMediaScanner : IReactable, IDisposable
{
    // Time for the player to take the item that it is about to play, whose link may work only once.
    private static readonly TimeSpan s_settling = TimeSpan.FromMilliseconds(50);

    // A slow server holds up no file, and takes several of its kind to hold up another server.
    private readonly Lane _local = new(1);
    private readonly Lane _remote = new(4);
    private readonly HashSet<MediaItem> _waiting = [];
    private readonly CancellationTokenSource _stop = new();
    private IEnhancerHandle? _start;

    [EnhancerProperty(Minimum = 0.1, Maximum = 3600, Blurb = "The seconds that one item may take")]
    public double Timeout { get; set; } = 10;

    [EnhancerProperty(Blurb = "Whether items on the network that have no title are scanned")]
    public bool Network { get; set; } = true;

    [EnhancerProperty(Blurb = "Whether items that need an extractor are scanned")]
    public bool Extract { get; set; }

    public void QueueItemAdded(MediaItem item, int index)
    {
        _waiting.Add(item);
        (IsLocal(item) ? _local : _remote).Items.Enqueue(item);
        _start ??= this.Context.SetTimeout(s_settling, Start);
    }

    public void QueueItemRemoved(MediaItem item, int index) => _waiting.Remove(item);

    public void PlayedItemChanged(MediaItem item) => _waiting.Remove(item);

    public void QueueCleared() => _waiting.Clear();

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }

    private static bool IsLocal(MediaItem item) => (item.RedirectUri ?? item.Uri) is var uri && (uri.StartsWith('/') || uri.StartsWith("file:", StringComparison.OrdinalIgnoreCase));

    private void Start()
    {
        _start = null;
        foreach (var lane in new[] { _local, _remote })
        {
            for (var free = lane.Width - lane.Busy; free > 0; free--)
            {
                _ = DrainAsync(lane, _stop.Token);
            }
        }
    }

    private async Task DrainAsync(Lane lane, CancellationToken stop)
    {
        lane.Busy++;
        while (!stop.IsCancellationRequested && lane.Items.TryDequeue(out var item))
        {
            try
            {
                await (_waiting.Remove(item) && IsWanted(item) ? this.Player.ScanAsync(item, TimeSpan.FromSeconds(Timeout), stop) : Task.CompletedTask);
            }
            catch (IOException error)
            {
                // Playing it will report the same, if it comes to that.
                this.Log.Debug(error.Message);
            }
        }

        lane.Busy--;
    }

    // A list of ten thousand channels has its titles already.
    private bool IsWanted(MediaItem item) => item.Duration == TimeSpan.Zero
        && (IsLocal(item) || (Network && !item.Tags.Contains(TagNames.Title)))
        && (Extract || !this.Player.EnhancerProxies.CanExtract(item.RedirectUri ?? item.Uri));

    private sealed record Lane(int Width)
    {
        public Queue<MediaItem> Items { get; } = [];

        public int Busy { get; set; }
    }
}
