using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Studies.Queries.Designs;

// orders  { _id: 7, userId: 153, status: "paid", category: "books", cents: 2499, placedAt: ISODate("2024-01-01") }
//
// Filtering in C# sends and decodes every order. $in seeks to the wanted statuses in the index, and $nin to the gaps
// between the unwanted ones, which hold the same keys.
internal sealed class ByStatusDesign : Design<Shop>
{
    private static readonly Mql NotIn = new("{ status: { $nin: params.statuses } }");
    private static readonly Mql In = new("{ status: { $in: params.statuses } }");

    private ByStatusDesign(
        string name,
        string description,
        Func<IMongoDatabase, string[], Task<List<Order>>> read,
        params string[] indexes)
        : base(name, description)
    {
        Collection("orders", shop => shop.Orders(), indexes);
        Handle(Operations.ByStatus, read);
    }

    public static ByStatusDesign[] All() =>
    [
        new("filter-in-client", "Fetches every order and filters in C#.", FilterInClientAsync),
        new("nin", "$nin with the other statuses, on an index.",
            (database, wanted) => FindAsync(database, NotIn, Shop.Statuses.Except(wanted)), "{ status: 1 }"),
        new("in", "$in with the wanted statuses, on an index.",
            (database, wanted) => FindAsync(database, In, wanted), "{ status: 1 }"),
    ];

    private static async Task<List<Order>> FilterInClientAsync(IMongoDatabase database, string[] wanted)
    {
        var orders = await database.GetCollection<Order>("orders").Find(new BsonDocument()).ToListAsync();
        return orders.FindAll(order => wanted.Contains(order.Status));
    }

    private static Task<List<Order>> FindAsync(IMongoDatabase database, Mql filter, IEnumerable<string> statuses) =>
        database.GetCollection<Order>("orders")
            .Find(filter.ToDocument(new() { ["statuses"] = new BsonArray(statuses) }))
            .ToListAsync();
}
