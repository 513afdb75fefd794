using System.Text.RegularExpressions;
using SchemaBench.Advising;
using SchemaBench.Queries;

namespace SchemaBench.Tests.Advising;

/// <summary>The report's steps, and their undoing, while three writers and a reader run the printed code in mongosh.</summary>
public class LiveShippingTests
{
    public static TheoryData<string> Kinds => ShippingTests.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task StepsAndTheirUndoing_GiveNoWrongRead(string kind)
    {
        var trial = ShippedShop.All[kind].Trial();
        await using var live = await LiveDatabase.SeedAsync(trial);
        var collections = live.Database.ListCollectionNames().ToList().Order();

        var outcome = await RunAsync(live, trial, code => code, $"""
            {Ship(live)}
            goOn(60, 10)
            switchTo(app.interimRead)
            deploy(app.oldWrites)
            load({Saved(live, ShippingScripts.Undo)})
            goOn(3, 2)
            """);

        outcome.Expect(0, "none of them wrong");
        Assert.Contains("you can switch the reads", outcome.Output);
        Assert.Equal(collections, live.Database.ListCollectionNames().ToList().Order());
    }

    [Theory]
    [InlineData("sums", @"session\.withTransaction\(", "inOrder(")]
    [InlineData("extremes", @"(?m)^ *tx\.\w+\.updateOne\(\{ _id: key \}.*lock.*$", "")]
    [InlineData("reference", @"(?m)^ *tx\.\w+Locks\.updateOne.*$", "")]
    [InlineData("totals", @"(?m)^ *tx\.\w+Locks\.updateOne.*$", "")]
    public async Task Upkeep_WithoutItsTransactionOrItsLock_GivesAWrongRead(string kind, string guard, string instead)
    {
        var trial = ShippedShop.All[kind].Trial();
        await using var live = await LiveDatabase.SeedAsync(trial);
        (await live.ApplyAsync()).Expect(0);

        var outcome = await RunAsync(
            live, trial, code => Regex.Replace(code, guard, instead), "goOn(5000, 0)", "app.start = { writes: app.newWrites, read: app.newRead }");

        outcome.Expect(1, "A wrong read");
    }

    [Fact]
    public async Task WriteThatWasNotExtended_FailsTheSecondRun_AndUndoWaitsForTheOldWrites()
    {
        var trial = ShippedShop.All["sums"].Trial();
        await using var live = await LiveDatabase.SeedAsync(trial);
        (await live.ApplyAsync()).Expect(0);

        // An old write arrives just before each look.
        var stubborn = live.Script(ShippingScripts.Apply).Edit("function repairAll() {", "function repairAll() { db.orders.insertOne({ units: 1 });");
        (await live.RunAsync(stubborn)).Expect(1, "don't switch the reads yet");

        var early = await RunAsync(live, trial, code => code, $"deploy(app.newWrites); load({Saved(live, ShippingScripts.Undo)})");
        early.Expect(1, "The collection ordersByStatusAndCustomer is still in use.");
        Assert.NotEqual(0, live.Collection("ordersByStatusAndCustomer").CountDocuments("{}"));
    }

    private static string Saved(LiveDatabase live, string name) => ShellWriter.Quote(Mongosh.Save(live.Script(name)));

    private static string Ship(LiveDatabase live) => $"""
        load({Saved(live, ShippingScripts.Apply)})
        goOn(9, 1)
        deploy(app.newWrites)
        load({Saved(live, ShippingScripts.Apply)})
        switchTo(app.newRead)
        """;

    private static Task<Outcome> RunAsync(LiveDatabase live, PatternTrial trial, Func<string, string> sabotage, string steps, string setUp = "")
    {
        var changes = trial.Result().Changes;
        var read = changes.Single(change => change.Operation == "read");
        var writes = trial.Start.Operations.Where(each => each.Value.Writes).ToList();
        string After(string name) => changes.Find(change => change.Operation == name)?.After;
        static string Writes(IEnumerable<string> all) => string.Join(",\n", all.Select(code => $"(db, params) => {{\n{code}\n}}"));

        var fields = trial.Result().NewFields.Select(field => $"{{ $unset: {ShellWriter.Quote(field.LastName())} }}, ");
        return live.RunAsync($$"""
            {{File.ReadAllText(Sandbox.InRepository("tests/SchemaBench.Tests/Advising/Shipping/traffic.js"))}}
            const inOrder = work => work()
            const app = {
              rightRead: (db, params) => {{read.Before.Edit(".aggregate([", $".aggregate([{string.Concat(fields)}")}},
              interimRead: (db, params) => {{read.Interim ?? read.Before}},
              newRead: (db, params) =>
                {{read.After}},
              oldWrites: [{{Writes(writes.Select(each => $"{each.Value}"))}}],
              newWrites: [{{Writes(writes.Select(each => sabotage(After(each.Key) ?? $"{each.Value}")))}}],
            }
            {{setUp}}
            runApplication(app, ({ deploy, switchTo, goOn }) => {
            {{steps}}
            })
            """);
    }
}
