using SchemaBench.Advising;
using SchemaBench.FileStudies;
using SchemaBench.Measuring;
using SchemaBench.Queries;
using SchemaBench.Servers;
using SchemaBench.Workflows;

namespace SchemaBench.Tests.Advising;

/// <summary>
/// The search on studies where the obvious advice does harm. What it must take saves nearly all of the work, so that no
/// machine's noise can hide it. The right results are model-labelled.
/// </summary>
public class SearchTests
{
    private static readonly TimeSpan Ample = TimeSpan.FromMinutes(30);

    [Fact]
    public async Task RareReport_GetsNoSchemaAtTheCostOfAFrequentRead()
    {
        await using var lab = await LabAsync("slower-day", "posts.count=1000");

        var search = await SearchAsync(lab, Reach.Schema);

        Assert.DoesNotContain(search.Found, advice => advice.Reach == Reach.Schema);
        Assert.Contains(search.Rejections.Ideas, idea => idea.Rules.Count > 0 && idea.Because.Contains("of the day"));
    }

    [Fact]
    public async Task Ledger_CountsWhatAnotherReadLoses()
    {
        await using var lab = await LabAsync("slower-day");
        var ledger = new DayLedger(lab, new(lab), new(lab, new(lab)), new());
        var idea = new Idea("weekly-report", lab.Start.Without(lab.Start.AllIndexes().Where(index => index.Name == "authorId_1")));

        Assert.Null(await ledger.LossAsync(lab.Start, idea, new(100, 90, 110), []));
        Assert.Contains("team-page", await ledger.LossAsync(lab.Start, idea, new(100, 90, 110), ["team-page"]));
    }

    [Fact]
    public async Task ReadThatLosesItsIndex_IsBeyondTheUsualLimit()
    {
        await using var lab = await LabAsync(Text("wide-drop").Edit("{ shop: 1, status: 1, placed: -1 }", "{ customer: 1 }"), []);
        var ledger = new DayLedger(lab, new(lab), new(lab, new(lab)), new());

        Assert.StartsWith("With it, of-customer", await ledger.ExcessAsync(lab.Start.Without(lab.Start.AllIndexes()), ["of-customer"]));
    }

    [Theory]
    [InlineData(null, false, 0.85, 0.95, true)]
    [InlineData(null, false, 0.95, 0.99, false)]
    [InlineData(null, false, 0.85, 1.20, false)]
    [InlineData(null, true, 0.20, 0.30, false)]
    [InlineData(50.0, true, 0.60, 0.70, true)]
    [InlineData(50.0, false, 0.70, 0.80, false)]
    public void Slowdown_CountsWhereItIsShownAndLikelyBeyondTheLimit(double? percent, bool isWrite, double gain, double high, bool counts) =>
        Assert.Equal(counts, new AdviceLimits(SlowdownPercent: percent).Excess("op", isWrite, new(gain, gain / 2, high)) is not null);

    [Theory]
    [InlineData(0, new string[0])]
    [InlineData(1, new[] { "customer_1" })]
    public async Task MaxIndexes_KeepsThoseThatSaveTheMost(int most, string[] expected)
    {
        await using var lab = await LabAsync(Text("covered-missing").Edit(", missingRate: 0.3", ""), ["orders.count=20000"]);

        var search = await SearchAsync(lab, Reach.Indexes, new(most));

        Assert.Equal(expected, search.Found.SelectMany(advice => advice.Design.IndexesBeyond(lab.Start), (_, index) => index.Name));
        Assert.Contains(search.Rejections.Ideas, idea => idea.Operation == "coupons-of-shop" && idea.Because.Contains("--max-indexes"));
    }

    [Fact]
    public async Task IndexThatOneRequestInTenNeeds_Stays_AndItsLossWouldBeSeen()
    {
        await using var lab = await LabAsync("drop", "payments.count=40000");

        var design = Assert.Single((await SearchAsync(lab, Reach.Indexes)).Found).Design;

        AssertAnIndexOnTheSortBesideTheUsers(design);
        var worst = new WorstRequest(lab, new(lab));
        Assert.Contains("{ min: 999900 }", await worst.LossAsync(lab.Start, design.Without(lab.Start.AllIndexes()), "newest-above"));
    }

    [Fact]
    public async Task ReadThatIsSlowOnlyInItsLastRequest_GetsItsIndex()
    {
        var quick = string.Concat(Enumerable.Range(0, 9).Select(n => $"{{ min: {999999 - n} }}, "));
        await using var lab = await LabAsync(
            Text("drop").Edit(Between(Text("drop"), "examples: [", "]"), $"{quick}{{ min: 1 }}"), ["payments.count=40000"]);

        AssertAnIndexOnTheSortBesideTheUsers(Assert.Single((await SearchAsync(lab, Reach.Indexes)).Found).Design);
    }

    [Fact]
    public async Task IndexThatTheStudyOnlyBorrows_Stays()
    {
        await using var lab = await LabAsync("wide-drop");

        var design = Assert.Single((await SearchAsync(lab, Reach.Indexes)).Found).Design;

        Assert.Contains("customer_1", Assert.Single(design.IndexesBeyond(lab.Start)).Name);
        Assert.Empty(lab.Start.IndexesBeyond(design));
    }

    [Fact]
    public async Task CoveringIndex_SaysThatItsFieldMustBeThere()
    {
        await using var lab = await LabAsync("covered");

        var use = Assert.Single(Assert.Single((await SearchAsync(lab, Reach.Indexes)).Found).Uses);

        Assert.Equal("shop_1_coupon_1", use.Index.Name);
        Assert.Equal("db.orders.find({ coupon: { $exists: false } }, { _id: 1 }).limit(1)", $"{use.Assumption.Check}");
    }

    [Fact]
    public async Task CoveringIndex_WhereTheFieldIsMissing_IsLeftOut_AndTheOtherAdviceStays()
    {
        await using var lab = await LabAsync("covered-missing");

        var search = await SearchAsync(lab, Reach.Indexes);

        Assert.Equal(["customer_1", "shop_1"], Names(Assert.Single(search.Found).Design));
        Assert.Contains("is false for", search.Rejections.WhyNot("coupons-of-shop", IndexSpec.On("orders", BsonDocument.Parse("{ shop: 1, coupon: 1 }"))));
    }

    [Fact]
    public async Task AssumptionThatTheStudysOwnWriteBreaks_IsFalse_AndTheNextBestRewriteIsTaken()
    {
        await using var lab = await LabAsync("own-delete", "customers.count=10000");

        var search = await SearchAsync(lab, Reach.Queries);

        Assert.Equal(["sort-then-join"], search.Found[^1].Steps.SelectMany(step => step.Rules));
        Assert.Contains(search.Rejections.Declined, each => each.Rule == "page-then-join" && each.Reason.Contains("after erase-customer"));
    }

    [Theory]
    [InlineData("[1, 9]")]
    [InlineData("[1, 0]")]
    public async Task WriteThatFailsOftenOrAlways_HoldsNoIndexUp(string weights)
    {
        await using var lab = await LabAsync(Text("failing-write").Edit("[1, 9]", weights), []);

        var search = await SearchAsync(lab, Reach.Indexes);

        Assert.Equal(["customer_1"], Names(Assert.Single(search.Found).Design));
    }

    [Fact]
    public async Task Pruning_KeepsTheIndexesOfATinySummary()
    {
        await using var lab = await LabAsync("summary", "orders.count=500");
        var (counter, rejections) = (new WorkCounter(lab), new Rejections());
        var racer = new Racer(lab, counter);
        var pruning = new IndexPruning(lab, counter, racer, new(lab, counter, racer), new(lab, counter, racer, new(lab, counter, racer, new()), new(lab)), rejections);
        var idea = new SchemaIdeas().For(lab.SubjectOf(lab.Start, "revenue"), new(new(7, 0), _ => null), []).First();
        var idle = IndexSpec.On("orders", new("unread", 1));

        var pruned = await pruning.RunAsync(new(Reach.Schema, idea.Design.With([idle]), [idea], []), () => true);

        Assert.NotEmpty(idea.Design.IndexesBeyond(lab.Start));
        Assert.Equal(Names(idea.Design), Names(pruned.Design));
    }

    [Fact]
    public async Task Upkeep_WithoutItsTransaction_IsRefusedForItsOverlaps()
    {
        await using var lab = await LabAsync(Text("summary"), ["orders.count=500"], await OneMemberSet.SharedUriAsync());
        var unsafeFacts = new Facts(new(7, 0), _ => null) { HasTransactions = false };
        var idea = new SchemaIdeas().For(lab.SubjectOf(lab.Start, "revenue"), unsafeFacts, []).First();

        Assert.StartsWith("Its writes go wrong when they overlap", await new OverlapCheck(lab).FaultAsync(idea.Design));
        Assert.Contains("whole days in UTC", $"{new Advice(Reach.Schema, idea.Design, [idea], []).Annotated.Operations["revenue"]}".Split('\n')[0]);
    }

    [Fact]
    public async Task QueryThatARewriteHasMadeQuick_GetsNoSummary()
    {
        await using var lab = await LabAsync("day-as-text-constants", "visits.count=15000");

        var search = await SearchAsync(lab, Reach.Schema);

        Assert.Equal(Reach.Queries, Assert.Single(search.Found).Reach);
        var assumptions = Assumption.Strongest([.. search.Found[0].Steps.SelectMany(step => step.Assumptions)]);
        Assert.Equal("visits.enteredAt is always a date.", Assert.Single(assumptions).Text);
    }

    [Fact]
    public async Task QueueOfJobs_GetsTheShortestIndexThatKeepsItsClaims()
    {
        await using var lab = await LabAsync("claim-next-job", "prints.count=30000");

        var use = Assert.Single(Assert.Single((await SearchAsync(lab, Reach.Indexes)).Found).Uses);

        Assert.Equal("heldBy_1_doneAt_1_urgency_-1_placedAt_1", use.Index.Name);
    }

    [Fact]
    public async Task GraphLookup_GetsTheIndexThatNoPlanNames()
    {
        await using var lab = await LabAsync("graph-lookup");

        Assert.Equal(["boss_1"], Names(Assert.Single((await SearchAsync(lab, Reach.Indexes)).Found).Design));
    }

    [Theory]
    [InlineData(new double[] { 7 }, new[] { 0 })]
    [InlineData(new double[] { 9, 1, 5 }, new[] { 1, 2, 0 })]
    [InlineData(new double[] { 2, 3, 4, 5, 6, 7, 8, 9, 10, 900, 1 }, new[] { 10, 1, 4, 7, 9 })]
    public void Sample_HasTheCheapestAndTheCostliest_AndStandsForAll(double[] costs, int[] numbers)
    {
        var sample = Sample.Of(costs);

        Assert.Equal(numbers, sample.Select(each => each.Number));
        Assert.Equal(1, sample.Sum(each => each.Share), precision: 9);
    }

    /// <summary>Whether the new one also has the amount is a close call, which time may settle either way.</summary>
    private static void AssertAnIndexOnTheSortBesideTheUsers(DesignSpec design) =>
        Assert.Matches("^at_-1(_cents_1)? cents_1$", string.Join(' ', Names(design)));

    private static string Text(string name) =>
        File.ReadAllText(Sandbox.InRepository($"tests/SchemaBench.Tests/Advising/Search/Cases/{name}.yaml"));

    private static string Between(string text, string from, string to) => text.Split(from)[1].Split(to)[0];

    private static string[] Names(DesignSpec design) => [.. design.AllIndexes().Select(index => index.Name).Order(StringComparer.Ordinal)];

    private static Task<Lab> LabAsync(string name, string setting = null) => LabAsync(Text(name), setting is null ? [] : [setting]);

    private static async Task<Lab> LabAsync(string text, string[] settings, string uri = null)
    {
        using var sandbox = new Sandbox();
        var study = AdviseWorkflow.Narrow((FileStudy)StudyFile.Load(sandbox.Write("study.yaml", text)), null);
        var workload = Workload.Of(study, Scale.Small, Selection.DefaultSeed, settings.Select(s => s.Split('=')).ToDictionary(s => s[0], s => s[1]));
        var fixture = new Fixture(await TestServer.GetAsync(uri), workload, keep: false, Progress.Silent);
        return new(new StudyRun(fixture, new() { EdgeCases = 0, Shared = new() }, default));
    }

    private static async Task<AdviceSearch> SearchAsync(Lab lab, Reach reach, AdviceLimits limits = null)
    {
        var search = new AdviceSearch(lab, limits ?? new());
        await search.RunAsync(reach, Ample);
        return search;
    }
}
