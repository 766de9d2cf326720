using Clapper;

namespace Samples;

public sealed class TourCSharp : IExtractable
{
    public Task ExtractAsync(Uri uri, Harvest harvest, CancellationToken cancellation)
    {
        Console.WriteLine("Hello from C#");
        harvest.FillWithText("text/x-uri", this.FolderUri + "tour.mp4");
        harvest.AddTag("title", $"A tour by way of {uri.Query.Split('=')[^1].Replace(",", ", ")} and C#");
        harvest.AddChapter("JavaScript", TimeSpan.Zero, TimeSpan.FromSeconds(1.5));
        harvest.AddChapter("Python", TimeSpan.FromSeconds(1.5), TimeSpan.FromSeconds(3));
        harvest.AddChapter("C#", TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(4.5));
        return Task.CompletedTask;
    }
}
