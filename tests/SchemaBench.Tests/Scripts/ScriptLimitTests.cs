using SchemaBench.Results;
using static SchemaBench.Tests.Scripts.Scripted;

namespace SchemaBench.Tests.Scripts;

public class ScriptLimitTests
{
    /// <summary>What could overflow the stack or exhaust the memory in one step.</summary>
    private static readonly (string Code, string Cause)[] Dangers =
    [
        ("new ArrayBuffer(2e9)", "memory"),
        ("new Array(1e9).fill(0)", "memory"),
        ("function down(n) { return down(n + 1) + 1 } down(0)", "nested calls"),
        ("const thing = { get a() { return this.a } }; thing.a", "nested calls"),
        ("let a = []; for (let i = 0; i < 1e5; i++) a = [a]; JSON.stringify(a) + a + a.flat(Infinity)", "nested calls"),
        ("await new Promise(() => {})", "promise"),
    ];

    /// <summary>In a process of its own, so that a guard which fails can't take the tests with it.</summary>
    [Fact]
    public async Task Danger_UnderACapOnMemory_StopsWithItsLineAndCause()
    {
        using var sandbox = new Sandbox { Environment = { ["DOTNET_GCHeapHardLimit"] = "0x40000000" } };
        var designs = Dangers.Select((each, i) => $$"""
              d{{i}}:
                collections: { rows: { from: rows } }
                operations:
                  ask: |
                    const fine = 1;
                    {{each.Code}}
            """);
        sandbox.Write("s.yaml", string.Join('\n', [Study("db.rows.find()"), .. designs]));

        (await sandbox.RunAsync($"verify s.yaml --uri {TestServer.Uri} --out out")).Expect(1);

        Assert.All(sandbox.Result().Studies[0].Cases.Skip(1), (item, i) =>
        {
            Assert.Equal(CaseStatus.Failed, item.Status);
            Assert.Matches($"^s.yaml:{17 + (6 * i)}: .*{Dangers[i].Cause}", item.Message);
        });
    }

    [Theory]
    [InlineData("for (;;) { try { for (;;) {} } catch (error) {} }", "20,000 steps")]
    [InlineData("while (true) await null", "20,000 steps")]
    [InlineData("let a = [1]; for (let i = 0; i < 60; i++) a = [a, a]; db.rows.find({ a })", "20,000 steps")]
    [InlineData("while (true) db.rows.insertOne({})", "5 commands")]
    public void Runaway_PastACountedLimit_StopsWithItsLineAndCause(string code, string cause) =>
        Assert.Matches($"^s.yaml:12: .*{cause}", Stop(code, new() { MostSteps = 20_000, BaseCommands = 5 }));

    [Theory]
    [InlineData("const all = []; while (true) all.push({ text: 'x'.repeat(10000) })")]
    [InlineData("let text = 'x'; while (true) text = (text + text).toUpperCase()")]
    public void Runaway_ThatKeepsWhatItAllocates_PassesTheLimitOfMemory(string code) =>
        Assert.Matches("^s.yaml:12: .*8 MB of memory", Stop(code, new() { MostMegabytes = 8, MostSteps = long.MaxValue }));

    [Theory]
    [InlineData("let big = 3n; for (;;) big *= big")]
    [InlineData("const text = 'ab'.repeat(1e6); for (;;) { try { text.indexOf('abba') } catch (error) {} }")]
    [InlineData("for (let n = 1; ; n++) /(a*)*\\1b/.test('a'.repeat(n))")]
    public void Runaway_InsideBuiltInFunctions_PassesTheLimitOfProcessorTime(string code) =>
        Assert.Matches("^s.yaml:12: .*seconds of its own work", Stop(code, new() { MostWork = TimeSpan.Zero }));

    [Fact]
    public async Task Script_ThatGetsNoProcessor_IsNoRunaway()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs the processor time of one thread.");
        var limits = new ScriptLimits { MostWork = TimeSpan.FromMilliseconds(100) };
        bool Starve()
        {
            // To the watch, a sleeping thread is one that other programs keep from running.
            limits.Start();
            Thread.Sleep(1000);
            limits.Check();
            return true;
        }

        Assert.True(await ScriptWatch.RunAsync(new([], [], 0, 0), limits, Starve, () => new TimeoutException()));
    }

    [Fact]
    public async Task Script_StuckInOneCall_FailsWhileTheCallGoesOnUnharmed()
    {
        var limits = new ScriptLimits { MostWork = TimeSpan.Zero };
        var (release, ended) = (new TaskCompletionSource(), new TaskCompletionSource<Exception>());
        bool Spin()
        {
            limits.Start();
            while (!release.Task.IsCompleted) { }

            return ended.TrySetResult(Record.Exception(limits.Check));
        }

        await Assert.ThrowsAsync<TimeoutException>(() =>
            ScriptWatch.RunAsync(new([], [], 0, 0), limits, Spin, () => new TimeoutException()));
        release.SetResult();

        Assert.IsType<ScriptStopException>(await ended.Task);
    }

    [Theory]
    [InlineData("db['_schema' + 'bench'].find()", "Unknown collection")]
    [InlineData("db.getCollection('system' + '.views').find()", "Unknown collection")]
    [InlineData("db['getSibling' + 'DB']('prod').rows.find()", "Unknown collection")]
    [InlineData("db.log['week' + 'ly'].find()", "Unknown collection")]
    [InlineData("db.rows['get' + 'DB']()", "Unknown method")]
    [InlineData("db.rows['delete' + 'Many']({})", "taken for a read")]
    [InlineData("db.rows.aggregate([{ $unionWith: 'oth' + `${'er'}` }])", "Unknown collection")]
    [InlineData("db.rows.aggregate([{ $out: { ['d' + 'b']: 'prod', coll: 'rows' } }])", "own database")]
    [InlineData("db.rows.aggregate([{ $facet: { a: [{ ['$current' + 'Op']: {} }] } }])", "Unknown stage")]
    [InlineData("db.rows.find({}, {}, { ['$d' + 'b']: 'prod' })", "Unknown option")]
    [InlineData("try { db[`${'other'}`].find() } catch (error) { db.rows.find() }", "Unknown collection")]
    [InlineData("globalThis['Sys' + 'tem'].IO", "threw")]
    [InlineData("[].map.constructor('return 1')()", "threw")]
    [InlineData("await import('fs')", "")]
    [InlineData("db.rows.findOne({ _id: 0 }).odd", "threw")]
    [InlineData("await db.collection('rows').find().toArray().then(() => { throw new Error('mine') })", "mine")]
    [InlineData("[1].forEach(async n => n.a.b); db.rows.find()", "threw")]
    [InlineData("const a = {}; a.a = a; db.rows.find(a)", "contain itself")]
    [InlineData("db.rows.find({ _id: db.collection('rows').count() })", "await")]
    public async Task ReachOrFault_WhileItRuns_NamesTheLineAndTheCause(string code, string cause)
    {
        var error = await Assert.ThrowsAsync<ScriptException>(() => RunAsync($"const fine = 1;\n{code}\n"));

        Assert.Matches($"s.yaml:12: .*{cause}", error.Message);
    }

    [Theory]
    [InlineData("const fs = require('fs')", "12:20: There is no require here")]
    [InlineData("db.rows.find({ a: n })", "12:27: 'n' is not a value. Write the parameter as params.n.")]
    [InlineData("db.rows.find({ a: params.m + 1 })", "12:27: Unknown parameter 'm'")]
    [InlineData("db.rws.find({ a: 1 + 1 })", "12:12: Unknown collection 'rws'. Did you mean 'rows'?")]
    [InlineData("[1].map(a => db.rows.fnd({ a }))", "12:30: Unknown method 'fnd'")]
    [InlineData("db = db.getSiblingDB('prod')", "12:17: db.getSiblingDB() is not allowed")]
    [InlineData("db.rows.createIndex({ a: fine })", "12:17: An operation can't create an index")]
    [InlineData("db.rows.find({ _id: ObjectId('zz') })", "12:29: ObjectId() can't take")]
    public void Mistake_ThatTheTextShows_IsRefusedBeforeAnythingRuns(string code, string message) =>
        Assert.Contains($"s.yaml:{message}", Assert.Throws<InputException>(() => Load(Study($"const fine = 1;\n{code}"))).Message);

    [Fact]
    public void Read_MangledScript_GivesCodeOrAMistake()
    {
        const string Code = """
            rs0 [direct: primary] shop> use shop
            switched to db shop
            shop> const { n } = params, filter = { a: `${n}` }; filter.b = { $in: [n, ...[1]] }
            shop> for (const row of db.rows.find(filter).sort({ a: 1 })) { db.rows.update({ _id: row._id },
            ... { $set: { at: new Date() } }, { multi: true }) }
            shop> db.rows.bulkWrite([{ deleteOne: { filter } }]); await db.rows.aggregate([{ $limit: n }]).explain().a
            """;
        var reader = new ScriptReader(new("s.yaml", 1), (_, _) => { });
        var seconds = int.TryParse(Environment.GetEnvironmentVariable("SCHEMABENCH_FUZZ_SECONDS"), out var given) ? given : 1;

        Assert.NotNull(reader.ReadOperation(Code, new(["rows"], ["n"], error => throw error)).Script);
        Made.Mangled(Code).Check(
            text =>
            {
                var error = Record.Exception(() => reader.ReadOperation(text, new(["rows"], ["n"], _ => { })));
                Assert.True(error is null or ShellSyntaxException, $"{error}\n{text}");
            },
            count: 2000 * seconds);
    }

    /// <summary>Plans the code, as line 12, within limits that are quick to reach. Gives why it was stopped.</summary>
    private static string Stop(string code, ScriptLimits limits)
    {
        var engine = new ScriptEngine(new ShellScript(new($"const fine = 1;\n{code}\n"), new("s.yaml", 11)), limits);
        return Assert.Throws<ScriptException>(() => engine.TryPlan(new(["rows"], [], now: 0, seed: 0))).Message;
    }
}
