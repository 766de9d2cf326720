using Microsoft.Data.Sqlite;

namespace Clapper.Stock;

/// <summary>Resumes items where they were left. It reads and writes on its own thread, which holds up nothing else.</summary>
internal sealed class ClapperRecall : IReactable, IDisposable
{
    private const int SaveMilliseconds = 3000;

    // The queued items whose duration is known. No other can be resumed, so no other is read.
    private readonly Dictionary<MediaItem, Memory> _memories = [];
    private PositionDatabase? _database;
    private bool _complained;
    private MediaItem? _played;
    private bool _decided;
    private long _savedAt;

    [EnhancerProperty(Blurb = "Whether positions outlast the player")]
    public bool PersistentStorage { get; set; } = true;

    [EnhancerProperty(Blurb = "Whether a marker shows where an item was left")]
    public bool MarkPosition { get; set => Change(ref field, value); } = true;

    [EnhancerProperty(Blurb = "Whether an item starts where it was left")]
    public bool AutoResume { get; set; } = true;

    [EnhancerProperty(Minimum = 1, Blurb = "The seconds that an item must last to be resumed")]
    public int MinDuration { get; set => Change(ref field, value); } = 180;

    [EnhancerProperty(Minimum = 0, Blurb = "The seconds that must have been played")]
    public int MinElapsed { get; set => Change(ref field, value); } = 60;

    [EnhancerProperty(Minimum = 0, Blurb = "The seconds that must be left")]
    public int MinRemaining { get; set => Change(ref field, value); } = 60;

    public void QueueItemAdded(MediaItem item, int index) => Learn(item);

    public void ItemUpdated(MediaItem item, ItemUpdatedFlags flags)
    {
        if (flags.HasFlag(ItemUpdatedFlags.RedirectUri))
        {
            Forget(item);
        }

        if ((flags & (ItemUpdatedFlags.Duration | ItemUpdatedFlags.RedirectUri)) != 0)
        {
            Learn(item);
        }
    }

    public void PlayedItemChanged(MediaItem item)
    {
        Leave();
        (_played, _decided, _savedAt) = (item, false, Environment.TickCount64);
        Learn(item);
    }

    public void PositionChanged(TimeSpan position)
    {
        if (position > TimeSpan.Zero && _played is not null && _memories.TryGetValue(_played, out var memory))
        {
            (memory.Position, memory.IsSaved) = (position, false);
            if (Environment.TickCount64 - _savedAt >= SaveMilliseconds)
            {
                Save();
            }
        }
    }

    public void StateChanged(PlayerState state) => Save();

    public void SeekDone() => Save();

    public void QueueItemRemoved(MediaItem item, int index)
    {
        if (item == _played)
        {
            Leave();
        }

        Forget(item);
    }

    public void QueueCleared()
    {
        Leave();
        _memories.Keys.ToList().ForEach(Forget);
    }

    public void Dispose()
    {
        Leave();
        _memories.Keys.ToList().ForEach(Forget);
        if (_database is not null)
        {
            Use(database => database.Trim());
        }

        _database?.Dispose();
    }

    private void Learn(MediaItem item)
    {
        if (item.Duration > TimeSpan.Zero && !_memories.ContainsKey(item))
        {
            _memories[item] = new(MediaKey.Of(item));
        }

        if (!_memories.TryGetValue(item, out var memory) || (item == _played && _decided))
        {
            return;
        }

        // Another item of the queue, or another player, may have played the same media since.
        Use(database => memory.Position = database.Find(memory.Key) ?? memory.Position);
        Mark(item, memory);
        if (item == _played)
        {
            _decided = true;
            if (AutoResume && IsRecallable(item, memory) && this.Player.Queue.ItemIsCurrent(item) && memory.Position > this.Player.Position)
            {
                this.Player.Seek(memory.Position);
            }
        }
    }

    private void Save()
    {
        if (_played is not null && _memories.GetValueOrDefault(_played) is { IsSaved: false } memory)
        {
            (memory.IsSaved, _savedAt) = (true, Environment.TickCount64);
            Use(database => database.Save(memory.Key, memory.Position));
        }
    }

    private void Leave()
    {
        Save();
        if (_played is not null && _memories.TryGetValue(_played, out var memory))
        {
            Mark(_played, memory);
        }

        _played = null;
    }

    private void Forget(MediaItem item)
    {
        if (_memories.Remove(item, out var memory) && memory.Marker is not null)
        {
            item.Timeline.RemoveMarker(memory.Marker);
        }
    }

    private bool IsRecallable(MediaItem item, Memory memory) => memory.Position > TimeSpan.Zero && memory.Position < item.Duration
        && memory.Position.TotalSeconds >= MinElapsed && item.Duration.TotalSeconds >= MinDuration && (item.Duration - memory.Position).TotalSeconds >= MinRemaining;

    private void Change<T>(ref T setting, T value)
    {
        setting = value;
        _memories.ToList().ForEach(pair => Mark(pair.Key, pair.Value));
    }

    private void Mark(MediaItem item, Memory memory)
    {
        var wanted = MarkPosition && IsRecallable(item, memory) ? new Marker(MarkerType.Custom2, null, memory.Position, memory.Position) : null;
        if (wanted != memory.Marker)
        {
            _ = memory.Marker is not null && item.Timeline.RemoveMarker(memory.Marker);
            _ = (memory.Marker = wanted) is not null && item.Timeline.InsertMarker(wanted!);
        }
    }

    /// <summary>A database that is damaged or busy is left as it is, and tried again next time.</summary>
    private void Use(Action<PositionDatabase> work)
    {
        if (!PersistentStorage)
        {
            return;
        }

        try
        {
            if (_database is null)
            {
                (_database = new()).Open();
            }

            work(_database);
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            _database?.Dispose();
            _database = null;
            if (!_complained)
            {
                _complained = true;
                this.Context.ReportError($"positions cannot be kept in {PositionDatabase.Folder}: {error.Message}");
            }
        }
    }

    private sealed record Memory(MediaKey Key)
    {
        public TimeSpan Position { get; set; }

        public bool IsSaved { get; set; } = true;

        public Marker? Marker { get; set; }
    }
}
