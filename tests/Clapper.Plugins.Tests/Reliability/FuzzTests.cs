using System.Text;

namespace Clapper.Plugins.Tests;

public sealed class FuzzTests
{
    public static TheoryData<string> Targets => [.. FuzzTargets.Names];

    [Theory]
    [MemberData(nameof(Targets))]
    public void A_parser_keeps_its_promises_on_damaged_seeds(string target)
    {
        var (random, seeds) = (new Random(20261221), FuzzTargets.SeedsOf(target).ToList());
        for (var round = 0; round < 300; round++)
        {
            var data = seeds[round % seeds.Count].ToList();
            for (var edits = random.Next(4); edits > 0; edits--)
            {
                var at = random.Next(data.Count);
                data[at] = random.Next(3) == 0 ? (byte)random.Next(256) : data[random.Next(data.Count)];
                data.InsertRange(random.Next(data.Count), data.GetRange(at, random.Next(Math.Min(8, data.Count - at))));
            }

            var error = Record.Exception(() => FuzzTargets.Run(target, [.. data]));
            Assert.True(error is null, $"{Convert.ToBase64String([.. data])}: {error}");
        }
    }

    /// <param name="input">A character for each byte.</param>
    [Theory]
    [InlineData("asx", "<asx><base href='http:>/a/b/'/><entry><ref href=c.wma /></entry>")]
    [InlineData("xspf", "<track><location>\"\"</location></track>")]
    public void What_fuzzing_has_found_stays_mended(string target, string input) => Assert.Null(Record.Exception(() => FuzzTargets.Run(target, Encoding.Latin1.GetBytes(input))));
}
