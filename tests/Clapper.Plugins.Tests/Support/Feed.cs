namespace Clapper.Plugins.Tests.Support;

/// <summary>Things that happen, in order, for a test to wait on.</summary>
internal sealed class Feed<T>
{
    private readonly List<T> _all = [];
    private TaskCompletionSource _arrival = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _passed;

    /// <summary>More to say when a wait fails.</summary>
    public Func<string>? Context { get; set; }

    public List<T> All
    {
        get
        {
            lock (_all)
            {
                return [.. _all];
            }
        }
    }

    public void Add(T entry)
    {
        lock (_all)
        {
            _all.Add(entry);
            _arrival.SetResult();
            _arrival = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    public void Clear()
    {
        lock (_all)
        {
            _all.Clear();
            _passed = 0;
        }
    }

    /// <summary>The first match after the one that this method gave last.</summary>
    public async Task<T> NextAsync(Predicate<T>? match = null)
    {
        _passed = await FindAsync(_passed, match ?? (_ => true)) + 1;
        return All[_passed - 1];
    }

    /// <summary>The first match ever.</summary>
    public async Task<T> FirstAsync(Predicate<T> match) => await FindAsync(0, match) is var index ? All[index] : default!;

    private async Task<int> FindAsync(int from, Predicate<T> match)
    {
        using var patience = new CancellationTokenSource(Tool.Patience);
        while (true)
        {
            Task arrival;
            lock (_all)
            {
                if (_all.FindIndex(from, match) is >= 0 and var index)
                {
                    return index;
                }

                (from, arrival) = (_all.Count, _arrival.Task);
            }

            await arrival.WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Assert.False(patience.IsCancellationRequested, $"it never came. The last to come were:\n{string.Join('\n', All.TakeLast(20))}\n{Context?.Invoke()}");
        }
    }
}
