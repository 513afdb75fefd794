using CsCheck;

namespace SchemaBench.Tests.Servers;

/// <summary>Poor indexes leave the planner with several candidates, of which none is quickly the best.</summary>
public class PlannerPropertyTests
{
    private const int Documents = 20_000;

    private static readonly string[] PoorIndexes =
        ["{ team: 1 }", "{ state: 1 }", "{ tags: 1 }", "{ at: -1, _id: 1 }", "{ state: 1, team: -1 }", "{ team: 'hashed' }"];

    /// <summary>True of a large share of the documents, and served by an index.</summary>
    private static readonly Gen<string> Wide = Gen.Select(Gen.Int[0, 8], Gen.Int[0, 2], (kind, n) => kind switch
    {
        0 or 1 => $"{{ team: {n} }}",
        2 => $"{{ team: {{ $in: [{n}, 3, null] }} }}",
        3 or 4 => $"{{ state: 's{n}' }}",
        5 => $"{{ state: {{ $ne: 's{n}' }} }}",
        6 => $"{{ tags: {n} }}",
        7 => $"{{ at: {{ $gte: {n * 200} }} }}",
        _ => $"{{ $or: [{{ state: 's{n}' }}, {{ team: {n} }}] }}",
    });

    private static readonly Gen<string> Filter = Gen.Select(Wide.Array[2, 3], Gen.Int[0, 299], Gen.Int[0, 3], (wide, owner, form) =>
    {
        // No index has the owner, so every plan finds its first matches slowly.
        var all = $"{{ $and: [{string.Join(", ", wide)}, {{ owner: {owner} }}] }}";
        return form > 0 ? all : $"{{ $or: [{all}, {{ team: 1, state: 's1', owner: {owner + 1} }}] }}";
    });

    private static readonly Gen<string> Command = Gen.Select(Filter, Gen.Int[0, 13], (filter, kind) => kind switch
    {
        0 => $"{{ find: '#', filter: {filter}, sort: {{ _id: 1 }} }}",
        1 => $"{{ find: '#', filter: {filter}, sort: {{ at: -1, _id: 1 }}, skip: 1, limit: 5, projection: {{ at: 1 }} }}",
        2 => $"{{ count: '#', query: {filter} }}",
        3 => $"{{ distinct: '#', key: 'tags', query: {filter} }}",
        4 => Aggregate(filter, "{ $group: { _id: '$state', n: { $sum: 1 }, last: { $max: '$at' } } }"),
        5 => Aggregate(filter, "{ $sort: { state: 1, _id: 1 } }, { $group: { _id: '$state', first: { $first: '$_id' } } }"),
        6 => Aggregate(
            filter,
            "{ $lookup: { from: '#', localField: 'owner', foreignField: '_id', as: 'o' } }, { $unwind: '$o' }"),
        7 => Aggregate(filter, $"{{ $unionWith: {{ coll: '#', pipeline: [{{ $match: {filter} }}] }} }}"),
        8 => Aggregate(filter, "{ $setWindowFields: { sortBy: { at: 1 }, output: { rank: { $rank: {} } } } }"),
        9 => $"{{ update: '#', updates: [{{ q: {filter}, u: {{ $inc: {{ at: 7 }}, $set: {{ team: 2 }} }}, multi: true }}] }}",
        10 => $"{{ update: '#', updates: [{{ q: {filter}, u: [{{ $set: {{ state: 's0' }} }}], multi: true }}] }}",
        11 => $"{{ delete: '#', deletes: [{{ q: {filter}, limit: 0 }}] }}",
        12 => $"{{ findAndModify: '#', query: {filter}, sort: {{ _id: 1 }}, update: {{ $push: {{ tags: 1 }} }}, new: true }}",
        _ => $"{{ findAndModify: '#', query: {filter}, sort: {{ at: -1, _id: 1 }}, remove: true }}",
    });

    [Fact]
    public async Task GeneratedCommands_OverPoorIndexes_AnswerAsAScanDoes()
    {
        await using var server = await TestServer.StartEmbeddedAsync();
        var database = server.Client.GetDatabase("planner");
        var (scanned, indexed) = (database.GetCollection<BsonDocument>("scanned"), database.GetCollection<BsonDocument>("indexed"));
        await scanned.InsertManyAsync(Tickets());
        await indexed.InsertManyAsync(Tickets());
        await indexed.Indexes.CreateManyAsync(PoorIndexes.Select(key => new CreateIndexModel<BsonDocument>(key)));
        var (found, contested) = (0, 0);

        Command.Check(
            command =>
            {
                BsonDocument On(string name) => BsonDocument.Parse(command.Replace("#", name));

                // Explain plans afresh, where the command itself may find its plan in the cache.
                var plan = database.RunCommand<BsonDocument>(new BsonDocument { ["explain"] = On("indexed"), ["verbosity"] = "queryPlanner" }).ToJson();
                var expected = Answer(database.RunCommand<BsonDocument>(On("scanned")));
                Assert.True(expected == Answer(database.RunCommand<BsonDocument>(On("indexed"))), command);
                contested += plan.Contains("\"rejectedPlans\" : [{") ? 1 : 0;
                found += expected is BsonArray { Count: > 0 } or BsonDocument or BsonInt32 { Value: > 0 } ? 1 : 0;
            },
            count: 56);

        Assert.True(found > 35 && contested > 35, $"{found} commands found something, and {contested} had rival plans.");
        Assert.Equal(scanned.Find("{}").Sort("{ _id: 1 }").ToList(), indexed.Find("{}").Sort("{ _id: 1 }").ToList());
        await database.Client.DropDatabaseAsync("planner");
    }

    private static string Aggregate(string filter, string stages) =>
        $"{{ aggregate: '#', pipeline: [{{ $match: {filter} }}, {stages}, {{ $sort: {{ _id: 1 }} }}], cursor: {{ batchSize: 9999 }} }}";

    private static BsonValue Answer(BsonDocument reply)
    {
        Assert.False(reply.Contains("writeErrors"), reply.ToJson());
        return reply.Document("cursor")?["firstBatch"]
            ?? (reply.Contains("values") ? new BsonArray(reply["values"].AsBsonArray.Order()) : null)
            ?? reply.GetValue("value", null)
            ?? reply["n"];
    }

    private static IEnumerable<BsonDocument> Tickets() => Enumerable.Range(0, Documents).Select(id =>
    {
        var random = new SeededRandom(1, id);
        return new BsonDocument
        {
            { "_id", id },
            { "team", random.Next(4), random.Next(20) > 0 },
            { "state", $"s{random.Next(3)}" },
            { "tags", new BsonArray(Enumerable.Range(0, random.Next(3)).Select(_ => random.Next(4))) },
            { "owner", random.Next(300) },
            { "at", random.Next(1000) },
        };
    });
}
