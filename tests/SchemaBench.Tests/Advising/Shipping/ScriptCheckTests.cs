using SchemaBench.Advising;

namespace SchemaBench.Tests.Advising;

/// <summary>The scripts in real mongosh, on databases that differ from what the study knew of.</summary>
public class ScriptCheckTests
{
    private const string Page = """
        db.orders.aggregate([{ $lookup: { from: "customers", localField: "customer", foreignField: "_id", as: "buyer" } },
          { $unwind: "$buyer" }, { $match: { "buyer.town": params.town } }, { $project: { "buyer.town": 1 } }])
        """;

    [Fact]
    public async Task EachObstacle_IsNamedWithItsRemedy_AndNothingChanges()
    {
        var trial = Trial(Page);
        await using var live = await LiveDatabase.SeedAsync(trial);
        async Task ExpectAsync(string script, params string[] messages)
        {
            var before = live.Contents();
            var outcome = await live.RunAsync(script);
            Assert.All(messages, message => outcome.Expect(1, message));
            Assert.Equal(before, live.Contents());
        }

        void Run(string command) => live.Database.RunCommand<BsonDocument>(command);

        Run("{ createIndexes: 'orders', indexes: [{ key: { status: 1 }, name: 'customer_1' }] }");
        await ExpectAsync(
            live.Script(ShippingScripts.Apply).Edit("leastVersion: [5, 0]", "leastVersion: [99, 0]").Edit("collections: [\"orders\"", "collections: [\"gone\""),
            "needs MongoDB 99.0",
            "There is no collection gone",
            "another index named customer_1");

        Run("{ dropIndexes: 'orders', index: 'customer_1' }");
        Run("{ createIndexes: 'customers', indexes: [{ key: { seen: 1 }, name: 'expiry', expireAfterSeconds: 9 }] }");
        Run("{ collMod: 'orders', validator: { $jsonSchema: { properties: { buyer: { bsonType: 'string' } } } } }");
        await ExpectAsync(live.Script(ShippingScripts.Apply), "The index expiry removes documents", "The validator of orders would refuse");
    }

    /// <summary>mongosh has no <c>db._User</c>, and its <c>db.stats</c> is a method. The server is a standalone.</summary>
    [Fact]
    public async Task OddNamesAndIds_AreFilledWithTheirTypes_AndUndone()
    {
        var trial = new PatternTrial(PatternTrial.Shop(("read", Page.Edit("db.orders", "db.getCollection('stats')").Edit("\"customers\"", "\"_User's list\"")))
            .Edit("orders: { from", "stats: { from").Edit("customers: { from", "\"_User's list\": { from"));
        trial.Take("read");
        await using var live = await LiveDatabase.SeedAsync(trial, uri: TestServer.Uri);
        live.Collection("_User's list").InsertOne(BsonDocument.Parse("{ _id: NumberLong('9007199254740993'), town: 5.0 }"));
        BsonValue[] ids = [BsonNull.Value, "$text", 1.5, ObjectId.GenerateNewId(), new BsonDocument("a", 1), true];
        live.Collection("stats").InsertMany(ids.Select(id => new BsonDocument { ["_id"] = id, ["customer"] = 9007199254740993 }));
        var before = live.Contents();

        (await live.ApplyAsync()).Expect(0);

        Assert.Equal(ids.Length, live.Collection("stats").CountDocuments("{ 'buyer.town': { $type: 'double' } }"));
        (await live.UndoAsync()).Expect(0);
        Assert.Equal(before, live.Contents());
    }

    [Fact]
    public async Task Batches_ExamineOnlyTheirOwnDocuments()
    {
        await using var live = await LiveDatabase.SeedAsync(ShippedShop.All["sums"].Trial(orders: 400));
        live.Database.RunCommand<BsonDocument>("{ create: 'system.profile', capped: true, size: 50000000 }");
        live.Database.RunCommand<BsonDocument>("{ profile: 2 }");

        (await live.ApplyAsync()).Expect(0);

        live.Database.RunCommand<BsonDocument>("{ profile: 0 }");
        var walks = live.Collection("system.profile")
            .Find("{ $or: [{ 'command.find': 'orders' }, { 'command.aggregate': 'orders', 'command.pipeline.0.$match.$expr.$and': { $exists: true } }] }").ToList();
        Assert.True(walks.Count >= 16, $"{walks.Count} commands walked the orders.");
        Assert.All(walks, walk => Assert.InRange(Math.Max(walk["keysExamined"].ToInt32(), walk["docsExamined"].ToInt32()), 0, 52));
    }

    private static PatternTrial Trial(string read)
    {
        var trial = new PatternTrial(PatternTrial.Shop(("read", read)));
        trial.Take("read");
        return trial;
    }
}
