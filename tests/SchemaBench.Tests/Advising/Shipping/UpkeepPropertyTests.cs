namespace SchemaBench.Tests.Advising;

public class UpkeepPropertyTests
{
    public static TheoryData<string> Kinds => ShippingTests.Kinds;

    /// <summary>The shop's documents and its requests both have nulls and missing fields.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task AnyMixOfInsertsUpdatesUpsertsAndDeletes_LeavesEveryCopyTrue(string kind)
    {
        var trial = ShippedShop.All[kind].Trial(orders: 30);
        var seeded = await trial.SeedAdvisedAsync();
        await using var live = new LiveDatabase(trial, seeded);
        var workload = seeded.Fixture.Workload;
        var writes = workload.Study.Operations.Where(operation => operation is IWrite).ToList();
        var random = new Random(11);

        for (var sent = 0; sent < 100; sent++)
        {
            var write = writes[random.Next(writes.Count)];
            await seeded.AskAsync(write, ((IWrite)write).RequestAt(workload.Source, sent));
            live.AssertTrue();
        }
    }
}
