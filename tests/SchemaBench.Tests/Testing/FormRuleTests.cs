using System.Text.RegularExpressions;
using MongoDB.Driver.Linq;
using SchemaBench.Testing;
using static SchemaBench.Tests.Testing.MeteredDatabase;

namespace SchemaBench.Tests.Testing;

/// <summary>What is found in the plans of a real server, on six documents.</summary>
public class FormRuleTests
{
    private const string Join = "from: 'items', localField: '_id', foreignField: 'order', as: 'items'";

    private const string ExprJoin =
        "from: 'items', let: { id: '$_id' }, pipeline: [{ $match: { $expr: { $eq: ['$order', '$$id'] } } }], as: 'items'";

    /// <summary>A command, the index that there is, the rules that it breaks, and the index that mends them.</summary>
    public static TheoryData<string, string, string, string> Mendable => new()
    {
        { Find("filter: { customer: 1 }"), null, "collection-scan", "orders { customer: 1 }" },
        { Find("filter: { customer: 1 }, sort: { day: -1 }, limit: 1"), null, "collection-scan blocking-sort", "orders { customer: 1, day: -1 }" },
        { Find("filter: { customer: 1 }, sort: { day: -1 }, limit: 1"), "{ customer: 1 }", "blocking-sort", "orders { customer: 1, day: -1 }" },
        { Find("filter: { customer: 1 }, sort: { day: -1 }, limit: 1"), "{ day: 1 }", "collection-scan", "orders { customer: 1, day: -1 }" },
        { Find("filter: { customer: 1 }, sort: { _id: -1 }"), null, "collection-scan", "orders { customer: 1, _id: -1 }" },
        { Find("filter: { customer: { $gt: 0 } }, sort: { day: 1 }, limit: 2"), null, "collection-scan blocking-sort", "orders { day: 1, customer: 1 }" },
        { Find("sort: { day: 1 }, skip: 2, limit: 2"), null, "blocking-sort", "orders { day: 1 }" },
        { Find("filter: { $or: [{ customer: 1 }, { day: 2 }] }"), "{ customer: 1 }", "collection-scan", "orders { day: 1 }" },
        { Find("filter: { $or: [{ customer: 1 }, { note: 'x' }] }, sort: { day: 1 }, limit: 1"), "{ day: 1 }", "collection-scan", "orders { note: 1, day: 1 }" },
        { Find("filter: { note: 'NOTE 1' }, collation: { locale: 'en', strength: 2 }"), "{ note: 1 }", "collection-scan", "orders { note: 1 }" },
        { "{ find: 'renamed', filter: { buyer: 1 } }", null, "collection-scan", "orders { customer: 1 }" },
        { "{ count: 'orders', query: { customer: 1 } }", null, "collection-scan", "orders { customer: 1 }" },
        { "{ distinct: 'orders', key: 'day', query: { customer: 1 } }", null, "collection-scan", "orders { customer: 1 }" },
        { "{ delete: 'orders', deletes: [{ q: { customer: 1 }, limit: 1 }] }", null, "collection-scan", "orders { customer: 1 }" },
        { "{ findAndModify: 'orders', query: { customer: 1 }, sort: { day: 1 }, remove: true }", "{ customer: 1 }", "blocking-sort", "orders { customer: 1, day: 1 }" },
        { Aggregate("{ $match: { customer: 1 } }, { $group: { _id: null, n: { $sum: 1 } } }"), null, "collection-scan", "orders { customer: 1 }" },
        { Aggregate("{ $unionWith: { coll: 'items', pipeline: [{ $match: { order: 1 } }] } }"), null, "collection-scan", "items { order: 1 }" },
        { Aggregate($"{{ $lookup: {{ {Join} }} }}"), null, "lookup-scan", "items { order: 1 }" },
        { Aggregate($"{{ $lookup: {{ {Join} }} }}", "allowDiskUse: false"), null, "lookup-scan", "items { order: 1 }" },
        { Aggregate($"{{ $lookup: {{ {Join} }} }}, {{ $unwind: '$items' }}"), null, "lookup-scan", "items { order: 1 }" },
        { Aggregate($"{{ $lookup: {{ {ExprJoin} }} }}"), null, "lookup-scan", "items { order: 1 }" },
        { Aggregate($"{{ $match: {{ _id: 99 }} }}, {{ $lookup: {{ {ExprJoin} }} }}"), null, "lookup-scan", "items { order: 1 }" },
        { Aggregate($"{{ $facet: {{ all: [{{ $lookup: {{ {Join} }} }}] }} }}"), null, "lookup-scan", "items { order: 1 }" },
        { Aggregate($"{{ $lookup: {{ from: 'orders', localField: '_id', foreignField: '_id', as: 'o', pipeline: [{{ $lookup: {{ {Join} }} }}] }} }}"), null, "lookup-scan", "items { order: 1 }" },
        { Aggregate("{ $lookup: { from: 'renamed', localField: 'customer', foreignField: 'buyer', as: 'o' } }"), null, "lookup-scan", "orders { customer: 1 }" },
        { Aggregate("{ $lookup: { from: 'joined', localField: '_id', foreignField: '_id', as: 'o' } }"), null, "lookup-scan", "items { order: 1 }" },
        { Aggregate("{ $graphLookup: { from: 'items', startWith: '$_id', connectFromField: '_id', connectToField: 'order', as: 'o' } }"), null, "lookup-scan", "items { order: 1 }" },
    };

    /// <summary>A command, the index that there is, its rules, and some words of the first one's remedy.</summary>
    public static TheoryData<string, string, string, string> Others => new()
    {
        { Find("filter: { _id: 1 }"), null, "", null },
        { Find("filter: {}, sort: { day: 1 }"), null, "", null },
        { Find("filter: { _id: { $in: [1, 20] } }, sort: { day: 1 }, limit: 1"), null, "", null },
        { Find("filter: { note: { $ne: 'gone' } }, sort: { day: 1 }, limit: 2"), "{ day: 1 }", "", null },
        { Find("filter: { note: /^note/ }"), "{ note: 1 }", "", null },
        { Find("filter: { $text: { $search: 'note' } }, sort: { s: { $meta: 'textScore' } }, limit: 2"), "{ note: 'text' }", "", null },
        { "{ count: 'orders' }", null, "", null },
        { Aggregate("{ $group: { _id: '$customer', n: { $sum: 1 } } }, { $match: { n: 2 } }, { $sort: { n: 1 } }, { $limit: 1 }"), null, "", null },
        { Aggregate("{ $lookup: { from: 'items', localField: '_id', foreignField: '_id', as: 'o' } }"), null, "", null },
        { Aggregate("{ $lookup: { pipeline: [{ $documents: [{ a: 1 }] }], as: 'o' } }"), null, "", null },
        { Aggregate("{ $lookup: { from: 'items', localField: '_id', foreignField: '_id', as: 'o' } }, { $unwind: '$o' }, { $match: { 'o.order': 1 } }"), null, "collection-scan", "Start the pipeline" },
        { Find("filter: { _id: { $gt: 1 } }, sort: { day: 1 }, limit: 1"), null, "blocking-sort", "createIndex" },
        { Find("filter: { note: /note/i }"), "{ note: 1 }", "collection-scan", "Start the pattern with ^" },
        { Find("filter: { note: /1/ }"), null, "collection-scan", "Test a stored field" },
        { Find("filter: { customer: 1 }, hint: { $natural: 1 }"), "{ customer: 1 }", "collection-scan", "Remove the hint" },
        { Aggregate("{ $set: { next: { $add: ['$day', 1] } } }, { $match: { next: 2 } }"), null, "collection-scan", "Start the pipeline" },
        { Aggregate("{ $set: { next: { $add: ['$day', 1] } } }, { $sort: { next: 1 } }, { $limit: 1 }"), null, "blocking-sort", "stored fields" },
        { Aggregate("{ $lookup: { from: 'items', let: { id: '$_id' }, pipeline: [{ $match: { $expr: { $in: ['$$id', ['$order']] } } }], as: 'o' } }"), null, "lookup-scan", "localField" },
        { "{ find: 'missing', filter: { customer: 1 } }", null, "nothing-checked", "Create the collection" },
        { "{ aggregate: 'missing', pipeline: [{ $match: { a: 1 } }, { $count: 'n' }], cursor: {} }", null, "nothing-checked", "Create the collection" },
        { "{ update: 'missing', updates: [{ q: { a: 1 }, u: { $set: { b: 1 } }, upsert: true }] }", null, "nothing-checked", "Create the collection" },
        { Aggregate("{ $unionWith: 'missing' }"), null, "nothing-checked", "Create the collection" },
        { Aggregate("{ $lookup: { from: 'missing', localField: '_id', foreignField: 'order', as: 'o' } }"), null, "nothing-checked", "Create that collection" },
        { Aggregate("{ $match: { _id: 99 } }, { $lookup: { from: 'items', pipeline: [{ $match: { order: 1 } }], as: 'o' } }"), null, "nothing-checked", "test data" },
    };

    [Theory]
    [MemberData(nameof(Mendable))]
    public async Task Finding_GoesAwayWithTheIndexThatItNames(string command, string index, string rules, string wanted)
    {
        using var shop = Open(index);

        var before = await shop.MeasureAsync(command);
        var created = CreateNamedIndexes(shop, before);
        var after = await shop.MeasureAsync(command);

        Assert.Equal(rules, Rules(before));
        Assert.Contains(wanted, created);
        Assert.Empty(after.Findings);
    }

    [Theory]
    [MemberData(nameof(Others))]
    public async Task Command_HasTheFindingsOfItsForm(string command, string index, string rules, string remedy)
    {
        using var shop = Open(index);

        var work = await shop.MeasureAsync(command);

        Assert.Equal(rules, Rules(work));
        Assert.All(work.Findings, finding => Assert.Contains(remedy, finding.Remedy));
    }

    [Fact]
    public async Task UniqueIndex_PassesForReadsAndWrites()
    {
        using var shop = new MeteredDatabase();
        shop.Index("{ note: 1 }", options: new() { Unique = true });

        var work = await shop.MeasureAsync(async () =>
        {
            await shop.Orders.Find("{ note: 'note 1' }").FirstAsync();
            await shop.Orders.UpdateOneAsync("{ _id: 2 }", "{ $inc: { day: 1 } }");
            await shop.Orders.DeleteOneAsync("{ _id: 3 }");
        });

        Assert.Equal((3, 3, ""), (work.KeysExamined, work.DocsExamined, Rules(work)));
    }

    [Fact]
    public async Task EmptyCollection_IsJudgedByItsIndexes()
    {
        using var shop = new MeteredDatabase();
        shop.Index("{ a: 1 }", "empty");

        Assert.Equal("", Rules(await shop.MeasureAsync("{ find: 'empty', filter: { a: 1 } }")));
        Assert.Equal("collection-scan", Rules(await shop.MeasureAsync("{ find: 'empty', filter: { b: 1 } }")));
    }

    [Fact]
    public async Task RightIndex_ThatLosesOnTinyData_Passes()
    {
        using var shop = new MeteredDatabase();
        shop.Index("{ customer: 1 }");
        shop.Index("{ customer: 1, day: 1 }");
        var find = Find("filter: { customer: { $in: [7, 8, 9] } }, sort: { day: 1 }, limit: 5");
        var explained = await shop.Database.RunCommandAsync<BsonDocument>($"{{ explain: {find} }}");

        var work = await shop.MeasureAsync(find);

        Assert.Contains("\"SORT\"", explained["queryPlanner"]["winningPlan"].ToJson());
        Assert.Empty(work.Findings);
    }

    [Theory]
    [InlineData("{ 'sensor.id': 1 }", "readings { \"sensor.id\": 1 }")]
    [InlineData("{ value: { $gt: 1 } }", "readings { value: -1 }")]
    [InlineData("{ value: 2 }", "readings { value: 1 }")]
    public async Task TimeSeries_GetsAnIndexOnItsOwnFields(string filter, string wanted)
    {
        using var shop = new MeteredDatabase();
        shop.Run("{ create: 'readings', timeseries: { timeField: 'at', metaField: 'sensor' } }");
        shop.Run("{ insert: 'readings', documents: [{ at: ISODate('2024-01-01'), sensor: { id: 1 }, value: 2 }] }");
        var find = $"{{ find: 'readings', filter: {filter} }}";

        Assert.Equal([wanted], CreateNamedIndexes(shop, await shop.MeasureAsync(find)));
        Assert.Empty((await shop.MeasureAsync(find)).Findings);
        Assert.Empty((await shop.MeasureAsync("{ find: 'readings', sort: { at: -1 }, limit: 1 }")).Findings);
    }

    [Fact]
    public async Task LinqJoin_NeedsAnIndexOnTheOtherSide()
    {
        using var shop = Open(null);
        var join = shop.Orders.AsQueryable().Join(
            shop["items"].AsQueryable(), order => order["_id"], item => item["order"], (order, item) => item);

        Assert.Equal(["items { order: 1 }"], CreateNamedIndexes(shop, await shop.MeasureAsync(() => join.ToListAsync())));
        Assert.Empty((await shop.MeasureAsync(() => join.ToListAsync())).Findings);
    }

    [Theory]
    [InlineData(2, "")]
    [InlineData(3, "many-round-trips many-round-trips")]
    public async Task OneShape_SentForEachRow_IsFoundFromThreeOn(int rows, string rules)
    {
        using var shop = new MeteredDatabase();

        var work = await shop.MeasureAsync(async () =>
        {
            for (var id = 1; id <= rows; id++)
            {
                await shop.Orders.Find(Builders<BsonDocument>.Filter.In("_id", Enumerable.Range(1, id))).ToListAsync();
                await shop["log"].InsertOneAsync(new($"field{id}", id));
            }
        });

        Assert.Equal(rules, Rules(work));
    }

    [Fact]
    public async Task OneFilter_OnThreeCollections_IsNoLoop()
    {
        using var shop = Open(null);

        var work = await shop.MeasureAsync(() =>
            Task.WhenAll(((string[])["orders", "items", "renamed"]).Select(name => shop[name].Find("{ _id: 1 }").ToListAsync())));

        Assert.Equal((3, ""), (work.RoundTrips, Rules(work)));
    }

    [Fact]
    public async Task AllowedRule_PassesAndLeavesTheOthers()
    {
        using var shop = new MeteredDatabase();
        var work = await shop.MeasureAsync(Find("filter: { customer: 1 }, sort: { day: 1 }, limit: 1"));

        work.AssertEfficient("collection-scan", "blocking-sort");
        var failure = Assert.Throws<InefficientWorkException>(() => work.AssertEfficient("collection-scan"));
        var misspelt = Assert.Throws<ArgumentException>(() => work.AssertEfficient("collscan"));

        Assert.DoesNotContain("collection-scan:", failure.Message);
        Assert.EndsWith("AssertEfficient(\"collection-scan\", \"blocking-sort\").", failure.Message);
        Assert.StartsWith("There is no rule \"collscan\". The rules are collection-scan, ", misspelt.Message);
    }

    private static string Find(string fields) => $"{{ find: 'orders', {fields} }}";

    private static string Aggregate(string stages, string option = "comment: 'test'") =>
        $"{{ aggregate: 'orders', pipeline: [{stages}], cursor: {{}}, {option} }}";

    private static MeteredDatabase Open(string index)
    {
        var shop = new MeteredDatabase();
        shop.Run("{ insert: 'items', documents: [{ _id: 1, order: 1 }, { _id: 2, order: 2 }] }");
        shop.Run("{ create: 'renamed', viewOn: 'orders', pipeline: [{ $project: { buyer: '$customer' } }] }");
        shop.Run($"{{ create: 'joined', viewOn: 'orders', pipeline: [{{ $lookup: {{ {Join} }} }}] }}");
        if (index is not null)
        {
            shop.Index(index);
        }

        return shop;
    }

    /// <summary>Does what the remedies say, and returns each index's collection and key.</summary>
    private static List<string> CreateNamedIndexes(MeteredDatabase shop, MeasuredWork work)
    {
        var created = new List<string>();
        foreach (var call in work.Findings.SelectMany(finding =>
            Regex.Matches(finding.Remedy, @"db\.(\w+)\.createIndex\((\{.*?\})(?:, (\{.*\}))?\)")))
        {
            var (collection, key, options) = (call.Groups[1].Value, call.Groups[2].Value, call.Groups[3].Value);
            var parsed = BsonDocument.Parse(options == "" ? "{}" : options);
            shop.Index(key, collection, new()
            {
                Name = parsed.GetValue("name", null)?.AsString,
                Collation = parsed.Contains("collation") ? Collation.FromBsonDocument(parsed["collation"].AsBsonDocument) : null,
            });
            created.Add($"{collection} {key}");
        }

        return created;
    }
}
