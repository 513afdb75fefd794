using SchemaBench.Queries;
using SchemaBench.Results;
using static SchemaBench.Tests.Scripts.Scripted;

namespace SchemaBench.Tests.Scripts;

public class ScriptTests
{
    private const string FirstThree = "[{ _id: 1 }, { _id: 2 }, { _id: 3 }]";

    [Theory]
    [InlineData("const most = params.n + 1; db.rows.find({ _id: { $lt: most } }, { _id: 1 })", false)]
    [InlineData("var stages = [{ $limit: params.n }]\nstages.push({ $project: { _id: 1 } })\ndb.rows.aggregate(stages);", false)]
    [InlineData("const { n } = params\nconst all = db.rows.find({}, { _id: 1 }).limit(n).toArray()", false)]
    [InlineData("let c = db.rows.find({}, { _id: 1 }); c.limit(params.n); printjson(c.toArray())", false)]
    [InlineData("return await db.collection('rows').find({}, { projection: { _id: 1 } }).limit(3).toArray();", false)]
    [InlineData("if (params.n > 5) { db.rows.find() } else { db[`ro${'ws'}`].find({}, { _id: 1 }).limit(3) }", false)]
    [InlineData("shop> db.rows.find({},\n... { _id: 1 }).limit(3).pretty()\n[\n  { _id: 1 }\n]\nshop>", false)]
    [InlineData("> use shop\nswitched to db shop\n> db.rows.find({}, {\n_id: 1 })\n  .limit(3)", false)]
    [InlineData("Atlas a-1 [primary] shop> db.rows.aggregate([\n| { $limit: 3 }, { $project: { _id: 1 } }\n| ])", false)]
    [InlineData("use('shop');\ndb.rows.find({}, { _id: 1 }).limit(3).explain('executionStats').executionStats", false)]
    [InlineData("use shop;\ndb.rows.explain().aggregate([\n... { $limit: 3 }, { $project: { _id: 1 } }\n... ])", false)]
    [InlineData("db.rows.find({}, { _id: 1 }).limit(3).forEach(printjson)", true)]
    [InlineData("db.rows.find({ _id: { $in: db.rows.find().limit(3).map(r => r._id) } }, { _id: 1 })", true)]
    [InlineData("out = []; c = db.rows.find(); while (c.hasNext() && out.length < 3) out.push({ _id: c.next()._id }); out", true)]
    [InlineData("const out = []\nfor await (const { _id } of db.collection('rows').find().limit(3)) out.push({ _id })\nout", true)]
    [InlineData("db.collection('rows').distinct('_id').then(ids => ids.slice(0, 3).map(_id => ({ _id })))", true)]
    [InlineData("async function main() { return Promise.all([1, 2, 3].map(_id => db.collection('rows').findOne({ _id }, { projection: { _id: 1 } }))) }\nmain()", true)]
    [InlineData("db.rows.findOne({ _id: 99 }) ? [] : db.rows.find({}, { _id: 1 }).limit(3)", true)]
    [InlineData("const n = db.rows.countDocuments(); db.rows.find({}, { _id: 1 }).limit(n === 10 ? 3 : 1)", true)]
    [InlineData("db.rows.find({}, { _id: 1 }).toArray().sort((a, b) => a._id - b._id).slice(0, 3)", true)]
    public async Task Script_AsPeopleTypeIt_GivesItsAnswer(string code, bool isInterpreted)
    {
        var (answer, _, handler) = await RunAsync(code);

        Assert.Equal(ShellReader.ReadValue(FirstThree), answer);
        Assert.Equal(isInterpreted, handler.Clock?.Share is not null);
    }

    /// <summary>The right side of each is what mongosh 2.12 gives.</summary>
    [Theory]
    [InlineData("db.rows.find().skip(1).limit(4).count() + 0", "4")]
    [InlineData("db.rows.find({ odd: 1 }).itcount()", "5")]
    [InlineData("db.rows.find({ odd: 1 }).size() + 0", "5")]
    [InlineData("c = db.rows.find(); c.next(); c.toArray().length", "9")]
    [InlineData("c = db.rows.find(); c.toArray(); c.toArray().length", "0")]
    [InlineData("[db.rows.find({ _id: 0 }).next(), db.rows.findOne({ _id: 0 })]", "[null, null]")]
    [InlineData("n = 0; db.rows.find().forEach(r => ++n < 2); n", "2")]
    [InlineData("db.rows.find().limit(2).map(r => r._id).map(n => n * 2).toArray()", "[2, 4]")]
    [InlineData("r = db.rows.findOne(); [typeof r.whole, typeof r.big, r.big instanceof Long, r.big * 2, r.big + 1]", "['number', 'object', true, 2, '11']")]
    [InlineData("db.rows.aggregate([]).sort({ _id: -1 }).skip(8).projection({ _id: 1 })", "[{ _id: 2 }, { _id: 1 }]")]
    [InlineData("db.rows.find().skip(8).limit(4).count()", "Long(2)")]
    [InlineData("i = ObjectId('650000000000000000000001'); [`${i}`, i.equals(new ObjectId(i)), i.getTimestamp()]", "['650000000000000000000001', true, ISODate('2023-09-12T06:06:56Z')]")]
    [InlineData("d = ISODate('2026-01-31'); d.setDate(d.getDate() + 1); [d, d.getDay()]", "[ISODate('2026-02-01'), 0]")]
    [InlineData("JSON.stringify([ISODate('2026-01-31'), ObjectId('650000000000000000000001')])", "'[\"2026-01-31T00:00:00.000Z\",\"650000000000000000000001\"]'")]
    public async Task CursorsAndValues_ActAsInMongosh(string code, string expected) =>
        Assert.Equal(ShellReader.ReadValue(expected), (await RunAsync(code)).Answer);

    [Theory]
    [InlineData("2 + 3", "int")]
    [InlineData("2.5 * 2", "int")]
    [InlineData("1 / 2", "double")]
    [InlineData("2 ** 31", "double")]
    [InlineData("-(2 ** 31)", "int")]
    [InlineData("-0", "double")]
    [InlineData("5n", "long")]
    [InlineData("NumberLong(2 + 3)", "long")]
    [InlineData("new Double(2 + 3)", "double")]
    [InlineData("NumberDecimal(`${2}.10`)", "decimal")]
    [InlineData("undefined", "null")]
    [InlineData("/a/i", "regex")]
    [InlineData("UUID()", "binData")]
    [InlineData("db.rows.findOne().big", "long")]
    [InlineData("db.rows.findOne().whole", "double")]
    [InlineData("db.rows.findOne().whole + 1", "int")]
    [InlineData("(await db.collection('rows').findOne()).big", "long")]
    [InlineData("params.n", "double")]
    public async Task Value_ReachesTheServerWithItsType(string value, string type) => Assert.Equal(
        type,
        (await RunAsync(
            $"const v = {value}; db.rows.aggregate([{{ $limit: 1 }}, {{ $set: {{ t: {{ $type: {{ $literal: v }} }} }} }}])",
            "{ n: 3.0 }")).Answer[0]["t"]);

    [Fact]
    public async Task ParametersText_StaysText_AndTheScriptsOwnPathsStayPaths()
    {
        var (answer, _, _) = await RunAsync(
            """
            const fields = { own: "$odd", given: params.a, copied: `${params.b}`, item: params.list[0] }
            db.rows.aggregate([{ $match: { _id: 1, x: { $ne: params.a } } }, { $project: fields }])
            """,
            "{ a: $odd, b: $big, list: [$whole] }");

        Assert.Equal(ShellReader.ReadValue("[{ _id: 1, own: 1, given: '$odd', copied: '$big', item: '$whole' }]"), answer);
    }

    [Fact]
    public async Task ClockAndRandomNumbers_AreFixed()
    {
        const string Code = "[new Date(), ISODate(), new Date(Date.now()), Math.random(), Math.random(), ObjectId()]";

        var (first, second) = ((await RunAsync(Code)).Answer, (await RunAsync(Code)).Answer);

        Assert.Equal(first, second);
        Assert.All(first.AsBsonArray.Take(3), time => Assert.Equal(ShellConstructors.ParseDate("2026-03-04T05:06:07Z"), time));
        Assert.NotEqual(first[3], first[4]);
    }

    [Fact]
    public async Task Methods_SendWhatTheDriversSend()
    {
        var (_, sent, _) = await RunAsync(
            """
            const done = db.rows.bulkWrite([
              { insertOne: { document: { _id: 20 } } }, { insertOne: { _id: 21 } },
              { updateOne: { filter: { _id: 1 }, update: { $set: { a: 1 } } } },
              { replaceOne: { filter: { _id: 22 }, replacement: { a: 2 }, upsert: true } },
              { deleteMany: { filter: { odd: 0 } } }])
            const old = db.rows.findAndModify({ query: { _id: 1 }, update: { $inc: { a: 1 } }, new: true, fields: { a: 1 } })
            let code
            try { db.rows.insertOne({ _id: 1 }) } catch (error) { code = error.code }
            const { insertedCount, matchedCount, upsertedCount, deletedCount } = done
            db.log.daily.insertOne({ _id: 0, seen: [insertedCount, matchedCount, upsertedCount, deletedCount, old.a, code,
              db.rows.countDocuments(), db.collection.find().itcount()] })
            """);

        Assert.Equal(
            ["insert", "update", "delete", "findAndModify", "insert", "aggregate", "find", "insert"],
            sent.Select(command => command.FirstName()));
        Assert.Equal((2, 2), (sent[0]["documents"].AsBsonArray.Count, sent[1]["updates"].AsBsonArray.Count));
        Assert.Equal(new BsonArray { 2, 1, 1, 5, 2, 11000, 8, 0 }, sent[^1]["documents"][0]["seen"]);
    }

    [Fact]
    public async Task Cursor_IsSentWhenItIsRead_AndFetchesOnlyWhatIsNeeded()
    {
        var (_, sent, _) = await RunAsync("const unused = db.rows.find(); db.rows.find().next()", rows: 300);

        Assert.Equal(["find", "killCursors"], sent.Select(command => command.FirstName()));
    }

    [Fact]
    public void Paste_SaysWhatWasDropped()
    {
        var notices = new List<string>();

        var study = Load(Study("use shop\ndb.rows.find().explain()"), notices);

        Assert.Null(study.Spec.Designs[0].Operations["ask"].Script);
        Assert.Collection(
            notices,
            notice => Assert.Contains("s.yaml:11: 'use' is left out", notice),
            notice => Assert.Contains("s.yaml:12: .explain() is left out", notice));
    }

    [Fact]
    public async Task Study_WithScripts_IsCheckedCountedAndTimedLikeAnyOther()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop + """
              looped:
                collections:
                  makers:
                    from: makers
                    pipeline: |
                      const kept = ["name"]
                      db.makers.aggregate([{ $project: Object.fromEntries(kept.map(name => [name, 1])) }])
                  items: { from: items, indexes: ['db.items.createIndex({ maker: 1 }, { name: "mine" });'] }
                operations:
                  by-price: |
                    db.items.find({ price: params.price })
                      .map(item => ({ _id: item._id, name: db.makers.findOne({ _id: item.maker }).name }))
                  rename: |
                    const { maker, name } = params
                    db.makers.updateOne({ _id: maker }, { $set: { name } })
            """);

        var outcome = await sandbox.RunAsync($"run shop.yaml --scale smoke --set items.count=2000 --uri {TestServer.Uri} --out out");

        outcome.Expect(0, "of its time is the JavaScript interpreter's");
        var cases = sandbox.Result().Studies[0].Cases.FindAll(item => item.Design == "looped");
        Assert.Contains(cases[0].Findings, finding => finding.Rule == "collection-scan");
        Assert.True(cases[0].WorkMean.RoundTrips > 2);
        Assert.InRange(cases[0].Time.InterpreterShare.Value, 0.001, 0.999);
        Assert.Null(cases[1].Time.InterpreterShare);
    }

    [Fact]
    public async Task Script_ThatIsWrongOnlyAtAnEdge_IsCaught()
    {
        var result = await Made.VerifyAsync("""
            data:
              rows: { count: 3000, fields: { at: { int: [1, 1000000] } } }
            operations:
              since: { parameters: { from: { int: [1, 1000000] } } }
            designs:
              right:
                collections: { rows: { from: rows } }
                operations: { since: "const filter = {}; filter.at = { $gte: params.from }; db.rows.count(filter)" }
              wrong:
                collections: { rows: { from: rows } }
                operations: { since: "const { from } = params; db.rows.find({ at: { $gt: from } }).itcount()" }
            """);

        Assert.Equal([CaseStatus.Correct, CaseStatus.Wrong], result.Cases.Select(item => item.Status));
    }

    [Fact]
    public async Task Script_AsTheReference_AllowsTiedRowsInAnyOrder()
    {
        var result = await Made.VerifyAsync("""
            data:
              rows: { count: 300, fields: { _id: { sequence: 1 }, rank: { int: [1, 3] } } }
            operations:
              top: { ordered: true }
            designs:
              first:
                collections: { rows: { from: rows } }
                operations: { top: "db.rows.find().sort({ rank: db.rows.findOne()._id }).limit(4).toArray()" }
              second:
                collections: { rows: { from: rows } }
                operations: { top: "db.rows.find().sort({ rank: 1, _id: -1 }).limit(4)" }
            """);

        Assert.Contains(result.Cases[1].Findings, finding => finding.Rule == Finding.OpenOrder);
    }
}
