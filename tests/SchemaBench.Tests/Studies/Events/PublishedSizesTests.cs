using SchemaBench.Servers;
using SchemaBench.Studies.Events;

namespace SchemaBench.Tests.Studies.Events;

public class PublishedSizesTests
{
    /// <summary>The fewest users for which it holds. With fewer, the busy users' share all falls on user 1.</summary>
    private static readonly Workload Workload = TestServer.Smoke(new EventsStudy(), "users=45");

    [Theory]
    [InlineData("v0", 85.0)]
    [InlineData("v1", 85.0)]
    [InlineData("v2", 90.0)]
    [InlineData("v3", 61.6)]
    [InlineData("v4", 42.2)]
    [InlineData("v5r0", 41.2)]
    [InlineData("v5r1", 33.8)]
    [InlineData("v5r2", 25.7)]
    [InlineData("v5r3", 25.7)]
    [InlineData("v5r4", 27.7)]
    [InlineData("v6r0", 23.8)]
    [InlineData("v6r1", 17.6)]
    [InlineData("v6r2", 19.6)]
    [InlineData("v6r3", 20.5)]
    [InlineData("v6r4", 20.5)]
    public async Task Seed_DataBytesForEachEvent_AreWithin2PercentOfThePublished(string name, double published)
    {
        var design = Workload.Designs.Single(design => design.Name == name);
        await using var seeded = await TestServer.SeedAsync(Workload, design);

        var storage = await StorageReader.ReadAsync(
            await TestServer.GetAsync(), seeded.Database.DatabaseNamespace.DatabaseName, design, flushed: false, default);

        var events = Workload.Study.CountAnyRecords(Workload.Source);
        Assert.InRange((double)storage.DataBytes / events, published * 0.98, published * 1.02);
    }
}
