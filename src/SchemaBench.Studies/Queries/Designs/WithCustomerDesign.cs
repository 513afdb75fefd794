using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Studies.Queries.Designs;

// orders  { _id: 7, userId: 153, status: "paid", category: "books", cents: 2499, placedAt: ISODate("2024-01-01") }
//         or when embedded, with customer: { _id, name, email } in place of userId
// users   { _id: 153, name: "Ada Kemp", email: "user153@example.com" }
//
// A query for each row pays for a round trip each. $lookup makes the same look-ups inside the server, and embedding
// needs none, but a change to a user must then reach each of that user's orders.
internal sealed class WithCustomerDesign : Design<Shop>
{
    private static readonly Mql Lookup = new("""
        [
          { $match: { _id: { $gt: params.last } } },
          { $sort: { _id: 1 } },
          { $limit: params.size },
          { $lookup: { from: "users", localField: "userId", foreignField: "_id", as: "customer" } },
          { $project: { cents: 1, customer: { $first: "$customer" } } }
        ]
        """);

    private static readonly Mql After = new("{ _id: { $gt: params.last } }");
    private static readonly BsonDocument Sort = new Mql("{ _id: 1 }").ToDocument();
    private static readonly BsonDocument Fields = new Mql("{ cents: 1, customer: 1 }").ToDocument();

    private WithCustomerDesign(
        string name, string description, Func<IMongoDatabase, Page, Task<List<Invoice>>> read, bool embed = false)
        : base(name, description)
    {
        if (embed)
        {
            Collection("orders", Embed);
        }
        else
        {
            Collection("orders", shop => shop.Orders());
            Collection("users", shop => shop.Users());
        }

        Handle(Operations.WithCustomer, read);
    }

    public static WithCustomerDesign[] All() =>
    [
        new("query-per-row", "Fetches the orders, then each one's customer.", QueryPerRowAsync),
        new("lookup", "Joins on the server with $lookup.", (database, page) => database
            .GetCollection<BsonDocument>("orders")
            .AggregateToListAsync<Invoice>(Lookup.ToStages(new() { ["last"] = page.After, ["size"] = page.Size }))),
        new("embedded", "Each order holds a copy of its customer.",
            (database, page) => Find<OrderWithUser>(database, page).Project<Invoice>(Fields).ToListAsync(),
            embed: true),
    ];

    private static async Task<List<Invoice>> QueryPerRowAsync(IMongoDatabase database, Page page)
    {
        var users = database.GetCollection<User>("users");
        var invoices = new List<Invoice>();
        foreach (var order in await Find<Order>(database, page).ToListAsync())
        {
            var customer = await users.Find(new BsonDocument("_id", order.UserId)).FirstAsync();
            invoices.Add(new Invoice(order.Id, order.Cents, customer));
        }

        return invoices;
    }

    private static IFindFluent<T, T> Find<T>(IMongoDatabase database, Page page) => database.GetCollection<T>("orders")
        .Find(After.ToDocument(new() { ["last"] = page.After })).Sort(Sort).Limit(page.Size);

    private static IEnumerable<OrderWithUser> Embed(Shop shop)
    {
        var users = shop.Users().ToDictionary(user => user.Id);
        return shop.Orders()
            .Select(o => new OrderWithUser(o.Id, users[o.UserId], o.Status, o.Category, o.Cents, o.PlacedAt));
    }
}
