using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Clapper.Playback.Input;

/// <summary>Edits a DASH manifest before FFmpeg sees it, which would download a segment of every representation.</summary>
internal static class DashManifest
{
    /// <summary>Leaves one representation of the picture and one of the sound in each period, and leads its addresses to the relay.</summary>
    /// <param name="choice">Null leaves every representation.</param>
    /// <param name="soundBitrate">Bounds the sound that goes with a picture, which stays the same while the picture adapts.</param>
    /// <exception cref="PlaybackException">It is not XML, or refers to something that it may not.</exception>
    public static string Prepare(string text, string location, Variants? choice, long soundBitrate, NetworkPolicy policy, Relay relay)
    {
        XElement root;
        try
        {
            using var reader = XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Ignore });
            root = XElement.Load(reader);
        }
        catch (XmlException failure)
        {
            throw new PlaybackException($"the DASH manifest is not well-formed XML (line {failure.LineNumber})", failure);
        }

        // FFmpeg fetches a live manifest again by itself, and gives up if the representations are then not the same.
        if (choice is not null && (string?)root.Attribute("type") != "dynamic")
        {
            Named(root, "Period").ForEach(period => KeepOneOfEach(period, choice, soundBitrate));

            // FFmpeg 5.1 takes this number for an index into the list, and so skips the first segment.
            Named(root, "SegmentList").Attributes("startNumber").Remove();
        }

        // A relative reference may rest on a BaseURL rather than on the manifest's own address.
        var bases = Named(root, "BaseURL");
        var relativeTo = bases.ConvertAll(element => element.Value.Trim()).Find(NetworkPolicy.IsHttp) ?? location;
        bases.ForEach(element => element.Value = Divert(element.Value));
        root.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "media" or "initialization" or "sourceURL").ToList()
            .ForEach(attribute => attribute.Value = Divert(attribute.Value));
        return root.ToString(SaveOptions.DisableFormatting);

        string Divert(string text)
        {
            var reference = text.Trim();
            policy.Check(reference, relativeTo);
            return relay.Divert(reference.StartsWith("//", StringComparison.Ordinal) ? $"{NetworkPolicy.SchemeOf(relativeTo)}:{reference}" : reference);
        }
    }

    private static List<XElement> Named(XElement parent, string name) => [.. parent.Descendants().Where(element => element.Name.LocalName == name)];

    private static void KeepOneOfEach(XElement period, Variants choice, long soundBitrate)
    {
        var all = Named(period, "Representation");
        var video = all.FindAll(representation => Is(representation, "video"));

        // Sets of sound differ in language. Sets of pictures differ only in codec or size.
        var sounds = all.Where(representation => Is(representation, "audio")).GroupBy(representation => representation.Parent!).ToList();
        List<XElement> kept = video.Count > 0 ? [choice.Choose(video, Bandwidth)] : [];
        if (sounds.Count > 0)
        {
            List<XElement> audio = [.. sounds[choice.ChooseSound(sounds.ConvertAll(set => DescribeSound(set.Key)))]];
            kept.Add(video.Count > 0 ? Variants.Within(audio, Bandwidth, soundBitrate) : choice.Choose(audio, Bandwidth));
        }

        if (kept.Count > 0)
        {
            all.Except(kept).Remove();
            Named(period, "AdaptationSet").Where(set => !kept.Exists(representation => representation.Parent == set)).Remove();
        }
    }

    private static AudioStreamInfo DescribeSound(XElement set) => new()
    {
        Title = Named(set, "Label").FirstOrDefault()?.Value.Trim(),
        LangCode = (string?)set.Attribute("lang") is { } code and not "und" ? code : null,
        IsDefault = Named(set, "Role").Exists(role => (string?)role.Attribute("value") == "main"),
    };

    private static bool Is(XElement representation, string kind) =>
        new[] { representation, representation.Parent! }.Concat(Named(representation.Parent!, "ContentComponent").Take(1))
            .Select(element => (string?)element.Attribute("contentType") ?? (string?)element.Attribute("mimeType"))
            .FirstOrDefault(type => type is not null)?.StartsWith(kind, StringComparison.OrdinalIgnoreCase) == true;

    private static long Bandwidth(XElement representation) =>
        long.TryParse((string?)representation.Attribute("bandwidth"), CultureInfo.InvariantCulture, out var bandwidth) ? bandwidth : 0;
}
