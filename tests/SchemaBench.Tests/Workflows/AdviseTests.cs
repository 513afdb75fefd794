namespace SchemaBench.Tests.Workflows;

/// <summary>The gains here are of a hundred times in work, so that no machine's noise can hide them.</summary>
public class AdviseTests
{
    private const string Parcels = """
        data:
          depots: { file: depots.jsonl }
          parcels: { count: 300000, fields: { _id: { sequence: 1 }, depot: { int: [1, 2] }, code: { int: [1, 9000] } } }
        operations:
          by-code: { requests: 4, parameters: { depot: { ref: depots._id }, code: { ref: parcels.code } } }
        designs:
          never-looked-at:
            collections: { parcels: { from: parcels } }
            operations: { by-code: "db.parcels.find({ nothing: 1 })" }
          mine:
            collections: { parcels: { from: parcels, indexes: ["{ depot: 1 }"] } }
            operations: { by-code: "db.parcels.find({ depot: params.depot, code: params.code })" }
        """;

    private static string Quickly => $"--edge-cases 0 --budget 30m --uri {TestServer.Uri} --out out";

    [Fact]
    public async Task Advise_OnAMissingIndex_WritesAStudyAScriptAndAFreshRun()
    {
        using var sandbox = new Sandbox();

        var outcome = await AdviseAsync(sandbox, Parcels, "--allow indexes");

        outcome.Expect(0, "The advised design does by-code");
        var result = sandbox.Result();
        Assert.Equal(["mine", "advised"], result.Studies[0].Designs.Select(design => design.Name));
        Assert.True(result.Studies[0].Cases[0].Work.DocsExamined > 100 * result.Studies[0].Cases[1].Work.DocsExamined);
        Assert.Equal(["db.parcels.dropIndex(\"depot_1\")"], result.Advice.Drops);
        Assert.Equal(Parcels, File.ReadAllText(sandbox.Path("in/parcels.yaml")));
        (await sandbox.RunAsync($"verify out/advised.yaml --scale smoke --seed 7 --uri {TestServer.Uri}")).Expect(0);
    }

    /// <summary>Each script runs as a user runs it. The user's index has a name that the study didn't know.</summary>
    [Fact]
    public async Task IndexesScript_BuildsAndHides_AndUndoPutsAllBack()
    {
        var mongosh = StockMongo.Mongosh;
        using var sandbox = new Sandbox();
        sandbox.Environment["HOME"] = sandbox.Folder;
        (await AdviseAsync(sandbox, Parcels, "--allow indexes")).Expect(0, "Run indexes.js in mongosh.");
        var uri = new MongoUrlBuilder(await OneMemberSet.SharedUriAsync()) { DatabaseName = "parcels" }.ToMongoUrl();
        var database = new MongoClient(uri).GetDatabase("parcels");
        var parcels = database.GetCollection<BsonDocument>("parcels");
        Task<Outcome> RunAsync(string script) => sandbox.Start(mongosh, "--quiet", $"{uri}", $"out/{script}").EndAsync();
        IEnumerable<string> Indexes() => parcels.Indexes.List().ToList().Select(index => $"{index["name"]}{(index.GetValue("hidden", false).AsBoolean ? " hidden" : "")}");

        var refused = await RunAsync("indexes.js");
        Assert.Equal((1, true), (refused.ExitCode, $"{refused}".Contains("There is no collection parcels.")));

        parcels.Indexes.CreateOne(new CreateIndexModel<BsonDocument>("{ depot: 1 }", new() { Name = "mine" }));
        (await RunAsync("indexes.js")).Expect(0);
        Assert.Equal(["_id_", "mine hidden", "depot_1_code_1"], Indexes());

        (await RunAsync("undo.js")).Expect(0);
        Assert.Equal(["_id_", "mine"], Indexes());
        Assert.Equal(["parcels"], database.ListCollectionNames().ToList());
    }

    [Fact]
    public async Task Advise_OnAGoodDesign_AdvisesNothing()
    {
        using var sandbox = new Sandbox();

        var outcome = await AdviseAsync(sandbox, Parcels.Edit("{ depot: 1 }", "{ code: 1, depot: 1 }"));

        outcome.Expect(0, "there is no advised design");
        Assert.Equal("mine", Assert.Single(StudyFile.Load(sandbox.Path("out/advised.yaml")).Designs).Name);
    }

    [Fact]
    public async Task Advise_WithAHeavyWrite_TurnsDownAnIndexThatDoesNotPay()
    {
        using var sandbox = new Sandbox();
        var text = Parcels
            .Edit("by-code: { requests: 4,", "recode: { requests: 2, perDay: 1000000 }\n  by-code: { requests: 4, perDay: 1,")
            .Edit("params.code })\" }", "params.code })\", recode: \"db.parcels.updateMany({ _id: { $lt: 300 } }, { $inc: { code: 1 } })\" }");

        var outcome = await AdviseAsync(sandbox, text, "--allow indexes");

        outcome.Expect(0, "there is no advised design");
        Assert.Contains(sandbox.Result().Advice.TurnedDown, idea => idea.Because.Contains(": recode takes"));
        var finding = Assert.Single(sandbox.Result().Studies[0].Cases.SelectMany(item => item.Findings), each => each.Excess > 0);
        Assert.Null(finding.SuggestedIndex);
        Assert.Contains("turned down", finding.Remedy);
    }

    [Fact]
    public async Task Advise_OnAJoinBeforeItsPage_TakesARewrite_AndNamesItsRule()
    {
        using var sandbox = new Sandbox();

        // On a deep page, only paging first spares the join.
        sandbox.Write("deep.yaml", File.ReadAllText(Sandbox.InRepository("examples/slow-query.yaml")).Edit("[0, 20]", "[600, 620]"));

        var outcome = await sandbox.RunAsync($"advise deep.yaml --allow queries --set orders.count=10000 {Quickly}");

        outcome.Expect(0, "Cut the rows down to the page first");
        var change = Assert.Single(sandbox.Result().Advice.Changes);
        Assert.Equal(["page-then-join"], change.Rules);
        Assert.True(change.After.IndexOf("$limit", StringComparison.Ordinal) < change.After.IndexOf("$lookup", StringComparison.Ordinal));
        Assert.Contains("exactly one document of customers", Assert.Single(change.Assumptions).Text);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Advise_OnATotalOfManyRows_TakesASchema_AndExtendsTheWrites(bool hasTransactions)
    {
        using var sandbox = new Sandbox();
        var text = File.ReadAllText(Sandbox.InRepository("tests/SchemaBench.Tests/Advising/Search/Cases/remake.yaml"));
        sandbox.Write("wallets.yaml", text.Edit("[1, 10]", "[1, 2]").Edit("perDay: 500000,", "perDay: 500000, requests: 2,").Edit("perDay: 2000,", "perDay: 2000, requests: 4,").Edit("perDay: 100,", "perDay: 100, requests: 4,"));

        var outcome = await sandbox.RunAsync($"advise wallets.yaml {Quickly.Edit(TestServer.Uri, hasTransactions ? await OneMemberSet.SharedUriAsync() : TestServer.Uri)}");

        outcome.Expect(0, hasTransactions ? "All that is stored stayed true in" : "overlap was neither tested nor priced");
        var result = sandbox.Result();
        Assert.Equal(hasTransactions, result.Advice.Overlaps > 0);
        Assert.Equal(hasTransactions, File.ReadAllText(sandbox.Path("out/advised.yaml")).Contains("withTransaction"));
        Assert.Contains("withTransaction", result.Advice.Changes.Single(change => change.Operation == "add").After);
        Assert.Equal(
            ["an insert into entries: add", "an update of wallet in entries: ", "an update of amount in entries: correct", "a delete from entries: "],
            result.Advice.Duties.Select(duty => $"{duty.Write}: {string.Join(' ', duty.PricedBy)}"));
        Assert.Contains("oldKeys.concat(newKeys)", result.Advice.Duties[1].Example);
        Assert.DoesNotContain(result.Studies[0].Designs[^1].Findings, finding => finding.Rule == "unused-index");
        Assert.Contains("tx.entries.deleteOne(", result.Advice.Duties[^1].Example);
        Assert.Equal(["add", "balance", "correct"], result.Advice.Changes.Where(change => change.After is not null).Select(change => change.Operation).Order());
        Assert.NotEmpty(result.Advice.Changes.Single(change => change.Operation == "balance").Rules);
        Assert.Empty(result.Advice.Drops);
        Assert.InRange(result.Studies[0].Cases.Single(item => item is { Design: "advised", Operation: "balance" }).Work.DocsExamined.Value, 1, 2);
    }

    /// <summary>With an index, the delete takes another of the many tickets that match, which only its own check shows.</summary>
    [Fact]
    public async Task Advise_WhenTheFreshRunRulesOneStepOut_KeepsTheOthers()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("tickets.yaml", """
            data:
              tickets: { count: 20000, fields: { _id: { sequence: 1 }, rank: { int: [1, 1000000] } } }
              parcels: { count: 20000, fields: { _id: { sequence: 1 }, code: { int: [1, 9000] } } }
            operations:
              by-code: { requests: 4, parameters: { code: { ref: parcels.code } } }
              last: { ordered: true }
              draw: { requests: 2 }
            designs:
              mine:
                collections: { tickets: { from: tickets }, parcels: { from: parcels } }
                operations:
                  by-code: "db.parcels.find({ code: params.code })"
                  last: "db.tickets.find({ rank: { $gte: 999000 } }).sort({ _id: 1 })"
                  draw: "db.tickets.deleteOne({ rank: { $gte: 999000 } })"
            """);

        var outcome = await sandbox.RunAsync($"advise tickets.yaml --allow indexes {Quickly}");

        outcome.Expect(0, "db.parcels.createIndex({ code: 1 })");
        var advice = sandbox.Result().Advice;
        Assert.Equal("by-code", Assert.Single(advice.Changes).Operation);
        Assert.Contains(advice.TurnedDown, idea => idea.Because.StartsWith("The fresh run ruled it out", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("advise portfolio", "can't change C#")]
    [InlineData("advise in/parcels.yaml --design mien", "Did you mean 'mine'?")]
    public async Task Advise_OnWhatItCannotTake_SaysSo(string command, string message)
    {
        using var sandbox = new Sandbox();
        Write(sandbox, Parcels);

        (await sandbox.RunAsync(command)).Expect(2, message);
    }

    private static Task<Outcome> AdviseAsync(Sandbox sandbox, string text, string options = "")
    {
        Write(sandbox, text);
        return sandbox.RunAsync(
            $"advise in/parcels.yaml --design mine --scale smoke --edge-cases 0 --uri {TestServer.Uri} --out out {options}");
    }

    private static void Write(Sandbox sandbox, string text)
    {
        sandbox.Write("in/parcels.yaml", text);
        sandbox.Write("in/depots.jsonl", "{\"_id\": 1}\n{\"_id\": 2}\n");
    }
}
