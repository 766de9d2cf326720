using System.Xml;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;

namespace Clapper.Plugins;

/// <summary>Parses HTML and XML into AngleSharp's tree. That library is loaded with the first document.</summary>
internal static class MarkupParser
{
    // The tree lives in the player, and AngleSharp walks it by recursion.
    private const int MaxDepth = 512;
    private const int MaxLength = 64 << 20;

    public static IMarkupNode ParseHtml(string text)
    {
        var document = new HtmlParser().ParseDocument(Checked(text));
        var depths = new Stack<(IParentNode Node, int Depth)>([(document, 0)]);
        while (depths.TryPop(out var parent))
        {
            for (var child = parent.Node.FirstElementChild; child is not null; child = child.NextElementSibling)
            {
                depths.Push(parent.Depth < MaxDepth ? (child, parent.Depth + 1) : throw TooDeep());
            }
        }

        return new MarkupNode(document, isXml: false);
    }

    /// <remarks>.NET's reader is used because it can be told to skip a DTD, so that no entity is ever fetched or expanded.</remarks>
    public static IMarkupNode ParseXml(string text)
    {
        var document = new HtmlParser().ParseDocument("");
        document.RemoveChild(document.DocumentElement);
        INode parent = document;
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(Checked(text).TrimStart('\uFEFF', ' ', '\t', '\r', '\n')),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CheckCharacters = false });
            while (reader.Read())
            {
                switch (reader.NodeType)
                {
                    case XmlNodeType.Element:
                        var isEmpty = reader.Depth < MaxDepth ? reader.IsEmptyElement : throw TooDeep();
                        var element = parent.AppendChild(ReadElement(document, reader));
                        parent = isEmpty ? parent : element;
                        break;
                    case XmlNodeType.EndElement:
                        parent = parent.Parent!;
                        break;
                    case XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace when parent != document:
                        parent.AppendChild(document.CreateTextNode(reader.Value));
                        break;
                }
            }
        }
        catch (Exception error) when (error is XmlException or DomException)
        {
            throw new ArgumentException($"the XML is not well-formed: {error.Message}");
        }

        return new MarkupNode(document, isXml: true);
    }

    private static IElement ReadElement(IDocument document, XmlReader reader)
    {
        // Any namespace but HTML's keeps names as they are written.
        var element = document.CreateElement(reader.NamespaceURI is "" or "http://www.w3.org/1999/xhtml" ? "urn:xml" : reader.NamespaceURI, reader.Name);
        while (reader.MoveToNextAttribute())
        {
            element.SetAttribute(reader.Name, reader.Value);
        }

        return element;
    }

    private static string Checked(string text) =>
        text.Length <= MaxLength ? text : throw new ArgumentException($"the document is past the limit of {Sizes.Format(MaxLength)}");

    private static ArgumentException TooDeep() => new($"the document is nested more than {MaxDepth} deep");
}
