namespace Clapper;

/// <summary>
/// A list of distinct objects in which inserting, removing, indexing and finding an object's index all take
/// logarithmic time. It is a treap ordered by position, whose nodes know their parents and their sizes.
/// </summary>
internal sealed class IndexedSet<T>
    where T : class
{
    private readonly Dictionary<T, Node> _nodes = new(ReferenceEqualityComparer.Instance);
    private Node? _root;

    public int Count => _nodes.Count;

    public T this[int index]
    {
        get
        {
            var node = _root!;
            for (var left = SizeOf(node.Left); index != left; left = SizeOf(node.Left))
            {
                (node, index) = index < left ? (node.Left!, index) : (node.Right!, index - left - 1);
            }

            return node.Value;
        }
    }

    public bool Contains(T value) => _nodes.ContainsKey(value);

    public int IndexOf(T value)
    {
        if (!_nodes.TryGetValue(value, out var node))
        {
            return -1;
        }

        var index = SizeOf(node.Left);
        for (; node != _root; node = node.Parent!)
        {
            index += node == node.Parent!.Right ? SizeOf(node.Parent.Left) + 1 : 0;
        }

        return index;
    }

    public void Insert(int index, T value)
    {
        var node = new Node(value);
        _nodes.Add(value, node);
        var (before, after) = Split(_root, index);
        _root = Merge(Merge(before, node), after);
    }

    public void Remove(T value)
    {
        var index = IndexOf(value);
        if (_nodes.Remove(value))
        {
            var (before, rest) = Split(_root, index);
            _root = Merge(before, Split(rest, 1).After);
        }
    }

    public void Clear()
    {
        _nodes.Clear();
        _root = null;
    }

    public List<T> ToList()
    {
        var values = new List<T>(Count);
        Visit(_root);
        return values;

        void Visit(Node? node)
        {
            for (; node is not null; node = node.Right)
            {
                Visit(node.Left);
                values.Add(node.Value);
            }
        }
    }

    private static int SizeOf(Node? node) => node?.Size ?? 0;

    private static (Node? Before, Node? After) Split(Node? node, int count)
    {
        if (node is null)
        {
            return (null, null);
        }

        if (count <= SizeOf(node.Left))
        {
            var (before, rest) = Split(node.Left, count);
            return (before, node.Link(rest, node.Right));
        }

        var (part, after) = Split(node.Right, count - SizeOf(node.Left) - 1);
        return (node.Link(node.Left, part), after);
    }

    private static Node? Merge(Node? before, Node? after) =>
        before is null || after is null ? before ?? after
        : before.Priority > after.Priority ? before.Link(before.Left, Merge(before.Right, after))
        : after.Link(Merge(before, after.Left), after.Right);

    private sealed class Node(T value)
    {
        public T Value { get; } = value;

        public int Priority { get; } = Random.Shared.Next();

        public int Size { get; private set; } = 1;

        public Node? Left { get; private set; }

        public Node? Right { get; private set; }

        /// <summary>Stale for the root.</summary>
        public Node? Parent { get; private set; }

        public Node Link(Node? left, Node? right)
        {
            (Left, Right) = (left, right);
            left?.Parent = this;
            right?.Parent = this;
            Size = SizeOf(left) + 1 + SizeOf(right);
            return this;
        }
    }
}
