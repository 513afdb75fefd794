using static SchemaBench.Tests.Advising.PatternTrial;

namespace SchemaBench.Tests.Advising;

/// <summary>The script runs in real mongosh, on a database that holds more than the study knew of.</summary>
public class ApplyScriptTests
{
    private const string Summary = "db.orders.aggregate([{ $match: { status: params.status } }, { $group: { _id: null, n: { $sum: 1 } } }])";

    private const string Copy = """
        db.orders.aggregate([{ $lookup: { from: "customers", localField: "customer", foreignField: "_id", as: "buyer" } },
          { $unwind: "$buyer" }, { $match: { "buyer.town": params.town } }, { $project: { "buyer.town": 1 } }])
        """;

    private const string Total = """
        db.customers.aggregate([{ $lookup: { from: "orders", localField: "_id", foreignField: "customer", as: "o" } },
          { $project: { n: { $size: "$o" } } }])
        """;

    [Theory]
    [InlineData(Summary, "ordersByStatus", "mine", "the collection ordersByStatus exists already")]
    [InlineData(Copy, "orders", "buyer", "documents of orders have a field buyer already")]
    [InlineData(Total, "customers", "ordersCount", "documents of customers have a field ordersCount already")]
    public async Task NameInUse_StopsItBeforeAnyChange(string read, string collection, string field, string message)
    {
        var mongosh = StockMongo.Mongosh;
        var trial = new PatternTrial(Shop(("read", read)));
        trial.Take("read");
        await using var seeded = await trial.SeedFirstAsync();
        var database = seeded.Database;
        var own = database.GetCollection<BsonDocument>(collection);
        using var sandbox = new Sandbox();
        sandbox.Environment["HOME"] = sandbox.Folder;
        var uri = new MongoUrlBuilder(TestServer.Uri) { DatabaseName = database.DatabaseNamespace.DatabaseName };
        Task<Outcome> ApplyAsync() =>
            sandbox.Start(mongosh, "--quiet", uri.ToString(), sandbox.Write("apply.js", trial.Script())).EndAsync();

        own.InsertOne(new BsonDocument { ["_id"] = "the user's", [field] = BsonNull.Value });
        var before = Contents(database);
        var refused = await ApplyAsync();

        Assert.Equal(1, refused.ExitCode);
        Assert.Contains($"Nothing was changed, because {message}.", refused.Errors + refused.Output);
        Assert.Equal(before, Contents(database));

        own.DeleteOne(new BsonDocument("_id", "the user's"));
        if (own.CountDocuments("{}") == 0)
        {
            database.DropCollection(collection);
        }

        (await ApplyAsync()).Expect(0);
        Assert.NotEqual(0, own.CountDocuments(new BsonDocument(field == "mine" ? "n" : field, new BsonDocument("$exists", true))));
    }

    private static List<BsonDocument> Contents(IMongoDatabase database) =>
    [
        .. database.ListCollectionNames().ToList().Order().Select(name => database.GetCollection<BsonDocument>(name))
            .SelectMany(collection => collection.Indexes.List().ToList().Concat(collection.Find("{}").ToList())),
    ];
}
