namespace Clapper;

/// <summary>An HTML or XML document, or one of its elements. It cannot be changed.</summary>
[ScriptObject]
public interface IMarkupNode
{
    /// <summary>The tag's name without its prefix, or <c>#document</c>.</summary>
    string Name { get; }

    /// <summary>All the text inside, with entities decoded.</summary>
    string Text { get; }

    /// <summary>The node as markup, its own tags included.</summary>
    string Markup { get; }

    IReadOnlyDictionary<string, string> Attributes { get; }

    IReadOnlyList<IMarkupNode> Children { get; }

    IMarkupNode? Parent { get; }

    string? GetAttribute(string name);

    /// <summary>The first element inside that matches a CSS selector, or null.</summary>
    IMarkupNode? Select(string selector);

    /// <summary>Every element inside that matches a CSS selector, in the document's order.</summary>
    IReadOnlyList<IMarkupNode> SelectAll(string selector);
}
