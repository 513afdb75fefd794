using System.IO.Compression;
using SchemaBench.Queries;
using static SchemaBench.Tests.MadeLog;

namespace SchemaBench.Tests.Workflows;

public sealed class InitFromDumpTests : IDisposable
{
    private static readonly string[] ByCustomer = [Find("{'customer':1}", 200), Find("{'customer':2}", 200)];
    private readonly MadeDump dump = new();

    [Fact]
    public async Task Init_WritesAStudyOnce_AndSaysWhatItCopiedAndLeftOut()
    {
        dump.Sandbox.Write("mongod.log", string.Join('\n', [.. ByCustomer, Slow("{'$truncated':'{ find: '}", 900)]));
        const string Init = "init shop.yaml --from dump --log mongod.log";

        (await dump.Sandbox.RunAsync(Init))
            .Expect(0, "orders-by-customer")
            .Expect(0, "may be personal")
            .Expect(0, "cut its command short");

        var text = File.ReadAllText(dump.Sandbox.Path("shop.yaml"));
        Assert.Contains("file: dump/shop/orders.bson", text);
        (await dump.Sandbox.RunAsync(Init + " --no-values")).Expect(2, "exists already");
        (await dump.Sandbox.RunAsync("init other.yaml --log mongod.log")).Expect(2, "Add --from");
        Assert.Equal(text, File.ReadAllText(dump.Sandbox.Path("shop.yaml")));
    }

    [Fact]
    public async Task WithoutALog_EveryUsableCollectionIsThere_WithOneOperation()
    {
        dump.Add("empty", "{}", []);
        dump.Add("fs.files", "{}", ["{ a: 1 }"]);
        dump.Add("a+b%2Fc", "{}", ["{ a: 1 }"]);
        dump.Add("cut%24x", "{'collectionName':'whole: #name'}", ["{ a: 1 }"]);
        dump.Add("open", "{'options':{'viewOn':'orders','pipeline':[]}}", null);
        dump.Add("weather", "{'options':{'timeseries':{'timeField':'t'}}}", null);
        dump.Sandbox.Write("dump/shop/system.buckets.weather.bson", []);
        dump.Add("system.version", "{}", ["{ a: 1 }"], "admin");
        dump.Sandbox.Write("dump/oplog.bson", []);

        var draft = dump.Init();

        Assert.Equal(
            [("a b/c", "a b/c"), ("empty", null), ("fs.files", "fs-files"), ("orders", "orders"), ("whole: #name", "whole: #name")],
            dump.Load().Spec.Designs[0].Collections.Select(each => (each.Name, each.From)));
        Assert.Collection(draft.Notes, note => Assert.Contains("view", note), note => Assert.Contains("mongoexport", note));
        Assert.Single((await dump.VerifyAsync()).Cases);
    }

    [Fact]
    public async Task Design_HasTheIndexesAndOptions_ButNothingThatWouldLoseDocuments()
    {
        const string French = "'collation':{'locale':'fr','strength':2,'caseLevel':false,'version':'57.1'}";
        dump.Add(
            "orders",
            $$$"""
            {'options':{ {{{French}}},'validator':{'status':'open'},'recordIdsReplicated':true},'indexes':[
              {'v':2,'key':{'_id':1},'name':'_id_',{{{French}}}},
              {'v':2,'key':{'at':{'$numberDouble':'-1.0'}},'name':'ttl','expireAfterSeconds':60,'ns':'a.b',{{{French}}}},
              {'v':2,'key':{'code':1},'name':'code_1','unique':true,'partialFilterExpression':{'customer':{'$gt':3} } },
              {'v':2,'key':{'customer':1,'_fts':'text','_ftsx':1},'name':'words','weights':{'code':5,'status':1},
               'default_language':'english','language_override':'language','textIndexVersion':3}]}
            """,
            MadeDump.Orders);

        dump.Init(ByCustomer);

        var orders = dump.Load().Spec.Designs[0].Collections.Single();
        Assert.Equal(
            [
                "{ key: { at: -1 }, name: 'ttl', expireAfterSeconds: 2147483647 }",
                "{ key: { code: 1 }, name: 'code_1', unique: true, partialFilterExpression: { customer: { $gt: 3 } }, collation: { locale: 'simple' } }",
                "{ key: { customer: 1, code: 'text', status: 'text' }, name: 'words', weights: { code: 5, status: 1 }, collation: { locale: 'simple' } }",
                "{ collation: { locale: 'fr', strength: 2 }, validator: { status: 'open' }, validationAction: 'warn' }",
            ],
            orders.Indexes.Append(orders.Options).Select(each => ShellWriter.Line(each).Replace('"', '\'')));
        Assert.Equal(200, (await dump.VerifyAsync()).Designs[0].Storage.Documents);
    }

    [Theory]
    [InlineData("archive")]
    [InlineData("archive.gz")]
    [InlineData("renamed/orders.bson.gz")]
    [InlineData("exports/orders.json")]
    [InlineData("exports/shop.orders.csv")]
    public void EachFormOfDump_IsReadInPlace(string file)
    {
        var content = file.Replace(".gz", "").Split('.')[^1] switch
        {
            "archive" => MadeArchive.Of(("admin.system.users", "", ["{}"]), ("shop.empty", "", []), ("shop.orders", "{}", ["{ customer: 1 }"])),
            "bson" => new BsonDocument("customer", 1).ToBson(),
            "json" => """{"customer":1}"""u8.ToArray(),
            _ => "customer,status\n1,open\n"u8.ToArray(),
        };
        var path = dump.Sandbox.Write(file, content);
        if (file.EndsWith(".gz", StringComparison.Ordinal))
        {
            using var zip = new GZipStream(File.Create(path), CompressionLevel.Fastest);
            zip.Write(content);
        }

        dump.Init(ByCustomer, steps => steps with { Dump = dump.Sandbox.Path(file.Split('/')[0]) });

        var study = dump.Load();
        Assert.Equal($"../{file}", study.Spec.Data.Single().File);
        Assert.Equal(1, study.Imports["orders"].Documents().Single()["customer"]);
        Assert.Equal(["db.orders.find({ customer: params.customer })"], dump.Statements());
    }

    [Fact]
    public void SeveralDatabases_NeedAChoice()
    {
        dump.Add("orders", "{}", ["{ customer: 1 }"], "archive");
        string Refusal(string name) =>
            Assert.Throws<InputException>(() => dump.Init(ByCustomer, steps => steps with { Database = name })).Message;

        Assert.Contains("Choose with --database: archive, shop", Refusal(null));
        Assert.Contains("Did you mean 'shop'?", Refusal("shopp"));
        Assert.False(File.Exists(dump.File));
        Assert.Single(dump.Init(ByCustomer, steps => steps with { Database = "shop" }).Logged);
        Assert.Contains(
            "Not in the database 'archive': 1 shape, in shop.",
            dump.Init(ByCustomer, steps => steps with { Database = "archive" }).Notes);
    }

    [Theory]
    [InlineData("missing", "no such file or folder")]
    [InlineData("tmp", "holds no collection")]
    [InlineData("dump/shop/orders.bson", "name its folder")]
    [InlineData("cut.archive", "cut short")]
    [InlineData("broken", "metadata of broken.orders is damaged")]
    [InlineData("hollow", "no documents")]
    public void BadDump_IsRefusedWithItsCause(string from, string message)
    {
        dump.Sandbox.Write("cut.archive", MadeArchive.Of(("shop.orders", "", ["{ a: 1 }"]))[..110]);
        dump.Sandbox.Write("broken/orders.metadata.json", "{ \"indexes\": [");
        dump.Sandbox.Write("hollow/orders.json", "");

        var error = Assert.Throws<InputException>(() =>
            dump.Init(ByCustomer, steps => steps with { Dump = dump.Sandbox.Path(from) }));

        Assert.Contains(message, error.Message);
    }

    public void Dispose() => dump.Dispose();
}
