namespace Clapper.Plugins.JavaScript;

/// <summary>
/// Estimates how much of the heap the calling thread keeps alive: at each collection it is charged the heap's growth,
/// but no more than it has allocated since the last. Counting allocations alone would stop a script for its garbage,
/// and a blocking full collection, which would be exact, pauses the sound.
/// </summary>
internal sealed class HeapShare(long limit)
{
    private const long Step = 1 << 20;

    private long _held;
    private long _lookedAt = GC.GetAllocatedBytesForCurrentThread();
    private long _chargedUpTo = GC.GetAllocatedBytesForCurrentThread();
    private long _heap = GC.GetTotalMemory(forceFullCollection: false);
    private long _collection = GC.GetGCMemoryInfo().Index;

    // The last collection before the full one that will tell whether the excess is garbage.
    private long? _suspectedAt;

    public bool IsPastLimit()
    {
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        return allocated - _lookedAt >= Step && Look(_lookedAt = allocated);
    }

    private static long LastFullCollection() => Math.Max(GC.GetGCMemoryInfo(GCKind.Background).Index, GC.GetGCMemoryInfo(GCKind.FullBlocking).Index);

    private bool Look(long allocated)
    {
        var confirmed = LastFullCollection() > _suspectedAt;
        var last = GC.GetGCMemoryInfo();
        if (last.Index != _collection || confirmed)
        {
            var heap = GC.GetTotalMemory(forceFullCollection: false);
            _held = Math.Max(0, _held + Math.Min(heap - _heap, allocated - _chargedUpTo));
            (_heap, _chargedUpTo, _collection) = (heap, allocated, last.Index);
        }

        if (confirmed)
        {
            _suspectedAt = null;
            return _held > limit;
        }

        var most = _held + (allocated - _chargedUpTo);
        if (most > limit && _suspectedAt is null)
        {
            _suspectedAt = last.Index;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }
        else if (most > limit + (limit / 2))
        {
            // It is outrunning the collector, so it waits for the verdict.
            SpinWait.SpinUntil(() => LastFullCollection() > _suspectedAt, TimeSpan.FromSeconds(5));
            _suspectedAt = -1;
            return Look(allocated);
        }

        return false;
    }
}
