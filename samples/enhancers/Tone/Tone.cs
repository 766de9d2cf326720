using System.Buffers.Binary;
using Clapper;

namespace Samples;

/// <summary>A harvest can be the media itself: here a Sun audio file, whose header is six numbers.</summary>
public sealed class Tone : IExtractable
{
    private const int Rate = 48000;

    [EnhancerProperty(Minimum = 0.1, Maximum = 600, Blurb = "How long the tone lasts")]
    public double Seconds { get; set; } = 2;

    public Task ExtractAsync(Uri uri, Harvest harvest, CancellationToken cancellation)
    {
        if (!int.TryParse(uri.AbsolutePath.Trim('/'), out var hertz) || hertz is < 1 or > Rate / 2)
        {
            throw new ArgumentException($"give a frequency from 1 to {Rate / 2}, as in tone://hz/440");
        }

        const int Magic = 0x2E736E64, HeaderBytes = 24, Linear32 = 5, Channels = 1;
        var count = (int)(Seconds * Rate);
        var samples = Enumerable.Range(0, count).Select(i => (int)(int.MaxValue * 0.25 * Math.Sin(2 * Math.PI * hertz * i / Rate)));
        int[] words = [Magic, HeaderBytes, count * sizeof(int), Linear32, Rate, Channels, .. samples];
        var file = new byte[words.Length * sizeof(int)];
        for (var i = 0; i < words.Length; i++)
        {
            BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(i * sizeof(int)), words[i]);
        }

        harvest.Fill("audio/basic", file);
        harvest.AddTag("title", $"{hertz} Hz");
        return Task.CompletedTask;
    }
}
