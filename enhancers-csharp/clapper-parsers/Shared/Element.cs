using System.Net;
using System.Text;

namespace Clapper.Stock;

/// <summary>An element as <see cref="LooseXml"/> read it. Names are in lower case, with their prefixes.</summary>
/// <param name="start">Where its content begins in the source.</param>
internal sealed class Element(string name, Element? parent, string source, int start)
{
    private const string Verbatim = "<![CDATA[";

    // A chain costs a third of what a list in each element would.
    private Element? _first;
    private Element? _last;
    private Element? _next;

    public string Name => name;

    public Element? Parent => parent;

    public int Depth { get; } = (parent?.Depth ?? 0) + 1;

    public IEnumerable<Element> Children
    {
        get
        {
            for (var child = _first; child is not null; child = child._next)
            {
                yield return child;
            }
        }
    }

    public KeyValuePair<string, string>[] Attributes { get; init; } = [];

    /// <summary>Where its content ends; null if it was never closed.</summary>
    public int? End { get; set; }

    /// <summary>Its content, trimmed. Tags inside stay as they are written: in a title they are more likely text than markup.</summary>
    public string Text
    {
        get
        {
            var content = source.AsSpan(start, (End ?? source.Length) - start);
            var text = new StringBuilder();
            while (content.IndexOf('<') is var tag and >= 0)
            {
                text.Append(Decode(content[..tag]));
                content = content[tag..];
                if (content.StartsWith(Verbatim, StringComparison.OrdinalIgnoreCase))
                {
                    content = content[Verbatim.Length..];
                    text.Append(Cut(ref content, "]]>"));
                }
                else if (content.StartsWith("<!--"))
                {
                    Cut(ref content, "-->");
                }
                else
                {
                    content = End is null ? [] : content[1..];
                    text.Append(End is null ? "" : "<");
                }
            }

            return text.Append(Decode(content)).ToString().Trim();
        }
    }

    public string? this[string attribute] => Array.Find(Attributes, pair => pair.Key == attribute).Value;

    /// <summary>Decodes the entities of XML and HTML once. Any other <c>&amp;</c> is itself.</summary>
    public static string Decode(ReadOnlySpan<char> text) => WebUtility.HtmlDecode(text.ToString());

    public void Add(Element child) => _last = _last is null ? _first = child : _last._next = child;

    /// <summary>The elements inside that have one of these names, in order, without looking inside those.</summary>
    public IEnumerable<Element> All(params string[] names) => Children.SelectMany(child => names.Contains(child.Name) ? [child] : child.All(names));

    /// <summary>Its own elements: the children, and what follows a child that was never closed.</summary>
    public IEnumerable<Element> Own(string wanted)
    {
        for (var child = _first; child is not null; child = child._next)
        {
            if (child.Name == wanted)
            {
                yield return child;
            }

            foreach (var follower in child.End is null ? child.Own(wanted) : [])
            {
                yield return follower;
            }
        }
    }

    /// <summary>The first text that one of its own elements has, trying these names in turn.</summary>
    public string? TextOf(params string[] names) => names.SelectMany(Own).Select(element => element.Text).FirstOrDefault(text => text != "");

    private static ReadOnlySpan<char> Cut(scoped ref ReadOnlySpan<char> text, string end)
    {
        var length = text.IndexOf(end);
        var before = length < 0 ? text : text[..length];
        text = length < 0 ? [] : text[(length + end.Length)..];
        return before;
    }
}
