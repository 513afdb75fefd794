using System.Collections.Concurrent;
using MongoDB.Bson.Serialization.Attributes;
using MongoDB.Driver.Core.Configuration;
using MongoDB.Driver.Core.Events;
using SchemaBench.Testing;
using static SchemaBench.Tests.Testing.MeteredDatabase;

namespace SchemaBench.Tests.Testing;

/// <summary>Which commands count, and what they add up to.</summary>
public class WorkMeterTests
{
    [Fact]
    public async Task Find_SyncOrAsync_HasItsCounts()
    {
        using var shop = new MeteredDatabase();
        shop.Index("{ customer: 1 }");
        var find = shop.Orders.Find("{ customer: 1 }");

        MeasuredWork[] both =
            [await shop.MeasureAsync(() => find.ToListAsync()), await shop.MeasureAsync(() => Task.Run(() => find.ToList()))];

        Assert.All(both, work =>
        {
            Assert.Equal((1, 2, 2, ""), (work.RoundTrips, work.KeysExamined, work.DocsExamined, Rules(work)));
            Assert.Equal(["db.orders.find({ customer: 1 })"], work.Commands);
            Assert.InRange(work.BytesReceived, find.ToList().Sum(order => order.ToBson().Length), 500);
        });
    }

    [Fact]
    public async Task Cursor_WithSeveralBatches_IsOneQueryInSeveralRoundTrips()
    {
        using var shop = new MeteredDatabase();

        var work = await shop.MeasureAsync(() => shop.Orders.Find("{}", new() { BatchSize = 1 }).ToListAsync());

        Assert.InRange(work.RoundTrips, 6, 7);
        Assert.Equal((6, ""), (work.DocsExamined, Rules(work)));
    }

    [Fact]
    public async Task ParallelCalls_ThroughOneConnection_AllCount()
    {
        using var shop = new MeteredDatabase(settings => settings.MaxConnectionPoolSize = 1);

        var work = await shop.MeasureAsync(() =>
            Task.WhenAll(Enumerable.Range(0, 24).Select(i => Task.Run(() => shop.FindAsync((i % 6) + 1)))));

        Assert.Equal((24, 24, "many-round-trips"), (work.RoundTrips, work.DocsExamined, Rules(work)));
    }

    [Fact]
    public async Task OtherUsersOfTheClient_DoNotCount()
    {
        using var shop = new MeteredDatabase();
        var (started, othersDone) = (new TaskCompletionSource(), new TaskCompletionSource());
        var measuring = shop.MeasureAsync(async () =>
        {
            await shop.FindAsync(1);
            started.SetResult();
            await othersDone.Task;
        });

        await started.Task;
        await shop.FindAsync(2);
        var other = await shop.MeasureAsync(() => shop.FindAsync(3));
        othersDone.SetResult();

        Assert.Equal(["db.orders.find({ _id: 1 })"], (await measuring).Commands);
        Assert.Equal(["db.orders.find({ _id: 3 })"], other.Commands);
    }

    [Fact]
    public async Task AnotherClient_DoesNotCount()
    {
        using var shop = new MeteredDatabase();
        using var other = new MeteredDatabase(settings => settings.ApplicationName = "other");

        var work = await shop.MeasureAsync(() => Task.WhenAll(shop.FindAsync(1), other.FindAsync(2)));

        Assert.Equal(["db.orders.find({ _id: 1 })"], work.Commands);
    }

    [Fact]
    public async Task NestedMeasurement_CountsInBoth()
    {
        using var shop = new MeteredDatabase();
        MeasuredWork inner = null;

        var outer = await shop.MeasureAsync(async () =>
        {
            inner = await shop.MeasureAsync(() => shop.FindAsync(1));
            await shop.FindAsync(2);
        });

        Assert.Equal((1, 2, 2 * inner.BytesReceived), (inner.DocsExamined, outer.DocsExamined, outer.BytesReceived));
    }

    [Fact]
    public async Task NewConnections_AreNoRoundTrips()
    {
        using var shop = new MeteredDatabase();
        var settings = shop.Client.Settings.Clone();
        settings.ApplicationName = $"{Guid.NewGuid()}";
        using var client = new MongoClient(settings);
        var orders = client.GetDatabase(shop.Database.DatabaseNamespace.DatabaseName).GetCollection<BsonDocument>("orders");

        var work = await WorkMeter.MeasureAsync(client, () => orders.Find("{ _id: 1 }").ToListAsync());

        Assert.Equal(1, work.RoundTrips);
    }

    [Fact]
    public async Task OwnSubscribers_SeeTheApplicationsCommandsAndNoOthers()
    {
        var seen = new ConcurrentQueue<string>();
        using var shop = new MeteredDatabase(settings => settings.ClusterConfigurator =
            cluster => cluster.Subscribe<CommandStartedEvent>(started => seen.Enqueue(started.CommandName)));
        seen.Clear();

        await shop.MeasureAsync(() => shop.FindAsync(1));

        Assert.Equal(["find"], seen);
    }

    [Fact]
    public async Task Meter_WrappedByAFrameworkAndAddedAgain_CountsOnce()
    {
        using var shop = new MeteredDatabase(settings =>
        {
            var metered = settings.WithWorkMeter().ClusterConfigurator;
            settings.ClusterConfigurator = cluster => metered(cluster);
        });

        Assert.Equal(1, (await shop.MeasureAsync(() => shop.FindAsync(1))).RoundTrips);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EqualSettings_StillShareTheirConnections(bool hasConfigurator)
    {
        Action<ClusterBuilder> own = hasConfigurator ? _ => { } : null;
        var settings = MongoClientSettings.FromConnectionString(TestServer.Uri);
        settings.ClusterConfigurator = own;
        settings.Freeze();

        using MongoClient first = new(settings.WithWorkMeter()), second = new(settings.WithWorkMeter());

        Assert.Same(first.Cluster, second.Cluster);
        Assert.Same(own, settings.ClusterConfigurator);
    }

    [Fact]
    public async Task ClientWithoutTheMeter_IsRefusedBeforeTheCall()
    {
        var settings = MongoClientSettings.FromConnectionString(TestServer.Uri).WithWorkMeter();
        settings.ClusterConfigurator = _ => { };
        using var client = new MongoClient(settings);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            WorkMeter.MeasureAsync(client, () => throw new NotSupportedException()));

        Assert.Contains("settings.WithWorkMeter()", error.Message);
    }

    [Fact]
    public async Task QueryThatIsNeverRead_IsRefused()
    {
        using var shop = new MeteredDatabase();

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            shop.MeasureAsync(() => Task.FromResult(shop.Orders.Find("{ customer: 1 }"))));

        Assert.Contains("sent no command", error.Message);
    }

    [Fact]
    public async Task CallThatFails_ThrowsItsOwnError()
    {
        using var shop = new MeteredDatabase();

        var error = await Assert.ThrowsAsync<MongoCommandException>(() =>
            shop.MeasureAsync("{ find: 'orders', filter: { day: { $soon: 1 } } }"));

        Assert.Equal("find", error.Command.GetElement(0).Name);
    }

    [Fact]
    public async Task CommandsWithoutAPlan_AreFindingsAndHideTheCounts()
    {
        using var shop = new MeteredDatabase();

        var work = await shop.MeasureAsync(async () =>
        {
            await Record.ExceptionAsync(() => shop.Orders.Find("{ day: { $soon: 1 } }").ToListAsync());
            shop.Index("{ day: 1 }");
        });

        Assert.Equal((null, "not-explained not-explained"), (work.DocsExamined, Rules(work)));
        Assert.Contains("$soon", work.Findings[0].Message);
        Assert.Contains("createIndexes", work.Findings[1].Message);
    }

    [Fact]
    public async Task Writes_HappenOnceAndCountTheDataAsTheyFoundIt()
    {
        using var shop = new MeteredDatabase();
        shop.Index("{ customer: 1 }");

        var work = await shop.MeasureAsync(async () =>
        {
            await shop.Orders.DeleteManyAsync("{ customer: 0 }");
            await shop.Orders.UpdateManyAsync("{ customer: 1 }", "{ $inc: { day: 10 } }");
            await shop.Orders.FindOneAndUpdateAsync<BsonDocument>("{ _id: 2 }", "{ $inc: { day: 10 } }");
            await shop.Orders.UpdateOneAsync("{ _id: 7 }", "{ $inc: { day: 7 } }", new() { IsUpsert = true });
            await shop.Orders.InsertOneAsync(new() { ["_id"] = 8, ["day"] = 8 });
        });

        Assert.Equal((5, 5, ""), (work.RoundTrips, work.DocsExamined, Rules(work)));
        Assert.Equal([11, 12, 14, 5, 7, 8], shop.Orders.Find("{}").Sort("{ _id: 1 }").ToList().Select(o => o["day"].AsInt32));
    }

    [Fact]
    public async Task BulkWrite_IsOneRoundTripWhoseEveryStatementIsChecked()
    {
        using var shop = new MeteredDatabase();
        string[] filters = ["{ _id: 1 }", "{ _id: 2 }", "{ _id: 3 }", "{ day: 4 }", "{ day: 5 }"];

        var work = await shop.MeasureAsync(() => shop.Orders.BulkWriteAsync(
            filters.Select(filter => new UpdateManyModel<BsonDocument>(filter, "{ $set: { paid: true } }"))));

        Assert.Equal((1, 15, "collection-scan"), (work.RoundTrips, work.DocsExamined, Rules(work)));
        Assert.StartsWith("db.orders.updateMany({ day: 4 }", work.Findings[0].Command);
        Assert.EndsWith("/* and 4 more statements */", work.Commands[0]);
    }

    [Theory]
    [InlineData("{ $out: 'orders' }", 2)]
    [InlineData("{ $merge: { into: 'orders', whenMatched: 'replace' } }", 6)]
    public async Task PipelineThatWrites_WritesOnce(string output, int left)
    {
        using var shop = new MeteredDatabase();

        var work = await shop.MeasureAsync($$"""
            { aggregate: 'orders', cursor: {}, writeConcern: { w: 1 }, pipeline: [
                { $match: { customer: 1 } }, { $set: { day: { $add: ['$day', 10] } } }, {{output}}] }
            """);

        Assert.Equal((6, "collection-scan"), (work.DocsExamined, Rules(work)));
        Assert.Equal((left, 11), (shop.Orders.CountDocuments("{}"), shop.Orders.Find("{ _id: 1 }").Single()["day"].AsInt32));
        Assert.Contains(output[2..6], work.Commands[0]);
    }

    [Fact]
    public async Task Guids_KeepTheirRepresentation()
    {
        using var shop = new MeteredDatabase();
        var (devices, device) = (shop.Database.GetCollection<Device>("devices"), new Device(Guid.NewGuid(), Guid.NewGuid()));
        await devices.InsertOneAsync(device);
        shop.Index("{ Legacy: 1 }", "devices");

        var work = await shop.MeasureAsync(async () =>
        {
            await devices.Find(each => each.Id == device.Id).SingleAsync();
            await devices.Find(each => each.Legacy == device.Legacy).SingleAsync();
        });

        Assert.Equal((2, ""), (work.DocsExamined, Rules(work)));
        Assert.Contains($"UUID(\"{device.Id}\")", work.Commands[0]);
        Assert.Contains("BinData(3, ", work.Commands[1]);
    }

    [Fact]
    public async Task LongCommand_IsCutShort()
    {
        using var shop = new MeteredDatabase();

        var work = await shop.MeasureAsync(() =>
            shop.Orders.InsertManyAsync(Enumerable.Range(10, 500).Select(id => new BsonDocument("_id", id))));

        Assert.Equal((0, 40, '…'), (work.DocsExamined, work.Commands[0].Split('\n').Length, work.Commands[0][^1]));
    }

    private sealed record Device(
        [property: BsonGuidRepresentation(GuidRepresentation.Standard)] Guid Id,
        [property: BsonGuidRepresentation(GuidRepresentation.CSharpLegacy)] Guid Legacy);
}
