using SchemaBench.Queries;
using static SchemaBench.Tests.MadeLog;

namespace SchemaBench.Tests.Workflows;

public sealed class InitFromLogTests : IDisposable
{
    private readonly MadeDump dump = new();

    [Fact]
    public async Task WhatVaries_BecomesAParameter_AndEachRequestAnExample()
    {
        static string Request(string tags, int day, string skip) => Find(
            $"{{'status':'open','tags':{{'$in':[{tags}]}},'at':{{'$gte':{{'$date':'2020-01-0{day}T00:00:00Z'}}}}}}",
            100,
            $",'sort':{{'_id':-1}}{skip},'limit':5,'batchSize':5,'maxTimeMS':9,'comment':'x','lsid':{{}},'$db':'shop'");

        dump.Init(Request("'t1'", 1, ""), Request("'t2','t3'", 2, ",'skip':5"), Request("'t1'", 1, ""));

        var operation = dump.Load().Spec.Operations.Single();
        Assert.Equal(("orders-by-status-and-tags", 3, true), (operation.Name, operation.PerDay, operation.Ordered));
        Assert.Equal(
            ["db.orders.find({ status: 'open', tags: { $in: params.tagsList }, at: { $gte: params.atFrom } }).sort({ _id: -1 }).skip(params.skip).limit(5)"],
            dump.Statements());
        Assert.Contains("- {tagsList: [t1], atFrom: 2020-01-01, skip: 0}\n      - {tagsList: [t2, t3], atFrom: 2020-01-02, skip: 5}\n    perDay", dump.Text);
        await dump.VerifyAsync();
    }

    [Theory]
    [InlineData(10, 4)]
    [InlineData(600, 576)]
    [InlineData(14 * 86_400, 0.29)]
    public void PerDay_ScalesTheWholeLog_AndCountsACursorOnce(int seconds, double perDay)
    {
        static string Batch(int cursor) => Slow(
            "{'getMore':1,'collection':'orders'}",
            100,
            $"'originatingCommand':{{'find':'orders','filter':{{'customer':{cursor}}}}},'cursorid':{cursor},");
        var end = Slow("{}", 1, second: seconds).Replace("Slow query", "Connection ended");

        var draft = dump.Init([Find("{'customer':1}", 100), .. ((int[])[1, 1, 2, 3, 2, 4, 4]).Select(Batch), end]);

        var operation = Assert.Single(draft.Logged);
        Assert.Equal((4, 800, perDay), (operation.Requests, operation.TotalMs, operation.Spec.PerDay));
        Assert.Equal(4, operation.Spec.Examples.Count);
    }

    [Fact]
    public void Top_CountsOperations_AndTheRestIsAccountedFor()
    {
        var draft = dump.Init(
            [Find("{'$where':'1'}", 900), Find("{'a':1}", 300), Find("{'b':1}", 500), Slow("{'insert':'orders'}", 100)],
            steps => steps with { Top = 1 });

        Assert.Equal("orders-by-b", draft.Study.Operations.Single().Name);
        Assert.Single(draft.Skipped);
        Assert.Contains("--top leaves out 2 cheaper shapes. That includes 1 write", string.Join(' ', draft.Notes));
    }

    [Theory]
    [InlineData("{'find':'orders','filter':{'a':{'$bad':1}}}", "'errCode':2,'errName':'BadValue',", "with BadValue")]
    [InlineData("{'aggregate':'system.buckets.orders','pipeline':[]}", "", "time series")]
    [InlineData("{'find':'gone'}", "", "no collection 'gone'")]
    [InlineData("{'find':'orders','filter':{'$where':'sleep(1)'}}", "", "JavaScript")]
    [InlineData("{'find':'orders','filter':{'a':{'$code':'id'}}}", "", "holds code")]
    [InlineData("{'find':'orders','filter':{'$text':{'$search':'a'}}}", "", "text index")]
    [InlineData("{'find':'orders','let':{'a':1}}", "", "option of find() 'let'")]
    [InlineData("{'find':'###','filter':{'code':'###'},'sort':{'at':'###'}}", "", "redacted")]
    [InlineData("{'aggregate':'orders','pipeline':[{'$sample':{'size':1}}]}", "", "random")]
    [InlineData("{'aggregate':'orders','pipeline':[{'$search':{}}]}", "", "stage $search")]
    [InlineData("{'aggregate':'orders','pipeline':[{'$unionWith':'gone'}]}", "", "no collection 'gone'")]
    [InlineData("{'aggregate':'orders','pipeline':[{'$out':{'db':'admin','coll':'x'}}]}", "", "own database")]
    [InlineData("{'update':'orders','ordered':true}", "", "doesn't show the statements")]
    [InlineData("{'getMore':5,'collection':'orders'}", "", "not their query")]
    [InlineData("{'createIndexes':'orders'}", "", "builds an index")]
    public void WhatCantBeReplayed_IsListedWithItsReason(string command, string more, string reason)
    {
        var draft = dump.Init(Slow(command, 100, more));

        Assert.Contains(reason, Assert.Single(draft.Skipped).Reason);
        Assert.Equal(["db.orders.find({ _id: params.id })"], dump.Statements());
    }

    [Fact]
    public void CommandThatWasCutShort_IsNoExample_ThoughItLooksWhole()
    {
        static string Cut(string line) => line[..^1] + ""","truncated":{"command":{"omitted":4}},"size":{"command":39157}}""";

        var draft = dump.Init(Cut(Find("{'a':{'$in':[1,2]}}", 200)), Cut(Find("{'b':{'$in':[1]}}", 100)), Find("{'b':{'$in':[2]}}", 100));

        Assert.Contains("cut its command short", Assert.Single(draft.Skipped).Reason);
        Assert.Equal(["db.orders.find({ b: { $in: [2] } })"], dump.Statements());
        Assert.Contains("orders-by-b stands for its whole shape, but has the form of 50% of it.", draft.Notes);
    }

    [Fact]
    public void QueriesOfMongodump_AreNotTheApplications()
    {
        const string Tool = "'appName':'mongodump',";

        var draft = dump.Init(Slow("{'count':'orders'}", 900, Tool), Slow("{'find':'orders'}", 500, Tool), Find("{}", 100));

        Assert.Equal([("all-orders", 1)], draft.Study.Operations.Select(each => (each.Name, each.PerDay.Value)));
        Assert.Contains("Left out: 1 shape of tools such as mongodump.", draft.Notes);
    }

    [Fact]
    public async Task Writes_CanBeSentAgainAndAgain_AndFindDocuments()
    {
        static string Update(string statement, int time) => Slow(statement, time, type: "update");

        dump.Init(
            Slow("{'insert':'orders','documents':[{'_id':1,'code':'c1'}]}", 900, "'ninserted':1,"),
            Slow("{'q':{'_id':999},'limit':1}", 800, type: "remove"),
            Update("{'q':{'code':'gone'},'u':{'$set':{'status':'a'},'$currentDate':{'at':true}}}", 350),
            Update("{'q':{'code':'lost'},'u':{'$set':{'status':'b'},'$currentDate':{'at':true}}}", 350),
            Slow("{'findAndModify':'orders','query':{'status':'open'},'update':{'$set':{'code':'c1','status':'b'}},'new':true}", 600),
            Update("{'q':{'_id':999},'u':{'_id':999,'code':'c1'}}", 500),
            Update("{'q':{'customer':{'$lt':3}},'u':{'$inc':{'n':1}},'multi':true}", 400),
            Find("{'customer':1}", 100));

        Assert.Equal(
            [
                "db.orders.insertOne({ code: params.code, customer: params.customer, status: params.status, at: params.at, tags: params.tags })",
                "db.orders.deleteOne({ _id: params.id })",
                "db.orders.updateOne({ code: params.code }, { $set: { status: params.status, at: ISODate('2025-01-01') } })",
                "db.orders.findOneAndUpdate({ status: 'open' }, { $set: { code: params.code, status: 'b' } }, { returnDocument: 'after' })",
                "db.orders.replaceOne({ _id: params.id }, { code: params.code })",
                "db.orders.updateMany({ customer: { $lt: 3 } }, { $inc: { n: 1 } })",
                "db.orders.find({ customer: 1 })",
            ],
            dump.Statements());
        var result = await dump.VerifyAsync();
        Assert.DoesNotContain(result.Cases.SelectMany(item => item.Findings), each => $"{each}".Contains("matched a document"));
    }

    [Fact]
    public void LargeInserts_AreSentInSmallerBatches_ThatAddUpToAsManyDocuments()
    {
        var draft = dump.Init(Slow("{'insert':'orders'}", 900, "'ninserted':5000,"));

        Assert.Equal(["db.orders.insertMany(params.documents)"], dump.Statements());
        var operation = draft.Study.Operations.Single();
        Assert.Equal((100, 50), (((ArraySpec)operation.Parameters["documents"]).Most, operation.PerDay));
    }

    [Fact]
    public async Task NoValues_CopiesNone_EvenOneThatNeverVaries()
    {
        var draft = dump.Init(
            [
                Find("{'code':'secret','customer':{'$in':[4711,4712]},'at':{'$lt':{'$date':'1999-01-01T00:00:00Z'}}}", 900, ",'limit':3"),
                Find("{'code':{'$regularExpression':{'pattern':'^secret','options':''}},'absent':{'$ne':'secret'}}", 800),
                Slow("{'aggregate':'orders','pipeline':[{'$set':{'a':{'$cond':[{'$eq':['$customer',4711]},'secret',0]}}}]}", 700),
                Slow("{'q':{'code':'secret'},'u':{'$set':{'note':{'by':'secret','pin':4711}}}}", 600, type: "update"),
                Find("{'at':{'$geoWithin':{'$center':[[4711,1],2]}}}", 500),
            ],
            steps => steps with { CopiesValues = false });

        Assert.DoesNotMatch("secret|471[12]|1999|examples", dump.Text);
        Assert.Contains("code: {ref: orders.code}\n      customerList: {array: [2, 2], of: {ref: orders.customer}}", dump.Text);
        Assert.Equal((4, 1), (draft.Logged.Count(each => !each.HasLoggedValues), draft.Skipped.Count));
        await dump.VerifyAsync();
    }

    [Fact]
    public void RedactedFilter_IsDrawnFromTheDump()
    {
        dump.Init(Slow("{'find':'###','filter':{'customer':'###','tags':{'$in':['###','###']}},'$db':'###'}", 100));

        Assert.Equal(["db.orders.find({ customer: params.customer, tags: { $in: params.tagsList } })"], dump.Statements());
        Assert.DoesNotContain("###", dump.Text);
    }

    [Fact]
    public void QueryOnAView_RunsOnItsCollection_AndAHintNeedsItsIndex()
    {
        dump.Add("open", "{'options':{'viewOn':'orders','pipeline':[{'$match':{'status':'open'}}]}}", null);

        dump.Init(
            Slow("{'find':'open','filter':{'customer':3},'limit':2}", 300, space: "shop.open"),
            Find("{'code':'c1'}", 200, ",'hint':{'code':1}"),
            Find("{'customer':1}", 100, ",'hint':'customer_1'"));

        Assert.Equal(
            [
                "db.orders.aggregate([{ $match: { status: 'open' } }, { $match: { customer: 3 } }, { $limit: 2 }])",
                "db.orders.find({ code: 'c1' }, {}, { hint: { code: 1 } })",
                "db.orders.find({ customer: 1 })",
            ],
            dump.Statements());
    }

    [Fact]
    public async Task SortByTextScore_EndsWithTheId_AsTiesWouldComeInAnyOrder()
    {
        dump.Add("orders", "{'indexes':[{'key':{'_fts':'text','_ftsx':1},'name':'t','weights':{'status':1}}]}", MadeDump.Orders);

        dump.Init(Find("{'$text':{'$search':'open paid'}}", 100, ",'sort':{'s':{'$meta':'textScore'}},'limit':3"));

        Assert.Contains(".sort({ s: { $meta: 'textScore' }, _id: 1 })", dump.Statements().Single());
        await dump.VerifyAsync();
    }

    [Fact]
    public void ManyLargeRequests_StillFitInAStudyFile()
    {
        var ids = string.Join(',', Enumerable.Range(0, 2000));

        dump.Init(Enumerable.Range(0, 200).Select(n => Find($"{{'f{n % 10}':{{'$in':[{n},{ids}]}}}}", 100)));

        Assert.All(dump.Load().Spec.Operations, operation => Assert.InRange(operation.Examples.Count, 2, 19));
    }

    [Fact]
    public void OddCommands_GiveAStudyThatLoads()
    {
        string[] commands =
        [
            "{'find':'orders','filter':{'code':{'$in':['a']},'at':{'$regex':'a'}},'projection':{'a':1},'sort':{'a':1},'limit':2,'batchSize':3,'hint':'code_1','collation':{'locale':'fr'}}",
            "{'aggregate':'orders','pipeline':[{'$lookup':{'from':'orders','as':'o','pipeline':[{'$limit':1}]}},{'$group':{'_id':'$a','n':{'$eq':['$code','a']}}}],'cursor':{'batchSize':1}}",
            "{'findAndModify':'orders','query':{'code':'a'},'update':{'$set':{'code':'a'},'$push':{'tags':{'$each':[1]}},'$currentDate':{'at':true}},'upsert':true}",
            "{'update':'orders','updates':[{'q':{'_id':1},'u':{'_id':1,'tags':['a']},'arrayFilters':[{'e':1}]}]}",
            "{'distinct':'orders','key':'a','query':{'$or':[{'tags':{'$all':['a']}}]}}",
        ];
        BsonValue[] odd = [BsonNull.Value, "", "$", "###", -1, 1e300, true, new BsonArray(), new BsonDocument(), new BsonArray { new BsonArray() }, new BsonDocument("", 1), new BsonDocument("$x", "$")];
        var random = new SeededRandom(1);
        BsonValue Damaged(BsonValue value) => value switch
        {
            BsonDocument fields => new BsonDocument(fields.Select(field => new BsonElement(field.Name, Part(field.Value)))),
            BsonArray items => new BsonArray(items.Select(Part)),
            _ => value,
        };
        BsonValue Part(BsonValue value) => random.Next(12) == 0 ? random.Pick(odd) : Damaged(value);

        for (var round = 0; round < 10; round++)
        {
            var log = Enumerable.Range(0, 30).Select(n => Slow($"{Damaged(BsonDocument.Parse(commands[n % 5]))}", 100));

            var draft = dump.Init([.. log], steps => steps with { Top = 30, CopiesValues = round % 2 == 0 });

            Assert.Equal(draft.Logged.Count, dump.Statements().Length);
        }
    }

    [Fact]
    public void Sample_OfALogWithEndlessShapes_KeepsTheCostliestWhole()
    {
        var tally = new SchemaBench.Analysis.SlowLogTally();
        var (sampler, entry) = (new SchemaBench.Analysis.LogSampler(tally), new byte[10_000]);
        for (var n = 0; n < 20_000; n++)
        {
            var shape = n % 100 == 0 ? "costly" : $"{n % 5000}";
            var operation = new LoggedOperation(new("shop.orders", "find", shape, default), 1, new(9, 0, 0, 0, null), null);
            tally.Add(operation);
            sampler.Add(new(operation, null, null), entry);
        }

        var shapes = sampler.Finish().Shapes;
        Assert.Equal((200, 100), (shapes[0].Requests, shapes[0].Entries.Count));
        Assert.InRange(shapes.Sum(shape => shape.Entries.Count) * entry.Length, 1, 32 << 20);
    }

    [Theory]
    [InlineData("mongod-5.0-replset.log", "Restaurant", "pizzas")]
    [InlineData("mongod-6.0-crud.log", "testdb", "__examples")]
    public void RealLog_GivesOperations(string log, string database, string collection)
    {
        dump.Add(collection, "{}", ["{ email: 'a', size: 'small', type: 'plain' }"], database);

        var draft = dump.Init([], steps => steps with { Log = Sandbox.Sample($"logs/{log}"), Database = database });

        Assert.Contains(draft.Logged, operation => operation.Command.Kind == CommandKind.Find);
        Assert.Contains(draft.Logged, operation => operation.Command.Kind == CommandKind.DeleteOne);
        Assert.Equal(draft.Logged.Count, dump.Statements().Length);
    }

    public void Dispose() => dump.Dispose();
}
