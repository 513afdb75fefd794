using SchemaBench.Advising;
using Xunit.Sdk;

namespace SchemaBench.Tests.Advising;

/// <summary>
/// The scripts and the printed reads and writes, in real mongosh on a real replica set. Each trial is also run with its
/// guard taken out, and must then fail.
/// </summary>
public class ShippingTests
{
    public static TheoryData<string> Kinds => [.. ShippedShop.All.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public Task TakenNameOrBrokenAssumption_StopsItBeforeAnyChange(string kind) => RefuseAsync(kind);

    [Theory]
    [MemberData(nameof(Kinds))]
    public Task KilledHalfWay_ItFinishesOnTheSecondRun_AndUndoLeavesNoTrace(string kind) => KillRerunAndUndoAsync(kind);

    [Theory]
    [InlineData("sums", "...nameProblems(), ", "")]
    [InlineData("reference", "...nameProblems(), ", "")]
    [InlineData("extremes", "stopOn(brokenAssumptions())", "")]
    public Task Refusal_WithoutItsCheck_Fails(string kind, string guard, string instead) =>
        Assert.ThrowsAnyAsync<XunitException>(() => RefuseAsync(kind, Without(guard, instead)));

    [Theory]
    [InlineData("page", "note(\"field\", collection, field, ", "void (")]
    [InlineData("totals", "twin && !isAdvised(collection, twin.name)", "false")]
    public Task SecondRunOrUndo_WithoutTheJournal_Fails(string kind, string guard, string instead) =>
        Assert.ThrowsAnyAsync<XunitException>(() => KillRerunAndUndoAsync(kind, Without(guard, instead)));

    private static Func<string, string> Without(string guard, string instead) => script => script.Replace(guard, instead);

    private static async Task RefuseAsync(string kind, Func<string, string> sabotage = null)
    {
        var shop = ShippedShop.All[kind];
        await using var live = await LiveDatabase.SeedAsync(shop.Trial(), sabotage);
        async Task ExpectAsync(string message)
        {
            var before = live.Contents();
            (await live.ApplyAsync()).Expect(1, message);
            Assert.Equal(before, live.Contents());
        }

        live.Collection("orders").InsertOne(BsonDocument.Parse(shop.Broken));
        await ExpectAsync("That is false for {\"_id\":\"odd\"");

        live.Collection("orders").DeleteOne("{ _id: 'odd' }");
        live.Collection(shop.Taken.Collection).InsertOne(BsonDocument.Parse(shop.Taken.Document));
        await ExpectAsync(" already, ");
    }

    /// <summary>The kill comes just before a commit, so it leaves an open transaction that has written.</summary>
    private static async Task KillRerunAndUndoAsync(string kind, Func<string, string> sabotage = null)
    {
        await using var live = await LiveDatabase.SeedAsync(ShippedShop.All[kind].Trial(), sabotage);
        var before = live.Contents();
        var doomed = live.Script(ShippingScripts.Apply).Edit(
            "correcting, job.correct)",
            "correcting, (...all) => { const done = job.correct(...all); if (correcting.size > 2) process.kill(process.pid, 'SIGKILL'); return done })");

        Assert.Equal(-1, (await live.RunAsync(doomed)).ExitCode);
        Assert.NotEqual(before, live.Contents());
        Assert.ThrowsAny<XunitException>(live.AssertTrue);

        (await live.ApplyAsync()).Expect(0, "Now deploy the new writes");
        live.AssertTrue();

        (await live.UndoAsync()).Expect(0);
        Assert.Equal(before, live.Contents());
    }
}
