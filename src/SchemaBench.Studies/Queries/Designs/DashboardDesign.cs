using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Studies.Queries.Designs;

// orders  { _id: 7, userId: 153, status: "paid", category: "books", cents: 2499, placedAt: ISODate("2024-01-01") }
//
// Three queries read the month three times, in three round trips. $facet reads it once and passes each order to three
// pipelines. Its $match must come before it, as no index is used inside a $facet.
internal sealed class DashboardDesign : Design<Shop>
{
    private const string Month = "{ $match: { placedAt: { $gte: params.start, $lt: params.end } } }";
    private const string Orders = "{ $count: 'value' }";
    private const string Cents = "{ $group: { _id: null, value: { $sum: '$cents' } } }";
    private const string Customers = "{ $group: { _id: '$userId' } }, { $count: 'value' }";

    private static readonly Mql OrdersQuery = new($"[{Month}, {Orders}]");
    private static readonly Mql CentsQuery = new($"[{Month}, {Cents}]");
    private static readonly Mql CustomersQuery = new($"[{Month}, {Customers}]");

    private static readonly Mql Facet = new($$"""
        [
          {{Month}},
          { $project: { _id: 0, userId: 1, cents: 1 } },
          { $facet: { orders: [{{Orders}}], cents: [{{Cents}}], customers: [{{Customers}}] } },
          { $project: {
              orders: { $sum: "$orders.value" },
              cents: { $sum: "$cents.value" },
              customers: { $sum: "$customers.value" } } }
        ]
        """);

    private DashboardDesign(
        string name, string description, Func<IMongoCollection<BsonDocument>, BsonDocument, Task<Figures>> read)
        : base(name, description)
    {
        Collection("orders", shop => shop.Orders(), indexes: ["{ placedAt: 1, userId: 1, cents: 1 }"]);
        Handle(Operations.Dashboard, (database, month) => read(
            database.GetCollection<BsonDocument>("orders"),
            new() { ["start"] = month.StartUtc, ["end"] = month.EndUtc }));
    }

    public static DashboardDesign[] All() =>
    [
        new("three-queries", "A query for each figure, one after another.", async (orders, month) => new Figures(
            await ValueAsync(orders, OrdersQuery.ToStages(month)),
            await ValueAsync(orders, CentsQuery.ToStages(month)),
            await ValueAsync(orders, CustomersQuery.ToStages(month)))),
        new("facet", "One query with a $facet for each figure.", async (orders, month) =>
            (await orders.AggregateToListAsync<Figures>(Facet.ToStages(month))).Single()),
    ];

    /// <summary>A month without orders gives no row.</summary>
    private static async Task<long> ValueAsync(IMongoCollection<BsonDocument> orders, BsonDocument[] stages) =>
        await orders.AggregateToListAsync<BsonDocument>(stages) is [var row] ? row["value"].ToInt64() : 0;
}
