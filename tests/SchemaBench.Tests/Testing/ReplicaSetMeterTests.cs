using static SchemaBench.Tests.Testing.MeteredDatabase;

namespace SchemaBench.Tests.Testing;

/// <summary>What the embedded engine lacks, on a replica set of one member.</summary>
public class ReplicaSetMeterTests
{
    [Theory]
    [InlineData(true, 21)]
    [InlineData(false, 1)]
    public async Task Transaction_IsCheckedAndEndsAsTheApplicationSays(bool commits, int day)
    {
        using var shop = new MeteredDatabase(uri: await OneMemberSet.SharedUriAsync());
        using var session = await shop.Client.StartSessionAsync();

        var work = await shop.MeasureAsync(async () =>
        {
            session.StartTransaction(new(ReadConcern.Snapshot, writeConcern: WriteConcern.WMajority));
            await shop.Orders.UpdateOneAsync(session, "{ _id: 1 }", "{ $inc: { day: 10 } }");
            await shop.Orders.UpdateManyAsync(session, "{ customer: 1 }", "{ $inc: { day: 10 } }");
            await (commits ? session.CommitTransactionAsync() : session.AbortTransactionAsync());
        });

        Assert.Equal((3, 7, "collection-scan"), (work.RoundTrips, work.DocsExamined, Rules(work)));
        Assert.Equal(day, shop.Orders.Find("{ _id: 1 }").Single()["day"]);
    }

    [Fact]
    public async Task CausalSession_WithRetryableWritesAndTheStrictApi_IsExplained()
    {
        using var shop = new MeteredDatabase(
            settings => (settings.ServerApi, settings.ReadConcern, settings.ReadPreference) =
                (new(ServerApiVersion.V1, strict: true), ReadConcern.Majority, ReadPreference.SecondaryPreferred),
            await OneMemberSet.SharedUriAsync());
        using var session = await shop.Client.StartSessionAsync(new() { CausalConsistency = true });

        var work = await shop.MeasureAsync(async () =>
        {
            await shop.Orders.UpdateOneAsync(session, "{ _id: 1 }", "{ $inc: { day: 10 } }");
            await shop.Orders.Find(session, "{ _id: 1 }").ToListAsync();
        });

        Assert.Equal((2, 2, ""), (work.RoundTrips, work.DocsExamined, Rules(work)));
    }

    [Fact]
    public async Task ClientsBulkWrite_HasEachOperationChecked()
    {
        using var newer = await MongoProcess.StartAsync(StockMongo.NewerMongod);
        using var shop = new MeteredDatabase(uri: $"mongodb://{newer.Host}");
        var (orders, log) = (shop.Orders.CollectionNamespace, shop["log"].CollectionNamespace);

        var work = await shop.MeasureAsync(() => shop.Client.BulkWriteAsync(
        [
            new BulkWriteInsertOneModel<BsonDocument>(log, new BsonDocument("_id", 1)),
            new BulkWriteUpdateOneModel<BsonDocument>(orders, "{ _id: 2 }", "{ $inc: { day: 10 } }"),
            new BulkWriteDeleteManyModel<BsonDocument>(orders, "{ customer: 1 }"),
        ]));

        Assert.Equal((1, 7, "collection-scan"), (work.RoundTrips, work.DocsExamined, Rules(work)));
        Assert.Equal("db.orders.deleteMany({ customer: 1 })", work.Findings[0].Command);
        Assert.Equal(12, shop.Orders.Find("{ _id: 2 }").Single()["day"]);
    }

    [Fact]
    public async Task ChangeStream_IsNoScan()
    {
        using var shop = new MeteredDatabase(uri: await OneMemberSet.SharedUriAsync());

        var work = await shop.MeasureAsync(async () => (await shop.Orders.WatchAsync()).Dispose());

        Assert.Contains("$changeStream", work.Commands[0]);
        Assert.Empty(work.Findings);
    }
}
