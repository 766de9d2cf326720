using System.Collections;

namespace Clapper.Cli;

/// <summary>The streams of one kind that a test gave the played item.</summary>
/// <param name="changed">Gets the current index after each change.</param>
internal sealed class SimulatedStreams(Action<int> changed) : IStreamList
{
    private int _current = -1;

    public IReadOnlyList<MediaStream> Items { get; private set; } = [];

    public int Count => Items.Count;

    public int NStreams => Count;

    public MediaStream? CurrentStream => GetStream(_current);

    public int CurrentIndex
    {
        get => _current;
        set => _ = value == _current || SelectIndex(value) ? 0 : throw new ArgumentOutOfRangeException(nameof(value), $"there is no stream {value}");
    }

    public MediaStream this[int index] => Items[index];

    public void Replace(IReadOnlyList<MediaStream> streams)
    {
        if (!streams.SequenceEqual(Items))
        {
            (Items, _current) = (streams, Math.Min(streams.Count, 1) - 1);
            changed(_current);
        }
    }

    public MediaStream? GetStream(int index) => Items.ElementAtOrDefault(index);

    public bool SelectIndex(int index)
    {
        if (GetStream(index) is not null && index != _current)
        {
            changed(_current = index);
        }

        return GetStream(index) is not null;
    }

    public bool SelectStream(MediaStream stream) => GetStream(stream.Index) == stream && SelectIndex(stream.Index);

    public IEnumerator<MediaStream> GetEnumerator() => Items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
