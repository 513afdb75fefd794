using CsCheck;
using SchemaBench.Results;
using SchemaBench.Studies.Indexing;

namespace SchemaBench.Tests.Studies.Indexing;

/// <summary>Each design gets the plan that its name promises.</summary>
public class IndexingStudyTests
{
    private static readonly Workload Workload = TestServer.Smoke(new IndexingStudy(), "rows=2000");
    private static readonly IndexingSource Source = (IndexingSource)Workload.Source;

    private static readonly Lazy<Task<StudyResult>> Verified =
        new(() => TestServer.VerifyAsync(Workload.Where(item => item.Operation is IRead), sizesOnDisk: true));

    [Theory]
    [InlineData("no-index", 2400, true)]
    [InlineData("single-field", 800, true)]
    [InlineData("range-first", 10, true)]
    [InlineData("esr", 10, false)]
    [InlineData("covered", 0, false)]
    [InlineData("hidden", 2400, true)]
    public async Task TopTen_ExaminesAndSortsAsItsIndexAllows(string design, long documents, bool sorts)
    {
        var item = await CaseAsync(design);

        Assert.Equal(documents, item.Work.DocsExamined);
        Assert.Equal(sorts, item.Commands.Single().BlockingSort);
    }

    [Theory]
    [InlineData("prefix-missing", "prefix-present")]
    [InlineData("word-regex", "text-index")]
    [InlineData("unanchored", "anchored")]
    [InlineData("geo-scan", "2dsphere")]
    public async Task Search_TheBaselineReadsEverythingAndItsRivalLittle(string baseline, string rival)
    {
        static long Examined(CaseResult item) => Math.Max(item.Work.KeysExamined.Value, item.Work.DocsExamined.Value);

        Assert.Equal(Source.Rows, Examined(await CaseAsync(baseline)));
        Assert.InRange(Examined(await CaseAsync(rival)), 5, Source.Rows / 20);
    }

    [Fact]
    public async Task PartialIndex_DoesTheSameWorkInLessRoom()
    {
        var sizes = (await Verified.Value).Designs.ToDictionary(design => design.Name, d => d.Storage?.IndexBytes);

        Assert.Equal(20, (await CaseAsync("full-index")).Work.DocsExamined);
        Assert.Equal(20, (await CaseAsync("partial-index")).Work.DocsExamined);
        Assert.True(sizes["partial-index"] < sizes["full-index"]);
    }

    [Fact]
    public async Task Insert_ALostBatch_FailsTheFirstCheckAndItsOwn()
    {
        await using var seeded = await TestServer.SeedAsync(Workload, Workload.Designs.Single(d => d.Name == "capped"));
        Event[][] batches = [Source.Batch(0), Source.Batch(1)];
        var after = Operations.Insert.Apply(Source, batches);

        await seeded.AskAsync(Operations.Insert, batches[1]);

        var passed = new List<bool>();
        foreach (var check in Operations.Insert.Checks(after, batches))
        {
            var answer = await seeded.AskAsync((Operation)check.Read, check.Request);
            passed.Add(BsonTree.From(answer) == BsonTree.From(check.Read.Expect(after, check.Request)));
        }

        Assert.Equal([false, false, true], passed);
    }

    [Fact]
    public void Events_AnySeed_HaveDistinctScoresAndIdsThatBatchesCarryOn() =>
        Gen.Int.Sample(
            seed =>
            {
                var source = new IndexingSource(seed, events: 1000, rows: 200, inserted: []);
                var stored = source.EventsBeforeInserts().Concat(source.Batch(0)).Concat(source.Batch(1));

                Assert.Distinct(source.Events().Select(e => e.Score));
                Assert.Equal(Enumerable.Range(0, 400), stored.Select(e => (int)e.Id));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 10,
            threads: 1);

    private static async Task<CaseResult> CaseAsync(string design)
    {
        var item = (await Verified.Value).Cases.Single(c => c.Design == design);
        Assert.True(item.Status == CaseStatus.Correct, item.Message);
        return item;
    }
}
