using MongoDB.Driver;
using SchemaBench.Testing;
using Xunit;

namespace Webshop;

public sealed class OrdersTests : IAsyncLifetime
{
    private readonly MongoClient client;
    private readonly IMongoDatabase database;
    private readonly Orders orders;

    public OrdersTests()
    {
        var uri = Environment.GetEnvironmentVariable("MONGODB_URI")
            ?? throw new InvalidOperationException("Set MONGODB_URI to a server for the tests.");
        client = new MongoClient(MongoClientSettings.FromConnectionString(uri).WithWorkMeter());
        database = client.GetDatabase($"shop_{Guid.NewGuid():N}");
        orders = new Orders(database);
    }

    [Fact]
    public async Task Recent_IsEfficient()
    {
        var work = await WorkMeter.MeasureAsync(client, () => orders.RecentAsync(customerId: 1));

        work.AssertEfficient();
    }

    [Fact]
    public async Task Buyers_TakeTwoRoundTrips()
    {
        var work = await WorkMeter.MeasureAsync(client, () => orders.BuyersAsync([1, 2, 3]));

        Assert.Equal(2, work.RoundTrips);
        Assert.Equal(6, work.DocsExamined);
    }

    [Fact]
    public async Task Recent_WithoutItsIndex_WouldFail()
    {
        await database.GetCollection<Order>("orders").Indexes.DropAllAsync(TestContext.Current.CancellationToken);

        var failure = await Assert.ThrowsAsync<InefficientWorkException>(Recent_IsEfficient);

        Assert.Contains("db.orders.createIndex({ CustomerId: 1, PlacedAt: -1 })", failure.Message);
    }

    public async ValueTask InitializeAsync()
    {
        await orders.CreateIndexesAsync();
        await database.GetCollection<Customer>("customers").InsertManyAsync(
            [new(0, "Ada"), new(1, "Bo"), new(2, "Cy")]);
        await database.GetCollection<Order>("orders").InsertManyAsync(
            Enumerable.Range(1, 6).Select(id => new Order(id, id % 3, DateTime.UnixEpoch.AddDays(id))));
    }

    public async ValueTask DisposeAsync()
    {
        await client.DropDatabaseAsync(database.DatabaseNamespace.DatabaseName);
        client.Dispose();
    }
}
