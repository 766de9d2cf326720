using System.Collections;

namespace Clapper;

/// <summary>
/// An immutable set of tags, each with one or more values, in the order they were added. A value is a
/// <see cref="string"/>, <see cref="long"/>, <see cref="double"/>, <see cref="bool"/>, <see cref="TimeSpan"/>
/// or <see cref="TagImage"/>.
/// </summary>
public sealed class Tags : IEnumerable<KeyValuePair<string, IReadOnlyList<object>>>
{
    // A flat array: items have a handful of tags, and a queue may hold a million items.
    private readonly (string Name, object Value)[] _pairs;

    private Tags((string Name, object Value)[] pairs) => _pairs = pairs;

    public static Tags Empty { get; } = new([]);

    public bool IsEmpty => _pairs.Length == 0;

    public IEnumerable<string> Names => _pairs.Select(pair => pair.Name).Distinct();

    /// <summary>Every value of a tag; none if it is absent.</summary>
    public IReadOnlyList<object> this[string name] => [.. _pairs.Where(pair => pair.Name == name).Select(pair => pair.Value)];

    /// <summary>In the order they were added, so one tag's values may lie apart.</summary>
    internal ReadOnlySpan<(string Name, object Value)> Pairs => _pairs;

    public bool Contains(string name) => GetFirst(name) is not null;

    public object? GetFirst(string name)
    {
        foreach (var pair in _pairs)
        {
            if (pair.Name == name)
            {
                return pair.Value;
            }
        }

        return null;
    }

    /// <summary>Returns a copy in which the tag has one more value.</summary>
    /// <exception cref="ArgumentException">The value does not suit a well-known tag.</exception>
    public Tags Add(string name, object value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return new([.. _pairs, (name, TagValues.Normalize(name, value))]);
    }

    /// <summary>Returns a copy in which each tag of <paramref name="newer"/> has that set's values alone.</summary>
    /// <returns>This same object when that changes nothing.</returns>
    public Tags Overwrite(Tags newer)
    {
        ArgumentNullException.ThrowIfNull(newer);
        return newer.Names.All(name => this[name].SequenceEqual(newer[name]))
            ? this
            : new([.. _pairs.Where(pair => !newer.Contains(pair.Name)), .. newer._pairs]);
    }

    /// <summary>Returns a copy that also has those tags of <paramref name="other"/> that this set lacks.</summary>
    /// <returns>This same object when that changes nothing.</returns>
    public Tags FillGaps(Tags other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (IsEmpty || other.IsEmpty)
        {
            return other.IsEmpty ? this : other;
        }

        var missing = Array.FindAll(other._pairs, pair => !Contains(pair.Name));
        return missing.Length == 0 ? this : new([.. _pairs, .. missing]);
    }

    public IEnumerator<KeyValuePair<string, IReadOnlyList<object>>> GetEnumerator() =>
        Names.Select(name => KeyValuePair.Create(name, this[name])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
