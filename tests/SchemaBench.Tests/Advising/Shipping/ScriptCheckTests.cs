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
        Run("{ createIndexes: 'orders', indexes: [{ key: { '$**': 'text' }, name: 'words' }] }");
        Run("{ collMod: 'orders', validator: { $jsonSchema: { properties: { buyer: { bsonType: 'string' } } } } }");
        await ExpectAsync(live.Script(ShippingScripts.Apply), "The index expiry removes documents", "The text index words", "The validator of orders would refuse");
    }

    [Theory]
    [InlineData("{ status: 'new', price: '3', units: 2 }", "can't be worked out from orders")]
    [InlineData("{ status: { b: 1, '2': 1 } }", "has a number for a field's name")]
    public async Task DocumentThatNoSummaryCanTake_StopsItBeforeAnyChange(string document, string message)
    {
        await using var live = await LiveDatabase.SeedAsync(
            Trial("db.orders.aggregate([{ $group: { _id: '$status', worth: { $sum: { $multiply: ['$price', '$units'] } } } }])"));
        live.Collection("orders").InsertOne(BsonDocument.Parse(document));
        var before = live.Contents();

        (await live.ApplyAsync()).Expect(1, message);

        Assert.Equal(before, live.Contents());
    }

    /// <summary>The study has no write, so these are the examples that the page gives.</summary>
    [Fact]
    public async Task Examples_KeepACopyTrue_AndTakeAStoredOperatorForAValue()
    {
        var trial = Trial(Page);
        await using var live = await LiveDatabase.SeedAsync(trial);
        (await live.ApplyAsync()).Expect(0);
        string[] requests =
        [
            "{ document: { customer: { $ne: null } } }", "{ id: 1, changes: { customer: 2 } }", "{ id: 2, document: { customer: 3 } }",
            "{ document: { _id: 13, town: 'Bern' } }", "{ id: 4, changes: { town: '$5 off' } }", "{ id: 5 }",
        ];
        var duties = trial.Result().Duties;

        var calls = duties.Zip(requests, (duty, request) => $"(params => {{\n{duty.Example}\n}})({request});");
        (await live.RunAsync(string.Join('\n', calls))).Expect(0);

        Assert.Equal(requests.Length, duties.Count);
        Assert.Equal("a replacement of a whole document in orders", duties[2].Write);
        live.AssertTrue();
    }

    [Fact]
    public async Task Undo_SparesAnIndexOfOtherAdvice_AndAsksAboutACollectionThatWasMadeAgain()
    {
        var trial = Trial(Page);
        await using var live = await LiveDatabase.SeedAsync(trial);
        (await live.ApplyAsync()).Expect(0);
        live.Collection("schemabench_changes").InsertOne(BsonDocument.Parse("{ _id: { advice: 'other', kind: 'index', collection: 'orders', name: 'customer_1' } }"));
        live.Database.DropCollection("ordersBuyerLocks");
        live.Collection("ordersBuyerLocks").InsertOne(new("_id", "restored"));

        var refusal = (await live.UndoAsync()).Expect(1, "ordersBuyerLocks is not the collection that apply.js wrote to").Output;
        (await live.RunAsync(refusal[refusal.IndexOf("db.schemabench", StringComparison.Ordinal)..refusal.IndexOf(". To leave", StringComparison.Ordinal)])).Expect(0);
        (await live.UndoAsync()).Expect(0, "Leaving the index customer_1");

        Assert.DoesNotContain("ordersBuyerLocks", live.Database.ListCollectionNames().ToList());
        Assert.Contains(live.Collection("orders").Indexes.List().ToList(), index => index["name"] == "customer_1");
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
