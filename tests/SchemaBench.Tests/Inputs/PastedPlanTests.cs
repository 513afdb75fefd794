using MongoDB.Bson.IO;
using SchemaBench.Inputs;
using SchemaBench.Reports;

namespace SchemaBench.Tests.Inputs;

public class PastedPlanTests
{
    internal const string Python = """
        >>> pprint(db.orders.find({'shop': 7}).explain())
        {'$clusterTime': {'clusterTime': Timestamp(1741078800, 1),
                          'signature': {'hash': b'\x00\x01"\'{'
                                                b'\xff\x00', 'keyId': 0}},
         'command': SON([('$db', 'shop'), ('filter', {'shop': Int64(7), 'gone': None,
                         'at': {'$gte': datetime.datetime(2025, 3, 1, 0, 0,
                                        tzinfo=<bson.tz_util.FixedOffset object at 0x7f>)}}),
                         ('find', 'orders')]),
         'executionStats': {'executionStages': {'docsExamined': 50000,
                                                'filter': {'n': re.compile('a', re.I|re.UNICODE)},
                                                'nReturned': 4, 'stage': 'COLLSCAN'},
                            'executionSuccess': True, 'nReturned': 4,
                            'totalDocsExamined': 50000, 'totalKeysExamined': 0},
         'queryPlanner': {'indexFilterSet': False, 'namespace': u'shop.'
                                                                'orders',
                          'winningPlan': {'stage': 'COLLSCAN'}}}
        """;

    private const string Winning = "{ stage: 'FETCH', inputStage: { stage: 'IXSCAN', indexName: 'sku_1' } }";
    private const string Planner = $"{{ namespace: 'a.b', winningPlan: {Winning}, rejectedPlans: [] }}";
    private const string Stages = """
        { stage: 'FETCH', nReturned: 4, docsExamined: 5,
          inputStage: { stage: 'IXSCAN', nReturned: 5, indexName: 'sku_1', keysExamined: 6 } }
        """;

    internal const string Stats =
        $"{{ nReturned: 4, totalKeysExamined: 6, totalDocsExamined: 5, executionStages: {Stages} }}";

    [Fact]
    public void Python_AsPprintLaysItOut_GivesTotalsAndTheCommandsIndex()
    {
        var plan = Read(Python);

        Assert.Equal("4|0|50000|True|", Summary(plan));
        Assert.Equal("shop.orders", plan.Namespace);
        Assert.Equal("db.orders.createIndex({ shop: 1, gone: 1, at: 1 })", Assert.Single(plan.Findings).SuggestedIndex);
    }

    [Theory]
    [InlineData("Regex('^a', re.IGNORECASE|re.DOTALL)", "/^a/is")]
    [InlineData("Regex('^a', 2)", "/^a/i")]
    [InlineData(
        "datetime.datetime(2025, 3, 1, 9, 5, 7, 250000, tzinfo=datetime.timezone.utc)",
        "ISODate('2025-03-01T09:05:07.250Z')")]
    [InlineData("Binary(b'\\x01\\x02', 128)", "BinData(128, 'AQI=')")]
    [InlineData("'True (None) \\U0001f600 \\\\U0001f600'", "'True (None) 😀 \\\\U0001f600'")]
    [InlineData("[5L, -inf, (1, 2)]", "[5, -Infinity, [1, 2]]")]
    [InlineData(
        "{\"a\"=>nil, \"b\"=>BSON::ObjectId('65e5a1000000000000000b07')}",
        "{ a: null, b: ObjectId('65e5a1000000000000000b07') }")]
    [InlineData("2025-03-01T00:00:00.000Z", "ISODate('2025-03-01')")]
    public void Printout_GivesTheValue(string printed, string expected) => Assert.Equal(
        BsonDocument.Parse($"{{ v: {expected}, ok: true }}"),
        PastedText.Split($"{{'v': {printed}, 'ok': True}}").Pieces().Single().Parse(ShellDialect.Output));

    [Fact]
    public void SortedFields_LoseASortsOrder_SoNoIndexIsSuggested()
    {
        var plan = Read("""
            {'queryPlanner': {'indexFilterSet': False, 'namespace': 'a.b', 'parsedQuery': {},
              'winningPlan': {'inputStage': {'stage': 'COLLSCAN'},
                              'sortPattern': {'at': 1, 'name': 1}, 'stage': 'SORT'}}}
            """);

        Assert.Equal(["blocking-sort", "sorted-fields"], plan.Findings.Select(finding => finding.Rule));
        Assert.All(plan.Findings, finding => Assert.Null(finding.SuggestedIndex));
    }

    [Theory]
    [InlineData(Stats, "4|6|5|False|sku_1")]
    [InlineData($"\"executionStats\" : {Stats},", "4|6|5|False|sku_1")]
    [InlineData(Stages, "4|6|5|False|sku_1")]
    [InlineData($"queryPlanner: {Planner},\nexecutionStats: {Stats},\nserverInfo: {{ port: 1 }}", "4|6|5|False|sku_1")]
    [InlineData($"inputStage: {{ stage: 'EOF', nReturned: 0 }} }}, executionStats: {Stats} }}", "4|6|5|False|sku_1")]
    [InlineData(Planner, "|||False|sku_1")]
    [InlineData(Winning, "|||False|sku_1")]
    [InlineData($"{{ queryPlan: {Winning}, slotBasedPlan: {{}} }}", "|||False|sku_1")]
    [InlineData(
        $"winningPlan: {Winning}, rejectedPlans: [{{ stage: 'COLLSCAN' }}, {{ stage: 'EOF' }}]", "|||False|sku_1")]
    [InlineData("{ stage: 'COLLSCAN' }", "|||True|")]
    [InlineData("{ stage: 'LIMIT', inputStage: { ... } }", "||||")]
    [InlineData(
        "{ stage: 'filter', planNodeId: 1, nReturned: 2, inputStage: { stage: 'scan', numReads: 9 } }", "2|0|9|True|")]
    [InlineData(
        $"[{{ $cursor: {{ executionStats: {Stats} }} }}, {{ $lookup: {{}}, nReturned: 3, totalDocsExamined: 90 }}]",
        "3|6|95|False|sku_1")]
    public void PartOfAPlan_GivesWhatItStates(string text, string expected) =>
        Assert.Equal(expected, Summary(Read(text)));

    [Fact]
    public void PartWithoutTheQuery_DoesNotClaimThatNoIndexCanHelp() => Assert.Contains(
        "Give the whole plan",
        Read("{ stage: 'COLLSCAN', filter: { a: 1 }, nReturned: 1, docsExamined: 5000 }").Findings.Single().Remedy);

    [Fact]
    public void PartsOfEverySample_AgreeWithTheWhole()
    {
        var wholes = Directory.GetFiles(Sandbox.Sample("explain"), "*.json")
            .Select(file => PastedText.Split(File.ReadAllText(file)).Pieces().First().Parse(ShellDialect.Output))
            .Where(whole => whole.Contains("queryPlanner") && whole.Contains("executionStats"))
            .ToList();
        static ExplainReport Of(BsonValue part) => Read(part.ToJson(new() { OutputMode = JsonOutputMode.Shell }));

        Assert.NotEmpty(wholes);
        Assert.All(wholes, whole =>
        {
            // The first slot-based plans name their indexes only in the planner's part.
            static string Work(BsonValue part) => Summary(Of(part) with { Indexes = [] });
            Assert.Equal(Work(whole), Work(whole["executionStats"]));
            Assert.Equal(Work(whole), Work(whole["executionStats"]["executionStages"]));
            Assert.Equal(Of(whole).Indexes, Of(whole["queryPlanner"]["winningPlan"]).Indexes);
        });
    }

    [Theory]
    [InlineData("direction: 'forward' } }, { stage: 'COLLSCAN' } ] }, ok: 1 }", "holds no query plan")]
    [InlineData("{ stage: 'OPEN', owner: 'ann' }", "holds no query plan")]
    [InlineData(
        "{ queryPlanner: {\n  rejectedPlans: [ // left out ]\n} }",
        "plan.txt:2:20: The // comment on line 2 hides a ].")]
    [InlineData("{ queryPlanner: { // [1] \n  winningPlan: { // etc. }\n} }", "The // comment on line 2 hides a }.")]
    [InlineData("{ queryPlanner: {\n /* left out } }", "plan.txt:2:2: This /* comment is never closed.")]
    [InlineData("pymongo.errors.OperationFailure: not authorized", "failed on the server: not authorized")]
    public void NoPlan_SaysWhy(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public async Task ManyPlans_ArePrintedWithoutBeingHeld()
    {
        using var sandbox = new Sandbox();
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "0x3000000";
        sandbox.Write("plans.txt", string.Concat(Enumerable.Repeat("{\"stage\":\"EOF\"}\n", 60_000)));

        var outcome = await sandbox.RunAsync("explain plans.txt --format json");

        Assert.Equal(60_000, outcome.Expect(0).Json().GetArrayLength());
    }

    private static string Summary(ExplainReport plan) =>
        $"{plan.Returned}|{plan.KeysExamined}|{plan.DocsExamined}|{plan.CollectionScan}|"
        + string.Join(',', plan.Indexes);

    private static ExplainReport Read(string text) =>
        ExplainReport.Of(Assert.Single(ExplainFile.Parse(text, "plan.txt").Plans));
}
