using MongoDB.Driver;
using MongoDB.Driver.Linq;

namespace Webshop;

public sealed record Customer(int Id, string Name);

public sealed record Order(int Id, int CustomerId, DateTime PlacedAt);

/// <summary>The application's code, which knows nothing of SchemaBench.</summary>
public sealed class Orders(IMongoDatabase database)
{
    private readonly IMongoCollection<Order> orders = database.GetCollection<Order>("orders");
    private readonly IMongoCollection<Customer> customers = database.GetCollection<Customer>("customers");

    public Task CreateIndexesAsync() => orders.Indexes.CreateOneAsync(new CreateIndexModel<Order>(
        Builders<Order>.IndexKeys.Ascending(order => order.CustomerId).Descending(order => order.PlacedAt)));

    public Task<List<Order>> RecentAsync(int customerId) => orders.AsQueryable()
        .Where(order => order.CustomerId == customerId)
        .OrderByDescending(order => order.PlacedAt)
        .Take(10)
        .ToListAsync();

    public async Task<List<Customer>> BuyersAsync(int[] orderIds)
    {
        var found = await orders.Find(Builders<Order>.Filter.In(order => order.Id, orderIds)).ToListAsync();
        var buyerIds = found.Select(order => order.CustomerId);
        return await customers.Find(Builders<Customer>.Filter.In(customer => customer.Id, buyerIds)).ToListAsync();
    }
}
