using Clapper;

namespace Enhancers;

/// <summary>Plays scaffold://host/path from the web. A path that ends in .json is asked where the media is.</summary>
public sealed class ScaffoldExtractable : IExtractable
{
    [EnhancerProperty(Blurb = "Whether to use HTTPS")]
    public bool Secure { get; set; } = true;

    public async Task ExtractAsync(Uri uri, Harvest harvest, CancellationToken cancellation)
    {
        var link = $"{(Secure ? "https" : "http")}://{uri.Authority}{uri.AbsolutePath}";
        var title = Uri.UnescapeDataString(uri.AbsolutePath.Split('/')[^1]);
        if (link.EndsWith(".json", StringComparison.Ordinal))
        {
            var media = (await this.Http.GetAsync(link, cancellation: cancellation)).RaiseForStatus().Json();
            (link, title) = ((string)media["url"]!, (string)media["title"]!);
        }

        harvest.FillWithText("text/x-uri", link);
        harvest.AddTag("title", title);
    }
}
