using SchemaBench.Servers;

namespace SchemaBench.Tests.Servers;

public class SplitPointTests
{
    [Fact]
    public async Task SplitPoints_OfMoreDocumentsThanAreSampled_CutEvenly()
    {
        var database = (await TestServer.GetAsync()).Client.GetDatabase("split-points");
        var documents = Enumerable.Range(0, 40_000).Select(n => new BsonDocument("a", new BsonDocument("b", n)));

        var points = await SplitPoints.FindAsync(database, DocumentStream.Of(documents), ["a.b"], 4, default);

        Assert.Equal([10, 20, 30], points.Select(point => Math.Round(point[0].AsInt32 / 1000.0)));
        Assert.Empty(await SplitPoints.FindAsync(database, DocumentStream.Of(documents.Take(9)), ["none"], 4, default));
    }
}
