using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Servers;
using SchemaBench.Tests.Scripts;

namespace SchemaBench.Tests.Measuring;

public class OverlapTests
{
    /// <summary>A counter that a lone design keeps, by the code that takes the place of BUMP.</summary>
    private const string Counter = """
        data: { rows: { count: 5, fields: { _id: { sequence: 1 }, n: { constant: 0 } } } }
        operations:
          get: { parameters: { id: { ref: rows._id } } }
          bump: { parameters: { id: { ref: rows._id } } }
        designs:
          only:
            collections: { rows: { from: rows }, locks: {} }
            operations:
              get: "db.rows.find({ _id: params.id })"
              bump: |
                const one = { _id: params.id }; BUMP
        """;

    private const string ReadThenWrite = "db.rows.updateOne(one, { $set: { n: db.rows.findOne(one).n + 1 } })";

    [Theory]
    [InlineData("wallets", "read-then-write", 2, "add add", "Afterwards totals differs from what its pipeline makes")]
    [InlineData("wallets", "take-off-then-add", 2, "correct correct", "held after command 1 of 4 (find on entries)")]
    [InlineData("wallets", "remade", 1, "correct", "(delete on totals). A reader then got neither")]
    [InlineData("wallets", "embedded", 2, "add add", "No order of them gives what was then read")]
    [InlineData("likes", "recounted", 2, "like like", "Afterwards posts differs")]
    [InlineData("posts", "skewed", 2, "add-post rename", "at posts[_id=1000000].name")]
    [InlineData("prices", "stale-copy", 2, "sell reprice", "with no overlap, takings")]
    [InlineData("prices", "stale-bucket", 2, "sell reprice", "with no overlap, takings")]
    public async Task AWrongDesign_IsCaught_WithTheWritesThatMet(
        string study, string design, int writers, string met, string message)
    {
        var verdict = await CheckAsync(Text(study), design, writers);

        Assert.Contains(message, verdict.Fault);
        var wrong = verdict.ByWrite.Where(each => each.Value.Fault is not null).ToList();
        Assert.Equal(met.Split(' ').Distinct(), wrong.Select(each => each.Key.Name));
        Assert.Equal(met, string.Join(' ', wrong[0].Value.Met.Select(write => write.Operation)));
    }

    [Theory]
    [InlineData("wallets", "differences", 4, false)]
    [InlineData("likes", "counted", 3, true)]
    [InlineData("posts", "locked", 2, false)]
    public async Task ARightDesign_Passes(string study, string design, int writers, bool hasRefusals)
    {
        var verdict = await CheckAsync(Text(study), design, writers);

        Assert.Equal((null, null), (verdict.Fault, verdict.WhyUnchecked));
        Assert.All(verdict.ByWrite.Values, write => Assert.Equal((writers, hasRefusals), (write.Writers, write.Refused > 0)));
    }

    [Theory]
    [InlineData("for (;;) try { db.locks.insertOne(one); break } catch {}; " + ReadThenWrite + "; db.locks.deleteOne(one)")]
    [InlineData("db.locks.insertOne(one); " + ReadThenWrite + "; db.locks.deleteOne(one)")]
    [InlineData("db.rows.updateOne(one, { $inc: { n: 1 }, $currentDate: { at: { $type: 'timestamp' } } })")]
    public async Task AWriteThatWaitsOrIsRefusedOrReadsTheClock_IsNoFault(string bump) =>
        Assert.Null((await CheckAsync(Counter.Edit("BUMP", bump), "only", 2)).Fault);

    [Fact]
    public async Task ACopyThatIsMeantToStayBehind_IsNoFault() =>
        Assert.Null((await CheckAsync(Text("prices"), "at-sale", 6)).Fault);

    [Fact]
    public async Task RowsThatTieUnderALimit_AreNoFault()
    {
        var study = Counter
            .Edit("find({ _id: params.id })", "find({ n: 1 }).skip(1).limit(1)")
            .Edit("BUMP", "for (const n of [1, 1]) db.rows.insertOne({ n }); "
                + "db.rows.updateOne(one, { $currentDate: { at: { $type: 'timestamp' } } })");

        Assert.Null((await CheckAsync(study, "only", 2)).Fault);
    }

    [Theory]
    [InlineData("db.rows.updateOne({ _id: -1 }, { $inc: { n: 1 } })", 2, "no request of bump changed")]
    [InlineData("db.rows.updateOne(one, { $inc: { n: 1 } })", 1, "only a second writer can overlap")]
    [InlineData("db.rows.updateOne(one, { $set: { unread: db.rows.findOne(one).unread + 1 || 1 } })", 2, "no read shows")]
    public async Task WhatCannotBeJudged_IsUnchecked(string bump, int writers, string reason)
    {
        var study = Counter.Edit("BUMP", bump).Edit("params.id })\"", "params.id }, { n: 1 })\"");

        var verdict = await CheckAsync(study, "only", writers);

        Assert.Null(verdict.Fault);
        Assert.Contains(reason, verdict.WhyUnchecked);
    }

    [Fact]
    public void AResidueOfRounding_IsNoDifference_ButACentIs()
    {
        Assert.Null(LooseComparer.Difference(0.0, 900000.1 + 0.2 - 900000.1 - 0.2, AnswerOrder.Any));
        Assert.NotNull(LooseComparer.Difference(0.0, 0.01, AnswerOrder.Any));
    }

    [Fact]
    public async Task Verify_MakesTheCaseWrong_AndSaysHowToRepeatIt()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("likes.yaml", Text("likes"));

        var outcome = await sandbox.RunAsync(
            $"verify likes.yaml --operation like --writers 2 --uri {TestServer.Uri} --out out");

        outcome.Expect(1, "counted held in");
        var cases = sandbox.Result().Studies[0].Cases;
        Assert.Equal([CaseStatus.Correct, CaseStatus.Wrong], cases.Select(item => item.Status));
        Assert.EndsWith("--design recounted --operation like --writers 2", cases[1].Repeat);
        Assert.All(cases[1].Overlap.Met, write => Assert.Contains(write.Request, cases[1].Message));
        Assert.DoesNotContain("overlap", ResultJson.Write(Made.Case()));
    }

    [Fact]
    public async Task AStudyInCSharp_IsHeldToItsOracle_WhereItsWritesCommute()
    {
        var result = await TestServer.VerifyAsync(TestServer.Smoke(new Tally()), run => OverlapVerifier.RunAsync(run, 2));

        Assert.Equal(
            ["atomic any-order correct", "racy any-order wrong", "atomic in-order unchecked", "racy in-order unchecked"],
            result.Cases.Select(item => $"{item.Design} {item.Operation} {item.Answer()}"));
    }

    [Theory]
    [InlineData("wallets", "differences", "add", nameof(CaseStatus.Correct), "Building totals afresh gives what is stored")]
    [InlineData("wallets", "read-then-write", "add", nameof(CaseStatus.Wrong), "totals differs from what its pipeline")]
    [InlineData("wallets", "embedded", "add", nameof(CaseStatus.Skipped), "The data is unchecked")]
    [InlineData("prices", "at-sale", "reprice", nameof(CaseStatus.Skipped), "no read shows these writes")]
    public async Task ALoadOfSeveralWriters_IsAuditedTruthfully(
        string study, string design, string write, string status, string message)
    {
        var text = Text(study).Replace("int: [1, 30]", "constant: 1").Replace("count: 3000", "count: 10");
        var workload = new Selection { Designs = [design], Operations = [write] }.Apply([Scripted.Load(text)])[0];
        var plan = new LoadPlan { Closed = new(4, 15, null), Writers = 4, WarmUp = TimeSpan.Zero };

        var result = await TestServer.VerifyAsync(workload, run => new StudyLoader(run, plan).RunAsync());

        var load = Assert.Single(result.Loads);
        Assert.Equal((4, false, status), (load.Writers, load.OneAtATime, $"{load.Check.Status}"));
        Assert.Contains(message, load.Check.Message);
    }

    private static string Text(string study) =>
        File.ReadAllText(Sandbox.InRepository($"tests/SchemaBench.Tests/Measuring/Overlap/{study}.yaml"));

    private static async Task<OverlapVerdict> CheckAsync(string text, string name, int writers)
    {
        var workload = new Selection().Apply([Scripted.Load(text)])[0];
        var design = workload.Study.Designs.Single(each => each.Name == name);
        var options = new ServerOptions { Uri = design.NeedsReplicaSet ? await OneMemberSet.SharedUriAsync() : TestServer.Uri };
        await using var server = await ServerLauncher.StartAsync(options, Progress.Silent, default);
        await using var fixture = new Fixture(server, workload, keep: false, Progress.Silent);
        return await WriterOverlap.CheckAsync(new(fixture, new(), default), design, writers);
    }

    /// <summary>Its source is the count so far.</summary>
    private sealed class Tally() : Study<Tuple<int>>("tally", "")
    {
        private static readonly ReadOperation<Tuple<int>, int, int> Get = new("get", "")
        {
            Requests = (_, _) => [0],
            Oracle = (source, _) => source.Item1,
        };

        private static readonly WriteOperation<Tuple<int>, int>[] Writes = [Bump("any-order", true), Bump("in-order", false)];

        public override IReadOnlyList<Operation<Tuple<int>>> Operations => Writes;

        public override IReadOnlyList<Design<Tuple<int>>> Designs { get; } = [new Kept("atomic"), new Kept("racy")];

        public override Tuple<int> CreateSource(StudySettings settings) => new(0);

        public override long CountRecords(Tuple<int> source) => 1;

        private static WriteOperation<Tuple<int>, int> Bump(string name, bool commutes) => new(name, "")
        {
            Request = (_, _) => 1,
            Apply = (source, requests) => new(source.Item1 + requests.Count),
            Checks = (_, _) => [Get.Check(0)],
            Commutes = commutes,
        };

        private sealed class Kept : Design<Tuple<int>>
        {
            public Kept(string name)
                : base(name, "")
            {
                static IMongoCollection<BsonDocument> Rows(IMongoDatabase database) => database.GetCollection<BsonDocument>("rows");
                static async Task<int> CountAsync(IMongoDatabase database) => (await Rows(database).Find("{}").SingleAsync())["n"].AsInt32;

                Collection("rows", source => new[] { new BsonDocument("n", source.Item1) });
                Handle(Get, (database, _) => CountAsync(database));
                Array.ForEach(Writes, write => Handle(write, async (database, _) => await Rows(database).UpdateOneAsync(
                    "{}", name == "atomic" ? "{ $inc: { n: 1 } }" : $"{{ $set: {{ n: {await CountAsync(database) + 1} }} }}")));
            }
        }
    }
}
