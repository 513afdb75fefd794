using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Studies.Queries.Designs;

// orders  { _id: 7, userId: 153, status: "paid", category: "books", cents: 2499, placedAt: ISODate("2024-01-01") }
//
// Summing in C# sends a row for each order. A $match that comes first can use the index. One that follows $group
// can't, unless the server's optimizer moves it forward: the keys and documents examined show whether it did.
internal sealed class RevenueDesign : Design<Shop>
{
    private static readonly Mql Filter = new("{ category: { $in: params.categories } }");
    private static readonly BsonDocument Fields = new Mql("{ _id: 0, category: 1, cents: 1 }").ToDocument();

    private static readonly Mql MatchLast = new("""
        [
          { $group: { _id: "$category", cents: { $sum: "$cents" } } },
          { $match: { _id: { $in: params.categories } } },
          { $project: { _id: 0, category: "$_id", cents: 1 } }
        ]
        """);

    private static readonly Mql MatchFirst = new("""
        [
          { $match: { category: { $in: params.categories } } },
          { $group: { _id: "$category", cents: { $sum: "$cents" } } },
          { $project: { _id: 0, category: "$_id", cents: 1 } }
        ]
        """);

    private RevenueDesign(
        string name,
        string description,
        Func<IMongoCollection<BsonDocument>, BsonDocument, Task<List<CategoryRevenue>>> read)
        : base(name, description)
    {
        Collection("orders", shop => shop.Orders(), indexes: ["{ category: 1, cents: 1 }"]);
        Handle(Operations.Revenue, (database, categories) =>
            read(database.GetCollection<BsonDocument>("orders"), new() { ["categories"] = new BsonArray(categories) }));
    }

    public static RevenueDesign[] All() =>
    [
        new("sum-in-client", "Fetches the amounts of the matching orders and sums them in C#.", SumInClientAsync),
        new("match-after-group", "Groups every category, then keeps the wanted ones.",
            (orders, values) => orders.AggregateToListAsync<CategoryRevenue>(MatchLast.ToStages(values))),
        new("match-first", "Keeps the wanted categories, then groups.",
            (orders, values) => orders.AggregateToListAsync<CategoryRevenue>(MatchFirst.ToStages(values))),
    ];

    private static async Task<List<CategoryRevenue>> SumInClientAsync(
        IMongoCollection<BsonDocument> orders, BsonDocument values)
    {
        var rows = await orders.Find(Filter.ToDocument(values)).Project<CategoryRevenue>(Fields).ToListAsync();
        return
        [
            .. rows.AggregateBy(row => row.Category, 0L, (cents, row) => cents + row.Cents)
                .Select(sum => new CategoryRevenue(sum.Key, sum.Value)),
        ];
    }
}
