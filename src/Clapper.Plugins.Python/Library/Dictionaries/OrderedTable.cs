using System.Numerics;
using IronPython.Runtime;
using IronPython.Runtime.Operations;

namespace Clapper.Plugins.Python;

/// <summary>
/// A hash table with Python's equality that remembers the order of insertion. Entries are only appended;
/// a removal leaves a hole until the array next fills. Like a dict, it may be shared between threads.
/// </summary>
internal sealed class OrderedTable
{
    private Entry[] _entries = [];

    /// <summary>For each hash, one more than the index of the first entry in its chain.</summary>
    private int[] _buckets = [];
    private int _start;
    private int _end;

    public int Count { get; private set; }

    public void Add(object? key, object? value)
    {
        var hash = Hash(key);
        lock (this)
        {
            var index = Find(key, hash);
            if (index >= 0)
            {
                _entries[index].Value = value;
                return;
            }

            if (_end == _entries.Length)
            {
                Compact();
            }

            Append(new Entry { Key = key, Value = value, Hash = hash, IsLive = true });
        }
    }

    public bool Contains(object? key) => TryGetValue(key, out _);

    public bool TryGetValue(object? key, out object? value)
    {
        var hash = Hash(key);
        lock (this)
        {
            var index = Find(key, hash);
            value = index < 0 ? null : _entries[index].Value;
            return index >= 0;
        }
    }

    public bool Remove(object? key)
    {
        var hash = Hash(key);
        lock (this)
        {
            var index = Find(key, hash);
            if (index < 0)
            {
                return false;
            }

            ref var link = ref _buckets[hash & (_buckets.Length - 1)];
            while (link != index + 1)
            {
                link = ref _entries[link - 1].Next;
            }

            link = _entries[index].Next;
            _entries[index] = default;
            Count--;
            TrimHoles();
            return true;
        }
    }

    public void Clear()
    {
        lock (this)
        {
            (_entries, _buckets, _start, _end, Count) = ([], [], 0, 0, 0);
        }
    }

    /// <summary>The oldest or the newest key of a table that is not empty.</summary>
    public object? EdgeKey(bool last)
    {
        lock (this)
        {
            return _entries[last ? _end - 1 : _start].Key;
        }
    }

    public List<KeyValuePair<object?, object?>> GetItems()
    {
        lock (this)
        {
            var items = new List<KeyValuePair<object?, object?>>(Count);
            foreach (var entry in _entries.AsSpan(_start.._end))
            {
                if (entry.IsLive)
                {
                    items.Add(new(entry.Key, entry.Value));
                }
            }

            return items;
        }
    }

    public OrderedTable Clone()
    {
        lock (this)
        {
            var copy = (OrderedTable)MemberwiseClone();
            copy.Compact();
            return copy;
        }
    }

    private static int Hash(object? key) => key is string text ? text.GetHashCode() : PythonOps.Hash(DefaultContext.Default, key!);

    private static bool AreEqual(object? left, object? right) =>
        ReferenceEquals(left, right) || (left is string a && right is string b ? a == b : PythonOps.EqualRetBool(left, right));

    private int Find(object? key, int hash)
    {
        var index = Count == 0 ? -1 : _buckets[hash & (_buckets.Length - 1)] - 1;
        while (index >= 0 && !(_entries[index].Hash == hash && AreEqual(_entries[index].Key, key)))
        {
            index = _entries[index].Next - 1;
        }

        return index;
    }

    private void Append(Entry entry)
    {
        ref var bucket = ref _buckets[entry.Hash & (_buckets.Length - 1)];
        entry.Next = bucket;
        _entries[_end] = entry;
        bucket = ++_end;
        Count++;
    }

    private void TrimHoles()
    {
        while (_start < _end && !_entries[_start].IsLive)
        {
            _start++;
        }

        while (_start < _end && !_entries[_end - 1].IsLive)
        {
            _end--;
        }
    }

    /// <summary>Moves the live entries to new arrays that have room for as many again.</summary>
    private void Compact()
    {
        var old = _entries.AsSpan(_start.._end);
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, Count * 2));
        (_entries, _buckets, _start, _end, Count) = (new Entry[size], new int[size], 0, 0, 0);
        foreach (var entry in old)
        {
            if (entry.IsLive)
            {
                Append(entry);
            }
        }
    }

    private struct Entry
    {
        public object? Key;
        public object? Value;
        public int Hash;
        public int Next;
        public bool IsLive;
    }
}
