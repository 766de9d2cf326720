using System.Runtime.CompilerServices;
using AngleSharp.Dom;

namespace Clapper.Plugins;

/// <summary>A read-only view of a node of a parsed document.</summary>
internal sealed class MarkupNode(INode node, bool isXml) : IMarkupNode
{
    // Selectors are parsed by recursion, in the player.
    private const int MaxSelectorLength = 2000;

    // So that an element is the same object however it was reached.
    private static readonly ConditionalWeakTable<INode, MarkupNode> s_views = [];

    public string Name => (node as IElement)?.LocalName ?? "#document";

    public string Text => Element?.TextContent ?? "";

    public string Markup => Element is null ? "" : isXml ? AngleSharp.FormatExtensions.ToHtml(Element, AngleSharp.Xhtml.XhtmlMarkupFormatter.Instance) : Element.OuterHtml;

    public IReadOnlyDictionary<string, string> Attributes =>
        (node as IElement)?.Attributes.DistinctBy(attribute => attribute.Name).ToDictionary(attribute => attribute.Name, attribute => attribute.Value) ?? [];

    public IReadOnlyList<IMarkupNode> Children => [.. ((IParentNode)node).Children.Select(ViewOf)];

    public IMarkupNode? Parent => node.Parent is { } parent ? ViewOf(parent) : null;

    private IElement? Element => node as IElement ?? (node as IDocument)?.FirstElementChild;

    public string? GetAttribute(string name) => (node as IElement)?.GetAttribute(name);

    public IMarkupNode? Select(string selector) => Query(selector, ((IParentNode)node).QuerySelector) is { } element ? ViewOf(element) : null;

    public IReadOnlyList<IMarkupNode> SelectAll(string selector) => [.. Query(selector, ((IParentNode)node).QuerySelectorAll).Select(ViewOf)];

    private static T Query<T>(string selector, Func<string, T> query)
    {
        try
        {
            return selector.Length <= MaxSelectorLength ? query(selector) : throw new ArgumentException($"the selector is longer than {MaxSelectorLength} characters");
        }
        catch (DomException)
        {
            throw new ArgumentException($"'{selector}' is not a valid CSS selector");
        }
    }

    private MarkupNode ViewOf(INode other) => s_views.GetValue(other, key => new(key, isXml));
}
