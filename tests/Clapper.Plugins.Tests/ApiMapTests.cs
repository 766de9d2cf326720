using System.Text.RegularExpressions;

namespace Clapper.Plugins.Tests;

public sealed partial class ApiMapTests
{
    private static readonly string Map = File.ReadAllText(Path.Join(Checkout.Root, "docs/api-map.md"));

    private static readonly Type[] Types = [.. new[] { typeof(MediaItem), typeof(EnhancerHost), typeof(Player) }.SelectMany(type => type.Assembly.GetExportedTypes())];

    [Fact]
    public void Each_symbol_of_upstreams_index_is_mapped()
    {
        var sections = Map.Split("\n## ").ToDictionary(section => section.Split('\n')[0]);
        var deprecated = File.ReadAllLines(Path.Join(Checkout.Root, "docs/upstream.md"));

        Assert.All(File.ReadAllLines(Checkout.Fixture("api-index.txt")).Select(line => line.Split('\t')), symbol =>
        {
            var (kind, owner, name) = (symbol[0], symbol[1], symbol[2]);
            if (Array.Find(deprecated, row => row.Split('|') is ["", var classes, _, _, ""] && classes.Contains($"`{owner}`")) is { } row)
            {
                Assert.True(name == "new" || row.Contains($"`{name}`") || row.Contains($"`{name[4..].Replace('_', '-')}`"), name);
            }
            else
            {
                Assert.Contains($"`{name}`", sections[kind is "enum" or "bitfield" ? "Enums" : owner == "-" ? "Functions and constants" : owner]);
            }
        });
    }

    [Fact]
    public void Each_member_that_the_map_names_exists()
    {
        var named = Map.Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal)).SelectMany(row => Code().Matches(row.Split('|')[2])).Select(match => match.Groups[1].Value).ToList();

        Assert.InRange(named.Count, 150, int.MaxValue);
        Assert.All(named.Select(name => name.Split('.')), parts =>
            Assert.Contains(Types, type => type.Name == parts[0] && (parts.Length == 1 || type.GetMember(parts[1]).Length > 0)));
    }

    [Theory]
    [InlineData(typeof(Player), typeof(IPlayer), "AudioSink VideoSink Actions IsHalted FlushEventsAsync DisposeAsync")]
    [InlineData(typeof(Queue), typeof(IQueue), "Item GetEnumerator")]
    [InlineData(typeof(StreamList), typeof(IStreamList), "Item GetEnumerator")]
    public void Scripts_see_the_same_members(Type ours, Type theirs, string exceptions) => Assert.Equal(
        exceptions.Split(' ').Order(),
        ours.GetMembers().Where(member => member.DeclaringType == ours && member is System.Reflection.PropertyInfo or System.Reflection.MethodInfo { IsSpecialName: false })
            .Select(member => member.Name).Except(ApiCatalog.Find(theirs)!.Members.Select(member => member.Info.Name)).Order());

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Code();
}
